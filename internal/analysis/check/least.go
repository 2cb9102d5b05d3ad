package check

import (
	"context"
	"errors"

	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// Least is the least rate and the least buffer that pass. Each keeps the other
// limit and the way that playback starts.
type Least struct {
	Rate               unit.Rate
	Buffer             unit.Bits
	HasRate, HasBuffer bool // false where no amount is enough
}

// Least searches for both.
func (r *Result) Least(ctx context.Context) (Least, error) {
	least, err := leastFor(ctx, r.encode.trace, r.Link)
	if err != nil || !r.Recounted {
		return least, err
	}
	fitted, own, err := r.encode.fitted()
	if fitted == nil {
		return least, err
	}
	// From the encoder's own limits up, it is the fitted encode that is played.
	excused, err := leastFor(ctx, fitted, r.Link)
	if rate := max(excused.Rate, own.Rate); excused.HasRate && r.Link.Buffer >= own.Buffer && (!least.HasRate || rate < least.Rate) {
		least.Rate, least.HasRate = rate, true
	}
	if buffer := max(excused.Buffer, own.Buffer); excused.HasBuffer && r.Link.Rate >= own.Rate && (!least.HasBuffer || buffer < least.Buffer) {
		least.Buffer, least.HasBuffer = buffer, true
	}
	return least, err
}

func leastFor(ctx context.Context, t *trace.Trace, l smoothing.Link) (Least, error) {
	solve := func(wanted smoothing.Resource) (smoothing.Link, bool, error) {
		solved, err := l.Solve(ctx, t, wanted)
		if _, none := errors.AsType[*smoothing.NoSolutionError](err); none {
			return solved, false, nil
		}
		return solved, err == nil, err
	}
	slowest, hasRate, err := solve(smoothing.Rate)
	if err != nil {
		return Least{}, err
	}
	smallest, hasBuffer, err := solve(smoothing.Buffer)
	return Least{slowest.Rate, smallest.Buffer, hasRate, hasBuffer}, err
}
