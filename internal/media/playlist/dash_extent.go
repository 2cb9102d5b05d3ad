package playlist

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"time"

	"github.com/vbrtui/vbrtui/internal/media/fetch"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// maxHole is the most segments in a row that can be missing from a dynamic MPD
// without being taken for its end.
const maxHole = 3

// A probe asks which segments exist. After an error none does.
type probe struct {
	ctx      context.Context
	at       func(int64) (Segment, error)
	from, to int64 // those that may
	known    map[int64]bool
	err      error
	denied   error // the first answer that may mean either absent or forbidden
}

func (p *probe) exists(i int64) bool {
	found, asked := p.known[i]
	if asked || i < p.from || i >= p.to || p.err != nil {
		return found
	}
	s, err := p.at(i)
	if err == nil {
		_, err = s.Location.Size(p.ctx)
	}
	switch p.known[i] = err == nil; {
	case errors.Is(err, fs.ErrNotExist):
	case errors.Is(err, fetch.ErrWithheld):
		p.denied = cmp.Or(p.denied, err)
	default:
		p.err = err
	}
	return err == nil
}

// edge returns the last segment that exists, going from one that does in a
// direction of 1 or -1. It asks about a logarithmic number of them.
func (p *probe) edge(i, direction int64) int64 {
	for start := i; ; {
		for step := direction; ; step *= 2 {
			if !p.exists(i + step) {
				i = bisect(i, i+step, p.exists)
				break
			}
			if i += step; (i-start)*direction > MaxSegments {
				return i
			}
		}
		skip := int64(2)
		for skip <= maxHole+1 && !p.exists(i+skip*direction) {
			skip++
		}
		if skip > maxHole+1 {
			return i
		}
		i += skip * direction
	}
}

// extent returns which of a timeline's segments belong to the package: all of a
// static one, and those that exist of one that is dynamic or has no end.
func (r *representation) extent(ctx context.Context, t timeline, at func(int64) (Segment, error)) (from, to int64, err error) {
	if t.count == 0 {
		return 0, 0, nil
	}
	p := &probe{ctx: ctx, at: at, to: t.count, known: map[int64]bool{}}
	if !r.dynamic && !t.open {
		return 0, t.made(p), nil
	}
	for _, guess := range r.guesses(&t, p) {
		for i := guess - maxHole; i <= guess+maxHole; i++ {
			switch {
			case from <= i && i < to || !p.exists(i):
			case to == 0:
				from, to = p.edge(i, -1), p.edge(i, 1)+1
			default: // what is listed between two that exist should exist too
				from, to = min(from, p.edge(i, -1)), max(to, p.edge(i, 1)+1)
			}
		}
		if t.open && to > 0 {
			break
		}
	}
	if to == 0 {
		return 0, 0, cmp.Or(p.err, p.denied)
	}
	if !r.dynamic {
		from = 0
	}
	return from, to, p.err
}

// made returns how many segments a static timeline has. Durations are rounded,
// so it may end in segments with next to nothing of the period in them, or
// nothing. Those count only if they exist.
func (t *timeline) made(p *probe) int64 {
	var slack unit.Seconds
	if t.nominal {
		slack = min(0.1+0.001*unit.Seconds(t.count), t.seconds(t.runs[0].duration)/2)
	}
	needed := 1 + bisect(0, t.count, func(i int64) bool {
		s, _ := t.at(i)
		return s.Start < t.end-slack
	})
	if t.end > 0 && needed < t.count && t.count <= MaxSegments {
		if made := p.edge(needed-1, 1) + 1; p.err == nil {
			return made
		}
	}
	return t.count
}

// guesses returns where segments are likely to exist: at the live edge as it is
// now or as it was when the MPD was written, or at either end.
func (r *representation) guesses(t *timeline, p *probe) []int64 {
	guesses := []int64{0}
	if !t.open {
		guesses = append(guesses, t.count-1, t.count/2)
	}
	began, ok := r.root.date("availabilityStartTime")
	if !ok || !r.dynamic {
		return guesses
	}
	elapsed := func(when time.Time) unit.Seconds { return unit.Seconds(when.Sub(began).Seconds()) - r.period.start }
	if published, ok := r.root.date("publishTime"); ok {
		guesses = append(guesses, t.before(elapsed(published))-1)
	}
	now := elapsed(time.Now())
	edge := t.before(now)
	// Some origins make up whatever is asked for, so only the clock bounds them.
	if s, err := p.at(0); err == nil && s.Location.Path() == "" && t.open {
		depth, _ := r.root.duration("timeShiftBufferDepth")
		if p.exists(edge + MaxSegments) {
			p.to = edge
		}
		if oldest := t.before(now - depth); depth > 0 && p.exists(oldest+1) {
			p.from = oldest
		}
	}
	return append([]int64{edge - 1}, guesses...)
}
