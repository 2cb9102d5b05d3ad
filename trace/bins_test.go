package trace_test

import (
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/vbrtui/vbrtui/internal/testing/tracetest"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

func TestBinsCoverEverythingOnce(t *testing.T) {
	const width = 7 // ticks, of a tenth of a second
	for seed := range uint64(300) {
		c := tracetest.Random(t, seed, 80)
		for k := 1; k < c.Len(); k += 5 {
			c.Types[k] = trace.TypeI
		}
		timed, err := c.Bins(unit.Span{Time: width * time.Second / 10})
		gops, gopErr := c.GOPs()
		if err := errors.Join(err, gopErr); err != nil {
			t.Fatal(err)
		}
		for _, bins := range [][]trace.Bin{timed, gops} {
			next, end := 0, unit.Seconds(0)
			for _, b := range bins {
				if b.First != next || b.Duration <= 0 || b.Size != c.Stats(b.First, b.First+b.Frames).Total {
					t.Errorf("bin %+v after frame %d", b, next)
				}
				tracetest.Near(t, "start", b.Start, end, 1e-12)
				next, end = next+b.Frames, b.Start+b.Duration
			}
			if tracetest.Near(t, "end", end, c.Duration(), 1e-12); next != c.Len() {
				t.Errorf("the bins hold %d of %d frames", next, c.Len())
			}
		}
		for k, when := range c.Times {
			if b := timed[when/width]; k < b.First || k >= b.First+b.Frames {
				t.Errorf("frame %d is not in %+v", k, b)
			}
		}
		if t.Failed() {
			t.Fatalf("seed %d", seed)
		}
	}
}

func TestAPartialLastBinIsNoDip(t *testing.T) {
	for _, rate := range []unit.FrameRate{{Num: 25, Den: 1}, {Num: 30000, Den: 1001}} {
		for frames := 1; frames < 700; frames++ {
			steady, err := trace.New(slices.Repeat([]unit.Bits{8000}, frames), rate)
			if err != nil {
				t.Fatal(err)
			}
			bins, err := steady.Bins(unit.Span{Time: time.Second})
			if err != nil {
				t.Fatal(err)
			}
			if last := bins[len(bins)-1]; last.Duration < 1 {
				tracetest.Near(t, "the last bin's rate", float64(last.Rate()), 8000*rate.PerSecond(), 1e-9)
			}
		}
	}
}

func TestBinsThatCannotBeMade(t *testing.T) {
	example, _ := tracetest.Example(t)
	for _, width := range []unit.Span{{}, {Time: time.Nanosecond}, {Time: -time.Second}} {
		if _, err := example.Bins(width); err == nil {
			t.Errorf("a width of %v is accepted", width)
		}
	}
	if _, err := example.GOPs(); !errors.Is(err, trace.ErrNoKeyFrames) {
		t.Errorf("GOPs without types: %v", err)
	}
}
