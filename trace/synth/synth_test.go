package synth_test

import (
	"bytes"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/vbrtui/vbrtui/internal/testing/tracetest"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/synth"
	"github.com/vbrtui/vbrtui/trace/unit"
	"github.com/vbrtui/vbrtui/traces"
)

func generate(t *testing.T, like string, frames int, seed uint64) *trace.Trace {
	t.Helper()
	tr, err := synth.New(t.Context(), synth.Options{Like: like, Frames: frames, Seed: seed})
	if err != nil {
		t.Fatal(err)
	}
	return tr
}

func sample(t *testing.T, like string) *trace.Trace {
	t.Helper()
	text, err := traces.Samples.ReadFile(like + ".txt")
	if err != nil {
		t.Fatal(err)
	}
	tr, err := trace.Read(t.Context(), like, bytes.NewReader(text), trace.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return tr
}

func TestTracesHaveThePapersStatistics(t *testing.T) {
	for like, want := range map[string][4]float64{"starwars": {275, 124816, 9313.2, 12902.7}, "terminator2": {312, 79560, 10904.75, 10158.0}} {
		for _, tr := range []*trace.Trace{sample(t, like), generate(t, like, 1000, 2), generate(t, like, 6000, 3)} {
			s := tr.Stats(0, tr.Len())
			tracetest.Near(t, like+" minimum", s.Min.Bytes(), want[0], 0)
			tracetest.Near(t, like+" maximum", s.Max.Bytes(), want[1], 0)
			tracetest.Near(t, like+" mean", s.Mean.Bytes(), want[2], 0.001)
			tracetest.Near(t, like+" deviation", s.StdDev.Bytes(), want[3], 0.001)
		}
	}
}

func TestSamplesAreWhatTheGeneratorMakes(t *testing.T) {
	for _, like := range synth.Films() {
		stored, made := sample(t, like), generate(t, like, 40_000, 1)
		// Processors that fuse multiplication and addition may round a frame the other way.
		if !slices.EqualFunc(stored.Sizes, made.Sizes, func(a, b unit.Bits) bool { return max(a-b, b-a) <= unit.Byte }) {
			t.Errorf("%s differs: run go generate ./traces", like)
		}
		if !stored.Synthetic || stored.Title != made.Title || !slices.Equal(stored.Types, made.Types) || stored.FrameRate != made.FrameRate || len(stored.Notes) > 0 {
			t.Errorf("%s: its header gives title %q, rate %v and notes %v", like, stored.Title, stored.FrameRate, stored.Notes)
		}
	}
	if slices.Equal(generate(t, "starwars", 500, 1).Sizes, generate(t, "starwars", 500, 2).Sizes) {
		t.Error("the seed makes no difference")
	}
}

func TestSamplesBehaveLikeFilm(t *testing.T) {
	for _, like := range synth.Films() {
		tr := sample(t, like)
		a, err := smoothing.Analyze(tr, smoothing.Model{Delay: unit.Span{Frames: 1}, Prefix: 5}, nil)
		if err != nil || a.PeakFrame < 200 || a.PeakFrame > tr.Len()/10 {
			t.Errorf("%s has no busy passage near the start: %+v, error %v", like, a.Needs, err)
		}
		// The deviation of independent GOPs would shrink tenfold over a hundred of them.
		short, long := deviation(t, tr, 480*time.Millisecond), deviation(t, tr, 48*time.Second)
		if long < 0.3*short {
			t.Errorf("%s has no long memory: the deviation falls from %v to %v", like, short, long)
		}
	}
}

func deviation(t *testing.T, tr *trace.Trace, over time.Duration) float64 {
	t.Helper()
	bins, err := tr.Bins(unit.Span{Time: over})
	if err != nil {
		t.Fatal(err)
	}
	mean, squares := float64(tr.Stats(0, tr.Len()).MeanRate), 0.0
	for _, b := range bins {
		squares += math.Pow(float64(b.Rate())-mean, 2)
	}
	return math.Sqrt(squares / float64(len(bins)))
}

func TestAShortTraceSaysThatItMissesTheStatistics(t *testing.T) {
	for _, frames := range []int{1, 2, 30} {
		if tr := generate(t, "starwars", frames, 1); tr.Len() != frames || len(tr.Notes) != 1 {
			t.Errorf("%d frames: got %d, with notes %v", frames, tr.Len(), tr.Notes)
		}
	}
}
