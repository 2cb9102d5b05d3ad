package trace_test

import (
	"slices"
	"testing"

	"github.com/vbrtui/vbrtui/internal/testing/tracetest"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

func TestStats(t *testing.T) {
	tr := tracetest.Bytes(t, 50, 2, 4, 4, 4, 5, 5, 9, 7, 60)
	want := trace.Stats{Frames: 8, Total: 320, Min: 16, Max: 72, LargestFrame: 7, Mean: 40, StdDev: 16, MeanRate: 40, PeakRate: 72}
	if got := tr.Stats(1, 9); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	tr.Types[0], tr.Types[9] = trace.TypeI, trace.TypeI
	if got := tr.StatsOfType(0, 10, trace.TypeI); got.Frames != 2 || got.Mean != 440 || got.StdDev != 40 || got.MeanRate != 88 {
		t.Errorf("I frames: %+v", got)
	}
	if got := tr.StatsOfType(0, 10, trace.TypeB); got != (trace.Stats{}) {
		t.Errorf("no frames: %+v", got)
	}
}

func TestTheLastFrameLastsTheMeanInterval(t *testing.T) {
	tr, err := trace.NewTimed([]unit.Bits{1, 1, 1, 1}, []unit.Ticks{0, 10, 10, 60}, 100)
	if err != nil {
		t.Fatal(err)
	}
	tracetest.Near(t, "duration", tr.Duration(), 0.8, 1e-15)
	tracetest.Near(t, "frame rate", tr.FrameRate.PerSecond(), 5, 0)
}

func TestConstructorsRefuseWhatTheModelCannotHold(t *testing.T) {
	for name, bad := range map[string]struct {
		sizes []unit.Bits
		times []unit.Ticks
	}{
		"no frames":       {},
		"negative size":   {[]unit.Bits{1, -1}, []unit.Ticks{0, 1}},
		"overflow":        {[]unit.Bits{1 << 62, 1 << 62}, []unit.Ticks{0, 1}},
		"missing time":    {[]unit.Bits{1, 1}, []unit.Ticks{0}},
		"late start":      {[]unit.Bits{1, 1}, []unit.Ticks{1, 2}},
		"time going back": {[]unit.Bits{1, 1, 1}, []unit.Ticks{0, 2, 1}},
		"no span":         {[]unit.Bits{1, 1}, []unit.Ticks{0, 0}},
	} {
		if _, err := trace.NewTimed(bad.sizes, bad.times, 1); err == nil {
			t.Errorf("%s is accepted", name)
		}
	}
}

func TestAmendingAGuessDropsItsNoteAndLeavesTheOriginal(t *testing.T) {
	guessed := tracetest.Bytes(t, 100, 12)
	guessed.Unit = trace.InBytes
	guessed.Notes = []trace.Note{{Topic: trace.GuessedUnit}, {Topic: trace.GuessedFrameRate}}
	inBits, err := guessed.WithUnit(trace.InBits)
	if err != nil || !slices.Equal(inBits.Sizes, []unit.Bits{100, 12}) || !slices.Equal(inBits.Notes, guessed.Notes[1:]) {
		t.Fatalf("%+v, error %v", inBits, err)
	}
	faster, err := inBits.WithFrameRate(unit.FrameRate{Num: 100, Den: 2})
	if err != nil || faster.Time(1) != 0.02 || len(faster.Notes) > 0 {
		t.Errorf("%+v, error %v", faster, err)
	}
	if guessed.Sizes[0] != 800 || guessed.Time(1) != 1 || len(guessed.Notes) != 2 {
		t.Errorf("the original became %+v", guessed)
	}
}
