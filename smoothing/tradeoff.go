package smoothing

import (
	"context"
	"errors"
	"math"

	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// TradeOff returns up to the given number of links (2 or more), with l's model
// and cache, along the curve of least rate against buffer. Their buffers grow
// in even ratios, from the smallest that works at any rate to the one past
// which more buffer buys nothing.
func (l Link) TradeOff(ctx context.Context, t *trace.Trace, points int) ([]Link, error) {
	if points < 2 {
		return nil, errors.New("a trade-off needs two points or more")
	}
	l.Buffer, l.StartFill = Unlimited, 0
	if err := l.validate(); err != nil {
		return nil, err
	}
	s := solver{newPlayer(t, l.Prefix)}
	slowest, err := s.solve(ctx, l, Rate)
	if err != nil {
		return nil, err
	}
	rate := s.dial(Rate)
	smallest, _ := s.least(ctx, rate.set(slowest, rate.most), Buffer)

	var curve []Link
	from := float64(max(smallest.Buffer, unit.Byte))
	for i := range points - 1 {
		next := smallest
		if i > 0 {
			bits := from * math.Pow(float64(slowest.Buffer)/from, float64(i)/float64(points-1))
			next.Buffer = unit.Bits(bits) / unit.Byte * unit.Byte
		}
		if next.Buffer < slowest.Buffer && (i == 0 || len(curve) > 0 && next.Buffer > curve[len(curve)-1].Buffer) {
			curve = append(curve, next)
		}
	}
	curve = append(curve, slowest)
	for i := len(curve) - 2; i >= 0; i-- {
		// A rate that is too low for a larger buffer is too low for this one.
		rate.tooFew = int64(curve[i+1].Rate) - 1
		curve[i] = s.search(ctx, curve[i], rate)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return curve, nil
}
