package explore_test

import (
	"testing"

	"github.com/vbrtui/vbrtui/internal/analysis/explore"
	"github.com/vbrtui/vbrtui/internal/testing/tracetest"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

func TestThePeakSecondIsTheBusiestOfAll(t *testing.T) {
	for seed := range uint64(300) {
		c := tracetest.Random(t, seed, 60)
		var want unit.Bits
		for _, start := range c.Times {
			var sum unit.Bits
			for k, at := range c.Times {
				if start <= at && int64(at-start) < c.TicksPerSecond {
					sum += c.Sizes[k]
				}
			}
			want = max(want, sum)
		}
		if got := explore.PeakSecond(c.Trace, 0, c.Len()); got.Rate() != unit.Rate(want) {
			t.Fatalf("seed %d: got %+v, want %d bits", seed, got, want)
		}
	}
}

func TestThePassageOfTheWorkedExample(t *testing.T) {
	example, delay := tracetest.Example(t)
	a, err := smoothing.Analyze(example, smoothing.Model{Delay: delay}, nil)
	if err != nil {
		t.Fatal(err)
	}
	// After frame 4 the client is 950 bytes ahead, more than before or after.
	if got, want := explore.Blame(example, a), (trace.Bin{Start: 5, Duration: 3, First: 5, Frames: 3, Size: 2200 * unit.Byte}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
