package smoothing

import (
	"context"
	"math"
	"time"

	"github.com/vbrtui/vbrtui/trace/unit"
)

// A solver finds the least of a resource by playing the trace, so that its
// answer is one that plays.
type solver struct{ player }

// A dial sets one resource in whole steps.
type dial struct {
	set          func(l Link, steps int64) Link
	tooFew, most int64 // where the search starts, and where it gives up

	// gain returns the most bits that one step can take off a dip's shortfall.
	// With none, a step gives a byte to all the dips together.
	gain func(l Link, d dip) float64
	// joinsDips is set where more of it can leave the buffer unfilled between dips.
	joinsDips bool
}

func (s solver) dial(r Resource) dial {
	const fastest, longest = 1e15, 100 * 365 * 24 * time.Hour
	switch r {
	case Rate:
		return dial{tooFew: -1, most: fastest, set: func(l Link, n int64) Link {
			l.Rate = unit.Rate(n)
			return l
		}, gain: func(l Link, d dip) float64 {
			seconds := float64(s.t.Times[d.last]-s.t.Times[d.first()]) / float64(s.t.TicksPerSecond)
			if !d.fromFull() && l.StartFill == 0 {
				seconds += float64(l.Delay.Seconds(s.t.FrameRate))
			}
			return seconds
		}}
	case Buffer:
		// With a starting fill, a buffer beyond the whole film can still help.
		return dial{tooFew: -1, most: int64(Unlimited / unit.Byte / 8), joinsDips: true, set: func(l Link, n int64) Link {
			l.Buffer = unit.Bits(n) * unit.Byte
			return l
		}, gain: func(l Link, d dip) float64 {
			if d.fromFull() {
				return float64(unit.Byte)
			}
			return l.StartFill * float64(unit.Byte)
		}}
	case Delay:
		return dial{tooFew: -1, most: longest.Microseconds(), set: func(l Link, n int64) Link {
			l.Delay, l.StartFill = unit.Span{Time: time.Duration(n) * time.Microsecond}, 0
			return l
		}, gain: func(l Link, d dip) float64 {
			if d.fromFull() {
				return 0
			}
			return float64(l.Rate) * time.Microsecond.Seconds()
		}}
	case Cache:
		return dial{tooFew: int64((s.prefix+unit.Byte-1)/unit.Byte) - 1, most: int64(s.total/unit.Byte) + 1, set: func(l Link, n int64) Link {
			l.Cache = unit.Bits(n) * unit.Byte
			return l
		}}
	}
	return dial{}
}

func (s solver) least(ctx context.Context, l Link, r Resource) (Link, bool) {
	d := s.dial(r)
	if !s.plays(d.set(l, d.most)) {
		return l, false
	}
	if r == Buffer {
		// With the cache it must hold the deepest dip, and the mean frame. A byte less allows for rounding.
		floor := max(s.deepestDip(l)-s.spare(l), (float64(s.total-s.prefix)-s.spare(l))/float64(s.t.Len()))
		d.tooFew = max(int64(floor/float64(unit.Byte))-2, d.tooFew)
	}
	return s.search(ctx, l, d), true
}

// search needs the dial's most to play. The shortfall is convex in each
// resource, so Newton's steps from below never pass the answer and reach it in
// a few plays. Halving takes over only where rounding has let one overshoot.
func (s solver) search(ctx context.Context, l Link, d dial) Link {
	tooFew, enough, passes := d.tooFew, d.most, 0
	suspects := s.everything()
	var dips []dip
	for next := tooFew + 1; enough-tooFew > 1 && ctx.Err() == nil; {
		trial := d.set(l, next)
		var plays bool
		if dips, plays = s.dips(dips[:0], trial, suspects); plays {
			if enough, next, passes = next, next-1, passes+1; passes > 1 {
				next = tooFew + (enough-tooFew)/2
			}
			continue
		}
		steps := min(math.Ceil(s.stepsToGo(trial, d, dips)), float64(enough-next))
		tooFew, next = next, min(next+max(int64(steps), 1), enough-1)
		if !d.joinsDips {
			suspects, dips = dips, suspects // no other frame can fall short now
		}
	}
	return d.set(l, enough)
}

// stepsToGo returns a lower bound: the steps that cure all dips together, or
// any one alone, if each step gained as much as the first.
func (s solver) stepsToGo(l Link, d dial, dips []dip) float64 {
	var steps, short, gain float64
	spare := s.spare(l)
	for _, one := range dips {
		short += one.short
		if d.gain == nil {
			gain = float64(unit.Byte)
			continue
		}
		own := d.gain(l, one)
		if gain += own; one.short-spare > steps*own && own > 0 {
			steps = (one.short - spare) / own
		}
	}
	if short <= spare {
		return steps
	}
	return max(steps, (short-spare)/gain)
}
