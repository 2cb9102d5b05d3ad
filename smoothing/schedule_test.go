package smoothing_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/vbrtui/vbrtui/internal/testing/tracetest"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace/unit"
)

func sentBy(s smoothing.Schedule, when unit.Seconds) (bits float64) {
	for _, r := range s {
		bits += float64(r.Rate) * float64(max(min(r.End, when)-r.Start, 0))
	}
	return bits
}

// A path that stays between the curves, and bends up only at the upper one and
// down only at the lower, is the shortest.
func TestScheduleIsTaut(t *testing.T) {
	const rounding = 1e-6
	bends := 0
	forCases(t, 600, 80, func(c tracetest.Case, m smoothing.Model) {
		for _, times := range []unit.Bits{1, 2, 5, 1000} {
			buffer := times * slices.Max(c.Sizes)
			link := smoothing.Link{Model: m, Buffer: buffer}
			s, err := smoothing.Smooth(c.Trace, m, nil, buffer)
			if _, tooSmall := errors.AsType[*smoothing.BufferTooSmallError](err); tooSmall {
				if link.Rate = 1e12; plays(c, link) {
					t.Errorf("%v, yet it plays", err)
				}
				continue
			} else if err != nil {
				t.Fatal(err)
			}
			total := float64(c.Total() - c.Stats(0, min(c.Prefix, c.Len())).Total)
			atFloor, atCeiling := map[unit.Seconds]bool{}, map[unit.Seconds]bool{}
			var due float64
			for k, size := range c.Carried() {
				sent, ceiling := sentBy(s, c.Time(k)), min(due+float64(buffer), total)
				if due += float64(size); sent < due-rounding || sent > ceiling+rounding {
					t.Errorf("frame %d: %v sent, outside %v to %v", k, sent, due, ceiling)
				}
				atFloor[c.Time(k)] = atFloor[c.Time(k)] || sent < due+rounding
				atCeiling[c.Time(k)] = atCeiling[c.Time(k)] || sent > ceiling-rounding
			}
			if s[0].Start != -m.Delay.Seconds(c.FrameRate) || s[len(s)-1].End != c.Time(c.Len()-1) {
				t.Errorf("runs from %v to %v", s[0].Start, s[len(s)-1].End)
			}
			for i, next := range s[1:] {
				bends++
				if r := s[i]; r.End != next.Start || r.Start >= r.End || !(next.Rate > r.Rate && atCeiling[r.End] || next.Rate < r.Rate && atFloor[r.End]) {
					t.Errorf("buffer %d: %+v is followed by %+v", buffer, r, next)
				}
			}
			tracetest.Near(t, "peak", math.Ceil(float64(s.Peak())-rounding), float64(solve(t, c.Trace, link, smoothing.Rate).Rate), 0)
		}
	})
	if bends < 1000 {
		t.Errorf("only %d bends were tried", bends)
	}
}

func TestUnsmoothedIsTheFramesThemselves(t *testing.T) {
	example, _ := tracetest.Example(t)
	s, stats := smoothing.Unsmoothed(example), example.Stats(0, example.Len())
	tracetest.Near(t, "peak", s.Peak(), 8000, 0)
	tracetest.Near(t, "deviation", float64(s.StdDev()), float64(stats.StdDev), 1e-12)
	if s.Changes() != 14 { // frames 13 and 14 are the same size
		t.Errorf("%d changes, want 14", s.Changes())
	}
}
