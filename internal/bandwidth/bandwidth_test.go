package bandwidth

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/vbrtui/vbrtui/trace/unit"
)

func TestHLSPeakIsTheBestOfAllRuns(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 3000 {
		sent, edges, target := []int64{0}, []unit.Seconds{0}, unit.Seconds(random.IntN(9))
		for i := range random.IntN(25) {
			sent = append(sent, sent[i]+random.Int64N(1000)*random.Int64N(3))
			edges = append(edges, edges[i]+unit.Seconds(random.IntN(13))/4)
		}
		want, fits := 0.0, false
		for from := range edges {
			for to := from + 1; to < len(edges); to++ {
				if lasts := edges[to] - edges[from]; lasts > 0 && lasts >= target/2 && lasts <= 1.5*target {
					want, fits = max(want, float64(sent[to]-sent[from])/float64(lasts)), true
				}
			}
		}
		if got, found := HLSPeak(sent, edges, target); found != fits || math.Abs(float64(got.Rate)-want) > 1e-9 {
			t.Fatalf("trial %d: got %v, %v; want %v, %v", trial, got, found, want, fits)
		}
	}
}

// randomStream has a header before each segment, and samples that share a time.
func randomStream(random *rand.Rand, segments int) (sent, due []int64, starts []Start) {
	var bits, now int64
	for range segments {
		starts = append(starts, Start{Sample: len(due), Sent: bits})
		bits += random.Int64N(200)
		scale := 1 + random.Int64N(5000)
		for range 1 + random.IntN(8) {
			bits, now = bits+random.Int64N(scale), now+random.Int64N(4)
			sent, due = append(sent, bits), append(due, now)
		}
	}
	return sent, due, starts
}

func TestDASHIsTheWorstOfAllStartsAndSamples(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for trial := range 3000 {
		sent, due, starts := randomStream(random, 1+random.IntN(20))
		lead := 1 + random.Int64N(30)
		slope := func(s Start, k int) float64 { return float64(sent[k]-s.Sent) / float64(lead+due[k]-due[s.Sample]) }
		want := 0.0
		for _, s := range starts {
			for k := s.Sample; k < len(due); k++ {
				want = max(want, slope(s, k))
			}
		}
		got := DASH(sent, due, starts, lead)
		if float64(got.Bits)/float64(got.Ticks) != want || slope(starts[got.Start], got.Sample) != want {
			t.Fatalf("trial %d: got %+v, want a rate of %v", trial, got, want)
		}
	}
}

func BenchmarkDASH(b *testing.B) {
	for _, segments := range []int{10_000, 100_000, 1_000_000} {
		b.Run(fmt.Sprint(segments), func(b *testing.B) {
			sent, due, starts := randomStream(rand.New(rand.NewPCG(5, 6)), segments)
			for b.Loop() {
				DASH(sent, due, starts, 10)
			}
		})
	}
}
