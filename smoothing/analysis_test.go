package smoothing_test

import (
	"errors"
	"fmt"
	"math/big"
	"reflect"
	"testing"
	"time"

	"github.com/vbrtui/vbrtui/internal/testing/tracetest"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

func ExampleAnalyze() {
	sizes := []unit.Bits{8000, 1000, 1000, 20000, 1000, 1000}
	film, _ := trace.New(sizes, unit.FrameRate{Num: 1, Den: 1})
	a, _ := smoothing.Analyze(film, smoothing.Model{Delay: unit.Span{Time: 2 * time.Second}}, nil)
	fmt.Printf("%v bit/s because of frame %d, and a buffer of %v bytes\n", a.Rate, a.PeakFrame, a.Buffer.Bytes())
	// Output: 6000 bit/s because of frame 3, and a buffer of 2500 bytes
}

func analyze(t *testing.T, tr *trace.Trace, m smoothing.Model) *smoothing.Analysis {
	t.Helper()
	a, err := smoothing.Analyze(tr, m, nil)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func forCases(t *testing.T, seeds uint64, maxFrames int, test func(tracetest.Case, smoothing.Model)) {
	t.Helper()
	for seed := range seeds {
		c := tracetest.Random(t, seed, maxFrames)
		if test(c, smoothing.Model{Delay: c.Delay, Prefix: c.Prefix}); t.Failed() {
			t.Fatalf("seed %d: sizes %v due %v prefix %d", seed, c.Sizes, c.Due, c.Prefix)
		}
	}
}

func TestWorkedExample(t *testing.T) {
	example, delay := tracetest.Example(t)
	a := analyze(t, example, smoothing.Model{Delay: delay})
	tracetest.Near(t, "rate", a.Rate, 8*1250.0/3, 1e-15)
	tracetest.Near(t, "buffer", a.Buffer.Bytes(), 4100.0/3, 1e-15)
	if a.PeakFrame != 7 || a.BufferFrame != 5 {
		t.Errorf("peak frame %d and buffer frame %d, want 7 and 5", a.PeakFrame, a.BufferFrame)
	}
}

func TestAnalysisFollowsTheDefinitions(t *testing.T) {
	whole := func(n int64) *big.Rat { return big.NewRat(n, 1) }
	times := func(r *big.Rat, n int64) *big.Rat { return new(big.Rat).Mul(r, whole(n)) }
	float := func(r *big.Rat) float64 { f, _ := r.Float64(); return f }
	forCases(t, 400, 40, func(c tracetest.Case, m smoothing.Model) {
		a, carried := analyze(t, c.Trace, m), c.Carried()
		rate, peakFrame, total := whole(0), 0, int64(0)
		for k, size := range carried {
			slope := whole(0)
			if total += size; total > 0 {
				slope = big.NewRat(total, c.Due[k])
			}
			if slope.Cmp(rate) > 0 {
				rate, peakFrame = slope, k
			}
			tracetest.Near(t, "slope", float64(a.Slope(k)), float(times(slope, c.TicksPerSecond)), 1e-14)
		}
		buffer, bufferFrame := whole(0), 0
		var level, paced float64
		var before, previous int64
		for k, due := range c.Due {
			fill := times(rate, due)
			if fill.Cmp(whole(total)) > 0 {
				fill = whole(total)
			}
			if fill.Sub(fill, whole(before)).Cmp(buffer) > 0 {
				buffer, bufferFrame = fill, k
			}
			tracetest.Near(t, "fill", float64(a.Fill(k)), float(fill), 1e-14)
			level = max(0, level-float(times(rate, due-previous))) + float64(carried[k])
			paced, before, previous = max(paced, level), before+carried[k], due
		}
		tracetest.Near(t, "rate", float64(a.Rate), float(times(rate, c.TicksPerSecond)), 1e-14)
		tracetest.Near(t, "buffer", float64(a.Buffer), float(buffer), 1e-14)
		tracetest.Near(t, "paced buffer", float64(a.PacedBuffer), paced, 1e-12)
		if a.PeakFrame != peakFrame || a.BufferFrame != bufferFrame {
			t.Errorf("frames %d and %d, want %d and %d", a.PeakFrame, a.BufferFrame, peakFrame, bufferFrame)
		}
	})
}

// The two slopes differ in the 25th digit, and their cross-products in bit 0 of 83.
func TestNearTiesAreExactPast64Bits(t *testing.T) {
	const n = 3_000_000_000_000
	tr, err := trace.NewTimed([]unit.Bits{n - 1, 1}, []unit.Ticks{0, 1}, int64(time.Second))
	if err != nil {
		t.Fatal(err)
	}
	for delay, want := range map[time.Duration]int{n: 1, n - 1: 0, n - 2: 0} {
		if got := analyze(t, tr, smoothing.Model{Delay: unit.Span{Time: delay}}).PeakFrame; got != want {
			t.Errorf("delay %d: peak frame %d, want %d", delay, got, want)
		}
	}
}

func TestDelayInFramesIsTheMeanInterval(t *testing.T) {
	tr, err := trace.NewTimed([]unit.Bits{7000, 0, 0, 0}, []unit.Ticks{0, 1, 2, 7}, 1)
	if err != nil {
		t.Fatal(err)
	}
	tracetest.Near(t, "rate", analyze(t, tr, smoothing.Model{Delay: unit.Span{Frames: 5}}).Rate, 600, 1e-15)
}

func TestNoDelayHasNoFiniteRate(t *testing.T) {
	example, _ := tracetest.Example(t)
	if _, err := smoothing.Analyze(example, smoothing.Model{}, nil); !errors.Is(err, smoothing.ErrNoFiniteRate) {
		t.Errorf("error %v", err)
	}
	tracetest.Near(t, "rate behind a prefix", analyze(t, example, smoothing.Model{Prefix: 1}).Rate, 8*3150.0/7, 0)
}

func TestThePassageStartsWhereTheClientWasLastFurthestAhead(t *testing.T) {
	forCases(t, 400, 40, func(c tracetest.Case, m smoothing.Model) {
		a := analyze(t, c.Trace, m)
		p := a.PeakFrame
		// ahead is r·τ_j − S_j, times τ_p.
		ahead := func(j int) int64 { return int64(a.Sent(p))*c.Due[j] - int64(a.Sent(j))*c.Due[p] }
		want := 0
		for j := 1; j < p; j++ {
			greatest := true
			for i := range p {
				greatest = greatest && ahead(i) <= ahead(j)
			}
			if greatest {
				want = j + 1
			}
		}
		if got := a.PassageStart(); got != want {
			t.Errorf("the passage to frame %d starts at %d, want %d", p, got, want)
		}
	})
}

func TestAPartIsScheduledAtItsTimesInTheWhole(t *testing.T) {
	example, delay := tracetest.Example(t)
	part, err := example.Part(4, 12)
	if err != nil {
		t.Fatal(err)
	}
	s, err := smoothing.Smooth(part, smoothing.Model{Delay: delay}, nil, 1200*unit.Byte)
	if err != nil || s[0].Start != 2 || s[len(s)-1].End != 11 {
		t.Errorf("got %v, %v; want runs from 2 s to 11 s", s, err)
	}
}

func TestAnalysesOfOneTraceAreDeeplyEqual(t *testing.T) {
	film, err := trace.New([]unit.Bits{8000, 1000, 20000}, unit.FrameRate{Num: 25, Den: 1})
	if err != nil {
		t.Fatal(err)
	}
	m := smoothing.Model{Delay: unit.Span{Frames: 1}}
	a, b := analyze(t, film, m), analyze(t, film, m)
	a.PassageStart() // asking one of them must not set it apart
	if !reflect.DeepEqual(a, b) {
		t.Errorf("%+v differs from %+v", a, b)
	}
}
