package smoothing

import (
	"context"
	"fmt"
	"time"

	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A Resource is one of the four things that a [Link] can have more or less of.
// More of any never makes a frame late, so each follows from the other three.
type Resource string

// The resources.
const (
	Rate   Resource = "rate"
	Buffer Resource = "buffer"
	Delay  Resource = "delay"
	Cache  Resource = "cache"
)

// Resources returns all four.
func Resources() []Resource { return []Resource{Rate, Buffer, Delay, Cache} }

// A NoSolutionError says that no amount of one resource makes a trace play.
type NoSolutionError struct {
	Wanted   Resource
	Oversize *BufferTooSmallError // set where frames that the buffer cannot hold are the cause

	// Remedies holds, for each other resource that can help by itself, the link
	// with the least of it that works, and then the least of Wanted.
	Remedies map[Resource]Link
}

func (e *NoSolutionError) Error() string { return fmt.Sprintf("no %s is enough", e.Wanted) }

// Solve returns l with the least of one resource at which t plays, rounded up
// to a whole bit/s, byte or microsecond. An unlimited buffer comes back as the
// least that works, and a cache as no less than the prefix. Where nothing
// works, the error is a [*NoSolutionError].
func (l Link) Solve(ctx context.Context, t *trace.Trace, wanted Resource) (Link, error) {
	if err := l.validate(); err != nil {
		return Link{}, err
	}
	s := solver{newPlayer(t, l.Prefix)}
	if s.dial(wanted).set == nil {
		return Link{}, fmt.Errorf("unknown resource %q", string(wanted))
	}
	l.Cache = max(l.Cache, s.prefix)
	solved, ok := s.least(ctx, l, wanted)
	if ok && solved.Buffer == Unlimited {
		solved, ok = s.least(ctx, solved, Buffer)
	}
	var err error
	if !ok {
		solved, err = Link{}, s.explain(ctx, l, wanted)
	}
	if ctx.Err() != nil {
		return Link{}, ctx.Err()
	}
	return solved, err
}

type solver struct{ player }

// A dial sets one resource in whole steps.
type dial struct {
	set         func(l Link, steps int64) Link
	first, most int64 // where the search starts, and where it gives up
}

func (s solver) dial(r Resource) dial {
	const fastest, longest = 1e15, 100 * 365 * 24 * time.Hour
	bytes := int64(s.total/unit.Byte) + 1
	switch r {
	case Rate:
		return dial{func(l Link, n int64) Link {
			l.Rate = unit.Rate(n)
			return l
		}, int64(min(float64(s.total)/float64(s.t.Duration()), fastest)), fastest}
	case Buffer:
		// With a starting fill, a buffer beyond the whole film can still help.
		return dial{func(l Link, n int64) Link {
			l.Buffer = unit.Bits(n) * unit.Byte
			return l
		}, bytes / int64(s.t.Len()) * 64, int64(Unlimited / unit.Byte / 8)}
	case Delay:
		return dial{func(l Link, n int64) Link {
			l.Delay, l.StartFill = unit.Span{Time: time.Duration(n) * time.Microsecond}, 0
			return l
		}, time.Second.Microseconds(), longest.Microseconds()}
	case Cache:
		return dial{func(l Link, n int64) Link {
			l.Cache = max(unit.Bits(n)*unit.Byte, (s.prefix+unit.Byte-1)/unit.Byte*unit.Byte)
			return l
		}, bytes / 64, bytes}
	}
	return dial{}
}

// least searches by playing the trace, so that the answer is one that plays.
func (s solver) least(ctx context.Context, l Link, r Resource) (Link, bool) {
	d := s.dial(r)
	plays := func(steps int64) bool { return ctx.Err() == nil && s.play(d.set(l, steps), nil) }
	if !plays(d.most) {
		return l, false
	}
	tooFew, enough := int64(-1), max(d.first, 1)
	for enough < d.most && !plays(enough) {
		tooFew, enough = enough, min(enough*4, d.most)
	}
	for enough-tooFew > 1 {
		if middle := tooFew + (enough-tooFew)/2; plays(middle) {
			enough = middle
		} else {
			tooFew = middle
		}
	}
	return d.set(l, enough), true
}

func (s solver) explain(ctx context.Context, l Link, wanted Resource) *NoSolutionError {
	e := &NoSolutionError{Wanted: wanted, Remedies: map[Resource]Link{}}
	d, rate := s.dial(wanted), s.dial(Rate)
	plenty := d.set(l, d.most)
	if largest := largestInstant(s.t, s.sent); largest.Size > plenty.Buffer && !s.play(rate.set(plenty, rate.most), nil) {
		e.Oversize = largest
	}
	for _, other := range Resources() {
		if other == wanted {
			continue
		}
		remedy, ok := s.least(ctx, plenty, other)
		if ok && other == Delay && wanted == Rate {
			// Any delay at all will do at some absurd rate; one frame is a usable answer.
			remedy.Delay = unit.Span{Frames: 1}
		}
		if ok {
			e.Remedies[other], _ = s.least(ctx, remedy, wanted)
		}
	}
	return e
}
