package smoothing

import (
	"context"
	"fmt"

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
	return s.solve(ctx, l, wanted)
}

func (s solver) solve(ctx context.Context, l Link, wanted Resource) (Link, error) {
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

func (s solver) explain(ctx context.Context, l Link, wanted Resource) *NoSolutionError {
	e := &NoSolutionError{Wanted: wanted, Remedies: map[Resource]Link{}}
	d, rate := s.dial(wanted), s.dial(Rate)
	plenty := d.set(l, d.most)
	if largest := largestInstant(s.t, s.sent); largest.Size > plenty.Buffer && !s.plays(rate.set(plenty, rate.most)) {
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
