package workload

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/stat"

	"github.com/vbrtui/vbrtui/caching/internal/sim"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

var (
	testEncoding = Encoding{Segment: time.Minute, Shares: []float64{1, 0.5}}
	testLibrary  = Library{Videos: 50, FrameRate: unit.FrameRate{Num: 30, Den: 1}, Frames: Lognormal{10, 0.5}, FrameBytes: Lognormal{6, 0.3}}
	testAudience = Audience{
		Sessions: 4000, Span: 24 * time.Hour, Zipf: 0.73, Correlation: 1, Gap: Pareto{1, 0.001},
		StopShare: 0.5, Stop: Pareto{1, 0.001}, SeekShare: 0.2, Seek: Pareto{1, 0.001},
		Classes: []Class{{Weight: 3}, {Weight: 1, Version: 1}},
	}
)

func generate(t *testing.T, a Audience, seed uint64) *Workload {
	t.Helper()
	videos, err := testEncoding.Synthesize(testLibrary, seed)
	if err != nil {
		t.Fatal(err)
	}
	w, err := testEncoding.Generate(t.Context(), videos, a, seed)
	if err != nil {
		t.Fatal(err)
	}
	return w
}

func near(t *testing.T, name string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %v, want %v within %v", name, got, want, tolerance)
	}
}

// openings returns each session's first request.
func openings(w *Workload) []Request {
	return slices.DeleteFunc(slices.Clone(w.Requests), func(r Request) bool { return r.Segment != w.First[r.Video] })
}

func TestSeedFixesTheWorkload(t *testing.T) {
	first := generate(t, testAudience, 1)
	if !slices.Equal(first.Requests, generate(t, testAudience, 1).Requests) || slices.Equal(first.Requests, generate(t, testAudience, 2).Requests) {
		t.Error("the requests do not go by the seed")
	}
}

func TestSessionsFollowTheirDistributions(t *testing.T) {
	w := generate(t, testAudience, 1)
	starts := openings(w)
	byVideo, lowest, whole := make([]float64, testLibrary.Videos), 0.0, 0.0
	for _, r := range starts {
		byVideo[r.Video]++
		lowest += float64(r.Version)
	}
	for _, r := range w.Requests {
		if r.Segment == w.First[r.Video+1]-1 {
			whole++
		}
	}
	var ranks, counts []float64
	for v, n := range byVideo {
		ranks, counts = append(ranks, math.Log(float64(v+1))), append(counts, math.Log(n))
	}
	_, slope := stat.LinearRegression(ranks, counts, nil, false)
	near(t, "the number of sessions", float64(len(starts)), 4000, 0)
	near(t, "the Zipf exponent", -slope, 0.73, 0.06)
	near(t, "the share of the second class", lowest/4000, 0.25, 0.03)
	near(t, "the share that reach the end", whole/4000, 0.5, 0.03)
}

func TestCorrelationBunchesSessions(t *testing.T) {
	// Half of Pareto gaps are under 2k. Of independent ones, hardly any are for a rare video.
	for correlation, want := range map[float64]float64{1: 0.5, 0: 0.07} {
		a := testAudience
		a.Correlation = correlation
		latest, short, gaps := map[int32]time.Duration{}, 0.0, 0.0
		for _, r := range openings(generate(t, a, 1)) {
			if before, seen := latest[r.Video]; seen && r.Video >= 25 {
				if gaps++; r.Time-before < a.Span/500 {
					short++
				}
			}
			latest[r.Video] = r.Time
		}
		near(t, "the share of short gaps", short/gaps, want, 0.05)
	}
}

func TestPlaybacksAreUnbroken(t *testing.T) {
	w := generate(t, testAudience, 3)
	latest, seeks := map[int32]Request{}, 0
	for i, r := range w.Requests {
		p := w.Playbacks[r.Playback]
		before, seen := latest[p.Session]
		switch {
		case i > 0 && r.Time < w.Requests[i-1].Time:
			t.Fatalf("request %d is out of order", i)
		case !seen:
		case r.Time != before.Time+w.Duration(r.Video, before.Segment):
			t.Fatalf("%+v does not come when %+v ends", r, before)
		case before.Last && p.Seek && r.Segment > before.Segment+1:
			seeks++
		case before.Last || r.Segment != before.Segment+1:
			t.Fatalf("%+v does not follow %+v", r, before)
		}
		latest[p.Session] = r
	}
	near(t, "the share that seek", float64(seeks)/4000, 0.2*0.5, 0.03) // most who stop never get to
}

func TestOneDrawStandsForASumOfFrames(t *testing.T) {
	rng, frame := sim.Stream(1, 0), Lognormal{6, 0.8}
	var summed, drawn []float64
	for range 4000 {
		sum := 0.0
		for range 30 {
			sum += frame.draw(rng)
		}
		summed, drawn = append(summed, sum), append(drawn, frame.sum(30).draw(rng))
	}
	near(t, "the ratio of means", stat.Mean(drawn, nil)/stat.Mean(summed, nil), 1, 0.01)
	near(t, "the ratio of deviations", stat.StdDev(drawn, nil)/stat.StdDev(summed, nil), 1, 0.05)
}

func TestViewersSettleForWhatFitsTheirLink(t *testing.T) {
	// The busiest segment of the source plays at 16 bit/s.
	videos := []Video{{"a", 2 * time.Minute, []unit.Bits{480, 960}}}
	for access, want := range map[unit.Rate]uint8{0: 0, 16: 0, 15: 1, 1: 1} {
		w, err := testEncoding.Generate(t.Context(), videos, Audience{Sessions: 1, Classes: []Class{{Weight: 1, Access: access}}}, 1)
		if err != nil || w.Requests[0].Version != want {
			t.Errorf("at %v bit/s: got %+v (%v), want version %d", access, w.Requests, err, want)
		}
	}
}

func TestCutPutsFramesInTheirSegments(t *testing.T) {
	film, err := trace.New([]unit.Bits{8, 16, 32, 64, 128}, unit.FrameRate{Num: 10, Den: 1})
	if err != nil {
		t.Fatal(err)
	}
	got, err := Encoding{Segment: 200 * time.Millisecond}.Cut("a", film)
	if diff := cmp.Diff(Video{"a", 500 * time.Millisecond, []unit.Bits{24, 96, 128}}, got); diff != "" || err != nil {
		t.Error(diff, err)
	}
}
