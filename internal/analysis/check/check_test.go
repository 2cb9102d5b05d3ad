package check_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/vbrtui/vbrtui/internal/analysis/check"
	"github.com/vbrtui/vbrtui/internal/testing/tracetest"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

func TestAStallEndsAtAGapOfASecond(t *testing.T) {
	tr, err := trace.New(make([]unit.Bits, 100), unit.FrameRate{Num: 10, Den: 1})
	if err != nil {
		t.Fatal(err)
	}
	var late []smoothing.Late
	for _, k := range []int{3, 12, 21, 31, 32, 99} {
		late = append(late, smoothing.Late{Frame: k, Short: 8})
	}
	want := []check.Stall{{First: 3, Last: 21, Late: 3, Short: 24}, {First: 31, Last: 32, Late: 2, Short: 16}, {First: 99, Last: 99, Late: 1, Short: 8}}
	if got := check.Stalls(tr, late); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestATextTraceHasNoLimits(t *testing.T) {
	if _, err := check.Run(t.Context(), tracetest.Bytes(t, 1, 2), ownLimits); !errors.Is(err, check.ErrNoLimits) {
		t.Errorf("got %v", err)
	}
}

func TestTheLeastFiguresPassAndNoLessDoes(t *testing.T) {
	for seed := range uint64(100) {
		c := tracetest.Random(t, seed, 40)
		s := c.Stats(0, c.Len())
		r, least := run(t, c.Trace, at(s.MeanRate+1, 2*s.Max+8))
		passes := func(rate unit.Rate, buffer unit.Bits) bool {
			other, _ := run(t, c.Trace, check.Request{Link: smoothing.Link{Rate: rate, Buffer: buffer, StartFill: r.Link.StartFill}})
			return other.Passes()
		}
		if least.HasRate && (!passes(least.Rate, r.Link.Buffer) || least.Rate > 0 && passes(least.Rate-1, r.Link.Buffer)) ||
			!passes(r.Link.Rate, least.Buffer) || least.Buffer > 0 && passes(r.Link.Rate, least.Buffer-unit.Byte) {
			t.Fatalf("seed %d: %+v on %+v", seed, least, r.Link)
		}
	}
}
