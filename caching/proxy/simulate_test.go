package proxy_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/caching/proxy"
	"github.com/vbrtui/vbrtui/caching/workload"
	"github.com/vbrtui/vbrtui/internal/testing/testenv"
)

func TestMissRatiosMatchLibCacheSim(t *testing.T) {
	// Of objects and of bytes at 64 MiB, and then at 512 MiB.
	want := map[string][]float64{
		"lru":    {0.8254, 0.9684, 0.7167, 0.8590},
		"fifo":   {0.8266, 0.9685, 0.7377, 0.8917},
		"lfu":    {0.8144, 0.9639, 0.6731, 0.8121},
		"gdsf":   {0.8033, 0.9572, 0.6075, 0.7867},
		"s3fifo": {0.8105, 0.9576, 0.6716, 0.7716},
	}
	file, err := os.Open(testenv.RealTrace(t, "request-logs/cloudPhysicsIO.csv"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	s := read(t, "policies = ['lru', 'fifo', 'lfu', 'gdsf', 's3fifo']\ncapacities = ['64MiB', '512MiB']")
	w, err := s.Encoding().ReadLog(t.Context(), file.Name(), file, workload.LogOptions{})
	if err != nil {
		t.Fatal(err)
	}
	got := map[string][]float64{}
	for _, o := range sweep(t, s, w) {
		got[o.Policy] = append(got[o.Policy], 1-o.HitRatio, 1-o.ByteHitRatio)
	}
	if got, want := fmt.Sprintf("%.4f", values(got)), fmt.Sprintf("%.4f", values(want)); got != want {
		t.Errorf("\n got %s\nwant %s", got, want)
	}
}

func values(byPolicy map[string][]float64) [][]float64 {
	return [][]float64{byPolicy["lru"], byPolicy["fifo"], byPolicy["lfu"], byPolicy["gdsf"], byPolicy["s3fifo"]}
}

const small = "policies = 'all'\ncapacities = '8%'\ncatalogue.videos = 20\ncatalogue.frames.mu = 8.5\nviewers.sessions = 400\nviewers.span = '20min'\n"

func TestNoPolicyIsAnotherUnderANewName(t *testing.T) {
	aliases := map[string]string{"fvo": "coverage", "tec-2": "demand"}
	for _, family := range []string{"streaming", "layered"} {
		s := read(t, small+"family = '"+family+"'\norigin.rate = '15M'")
		first := map[string]string{}
		for _, o := range sweep(t, s, generate(t, s, 1)) {
			figures := fmt.Sprint(o.Result)
			if first[figures] != aliases[o.Policy] {
				t.Errorf("%s: %s gives the figures of %q, want %q", family, o.Policy, first[figures], aliases[o.Policy])
			}
			first[figures] = o.Policy
		}
	}
}

func TestAWrittenLogGivesTheSameResults(t *testing.T) {
	for _, family := range []string{"transcoding", "streaming", "layered"} {
		// Everything is watched, so that the log has the size of every segment.
		s := read(t, small+"family = '"+family+"'\nviewers.stop_share = 0\nviewers.zipf = 0")
		w := generate(t, s, 2)
		var log strings.Builder
		if err := w.WriteLog(&log); err != nil {
			t.Fatal(err)
		}
		back, err := s.Encoding().ReadLog(t.Context(), "log", strings.NewReader(log.String()), workload.LogOptions{})
		if err != nil {
			t.Fatal(err)
		}
		replayed := sweep(t, s, back)
		for i, o := range sweep(t, s, w) {
			// The log numbers playbacks in another order, which changes the rounding of sums.
			if got, want := fmt.Sprintf("%.9v", replayed[i].Result), fmt.Sprintf("%.9v", o.Result); got != want {
				t.Errorf("%s, %s:\n got %s\nwant %s", family, o.Policy, got, want)
			}
		}
	}
}

func TestAnEndlessCacheMissesEachSegmentOnce(t *testing.T) {
	s := read(t, "policies = ['fvo', 'qa-max', 'belady']\ncapacities = '1000GB'\nviewers.sessions = 300")
	w := generate(t, s, 1)
	seen := map[int32]bool{}
	for _, r := range w.Requests {
		seen[r.Segment] = true
	}
	for _, o := range sweep(t, s, w) {
		if want := 1 - float64(len(seen))/float64(len(w.Requests)); math.Abs(o.HitRatio-want) > 1e-12 {
			t.Errorf("%s hits %v, want %v", o.Policy, o.HitRatio, want)
		}
	}
}

func TestPoliciesThatDoNotApplySaySo(t *testing.T) {
	s := read(t, "policies = ['lru', 'interval', 'fgs']\ncapacities = '1MB'\nviewers.sessions = 20")
	w := generate(t, s, 1)
	points, notes, err := s.Points(w)
	if err != nil || len(points) != 1 || len(notes) != 2 || !strings.HasPrefix(notes[0], "interval does not apply: viewers ask") {
		t.Fatalf("got %v, %q, %v", points, notes, err)
	}
	points[0].Policy = "fgs"
	if _, err := s.Simulate(t.Context(), w, points[0], nil); err == nil || !strings.Contains(err.Error(), "no layers") {
		t.Errorf("got %v", err)
	}
}

func TestAllStandsForTheReleasedPolicies(t *testing.T) {
	for family, want := range map[string]int{"transcoding": 22, "streaming": 11, "layered": 30} {
		s := read(t, small+"family = '"+family+"'")
		points, notes, err := s.Points(generate(t, s, 1))
		if len(points) != want || len(notes) > 0 || err != nil {
			t.Errorf("%s: %d policies, want %d (%q, %v)", family, len(points), want, notes, err)
		}
	}
}

// What lru and lfu keep does not depend on transcoding, so their exact hits are
// all the hits of a cache that cannot.
func TestExactHitsAreThoseOfACacheThatCannotTranscode(t *testing.T) {
	s := read(t, small, proxy.Override{Key: "policies", Value: "lru,lru-plain,lfu,lfu-plain"})
	for pair := range slices.Chunk(sweep(t, s, generate(t, s, 1)), 2) {
		usual, plain := pair[0], pair[1]
		if usual.ExactHitRatio != plain.HitRatio || usual.ExactByteHitRatio != plain.ByteHitRatio || plain.ExactByteHitRatio != plain.ByteHitRatio ||
			usual.ExactByteHitRatio >= usual.ByteHitRatio || usual.MeanDelay >= plain.MeanDelay {
			t.Errorf("got %+v\nand %+v", usual, plain)
		}
	}
}

func TestASimulationStopsAtTheNextRequest(t *testing.T) {
	s := read(t, small)
	w := generate(t, s, 1)
	w.Requests = w.Requests[:100]
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if _, err := s.Simulate(ctx, w, proxy.Point{Policy: "mpr"}, func(float64) { cancel() }); !errors.Is(err, context.Canceled) {
		t.Errorf("simulating: %v", err)
	}
	if _, err := s.Generate(ctx, nil, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("generating: %v", err)
	}
}
