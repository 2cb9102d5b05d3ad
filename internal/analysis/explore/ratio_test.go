package explore_test

import (
	"math/rand/v2"
	"testing"

	"github.com/vbrtui/vbrtui/internal/analysis/explore"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// Two videos of other frame rates and lengths are summed by frame number.
func TestAgainstSumsTheTimeThatBothHave(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	video := func(fps, frames int) *trace.Trace {
		sizes := make([]unit.Bits, frames)
		for k := range sizes {
			sizes[k] = unit.Bits(1 + random.IntN(1000))
		}
		made, err := trace.New(sizes, unit.FrameRate{Num: int64(fps), Den: 1})
		if err != nil {
			t.Fatal(err)
		}
		return made
	}
	for range 50 {
		seconds := 2 + random.IntN(20)
		a, b := video(30, 30*seconds), video(25, 25*seconds+random.IntN(60))
		r := explore.Against(a, b, 2)
		if len(r.Stretches) != seconds/2 || r.Whole.Size != a.Total() || r.Whole.Base != b.Stats(0, 25*seconds).Total {
			t.Fatalf("%d s: %d stretches, in all %+v", seconds, len(r.Stretches), r.Whole)
		}
		for i, s := range r.Stretches {
			from, to := 2*i, 2*i+2
			if i == len(r.Stretches)-1 {
				to = seconds
			}
			if s.Size != a.Stats(30*from, 30*to).Total || s.Base != b.Stats(25*from, 25*to).Total {
				t.Fatalf("%d s: stretch %d is %+v", seconds, i, s)
			}
			if far := r.Furthest.Ratio(); max(s.Ratio(), 1/s.Ratio()) > max(far, 1/far)*(1+1e-12) {
				t.Fatalf("%d s: %+v is further than %+v", seconds, s, r.Furthest)
			}
		}
	}
}
