package demux

import (
	"math"
	"math/big"
	"slices"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// lags returns how long after its stated decode time each frame is shown, or
// NoTime. It returns nil where all are shown at once.
func (s *Stream) lags(stated []unit.Ticks) []unit.Ticks {
	var lags []unit.Ticks
	for k, p := range s.packets() {
		lag := unit.Ticks(NoTime)
		if p.PTS != NoTime && stated[k] != NoTime {
			lag = max(-media.MaxTicks, min(unit.Ticks(p.PTS)-stated[k], media.MaxTicks))
		}
		if lag == 0 {
			continue
		}
		if lags == nil {
			lags = make([]unit.Ticks, s.count)
		}
		lags[k] = lag
	}
	return lags
}

// showAfter turns lags into display times. Where a lag is not known, a frame is
// taken to wait for the B frames that follow it, which is right for the key
// frames of any usual GOP.
func showAfter(lags, times []unit.Ticks, types []byte, interval unit.Ticks) []unit.Ticks {
	reorders := slices.Contains(types, 'B')
	if lags == nil || !reorders && slices.Contains(lags, NoTime) {
		return nil
	}
	nextAnchor := times[len(times)-1] + interval
	for k := len(lags) - 1; k >= 0; k-- {
		switch {
		case lags[k] != NoTime:
			lags[k] += times[k]
		case types[k] == 'B':
			lags[k] = times[k]
		default:
			lags[k] = nextAnchor
		}
		if types[k] != 'B' {
			nextAnchor = times[k]
		}
	}
	return lags
}

// unround restores times that are whole intervals at f.Rate, but were rounded
// to a tick. A few breaks in the rhythm, as in joined files, are kept as they
// are. With more the rate is not the true one, and nothing is changed.
func unround(f *media.Frames, tick unit.Ticks) {
	const framesPerBreak = 200
	if f.Rate.Num <= 0 {
		return
	}
	exact := new(big.Rat).Mul(big.NewRat(f.Rate.Den, f.Rate.Num), big.NewRat(f.TicksPerSecond, 1))
	interval, _ := exact.Float64()
	// On a clock that is so much finer, the interval is whole.
	finer, step := unit.Ticks(exact.Denom().Int64()), unit.Ticks(exact.Num().Int64())
	span := float64(max(f.Times[len(f.Times)-1], f.LastLength, unit.Ticks(f.TicksPerSecond))) + interval
	if finer == 1 || interval <= 2*float64(tick) || span*float64(finer) > media.MaxTicks/2 {
		return
	}
	// restore returns a length on the finer clock, and whether it was whole intervals.
	restore := func(length, slack unit.Ticks) (unit.Ticks, bool) {
		length = max(-unit.Ticks(span), min(length, unit.Ticks(span)))
		if n := math.Floor(float64(length)/interval + 0.5); math.Abs(float64(length)-n*interval) <= float64(slack) {
			return unit.Ticks(n) * step, true
		}
		return length * finer, false
	}
	var anchor unit.Ticks
	breaks := 0
	for _, t := range f.Times {
		if _, whole := restore(t-anchor, tick); !whole {
			anchor, breaks = t, breaks+1
		}
	}
	if breaks*framesPerBreak > len(f.Times) {
		return
	}
	var latest unit.Ticks
	anchor = 0
	for k, t := range f.Times {
		since, whole := restore(t-anchor, tick)
		latest = max(latest, anchor*finer+since)
		if f.Times[k] = latest; !whole {
			anchor = t
		}
		if f.Shown != nil {
			lag, _ := restore(f.Shown[k]-t, tick)
			f.Shown[k] = latest + lag
		}
	}
	// A muxer may have worked this out from two rounded times.
	f.LastLength, _ = restore(f.LastLength, 2*tick)
	limit := media.MaxTicks / finer
	f.Start, f.Shift = max(-limit, min(f.Start, limit))*finer, max(-limit, min(f.Shift, limit))*finer
	f.TicksPerSecond *= int64(finer)
}
