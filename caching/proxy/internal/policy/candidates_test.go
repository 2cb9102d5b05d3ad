package policy

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/vbrtui/vbrtui/caching/proxy/internal/engine"
	"github.com/vbrtui/vbrtui/caching/proxy/internal/knapsack"
	"github.com/vbrtui/vbrtui/caching/workload"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// However its profits have changed, a set of a few groups is the optimum, and a
// set of hundreds all but.
func TestCandidatesFollowTheirProfits(t *testing.T) {
	for n, leastAgreement := range map[int]float64{5: 1, 300: 0.99} {
		rng := rand.New(rand.NewPCG(uint64(n), 1))
		groups, capacity := make([][]knapsack.Option, n), int64(4*n)
		set := newCandidateSet(n, capacity, 1<<20)
		set.offers = func(g int32, options []knapsack.Option) []knapsack.Option { return append(options, groups[g]...) }
		const rounds = 1500
		agreed, taken := 0, 0
		for range rounds {
			g, asked := rng.IntN(n), rng.IntN(n)
			groups[g] = groups[g][:0]
			for range rng.IntN(4) {
				groups[g] = append(groups[g], knapsack.Option{Size: 1 + rng.Int64N(20), Profit: rng.Float64()})
			}
			set.change(int32(g))
			got := set.choice(int32(asked))
			if got == knapsack.Solve(groups, capacity, 1<<20)[asked] {
				agreed++
			}
			if got != knapsack.None {
				taken++
			}
		}
		if float64(agreed) < leastAgreement*rounds || taken < rounds/5 {
			t.Errorf("%d groups: of %d answers, %d took an option and %d are the whole knapsack's", n, rounds, taken, agreed)
		}
	}
}

// MPR must do as well as the report's definition, which solves the whole knapsack at
// each miss. A set that is solved now and then shuts newcomers out, and does not.
func TestMPRMatchesAKnapsackSolvedAtEachMiss(t *testing.T) {
	e := workload.Encoding{Segment: time.Second, Shares: []float64{1, 0.84, 0.58, 0.36}}
	videos, _ := e.Synthesize(workload.Library{
		Videos: 20, FrameRate: unit.FrameRate{Num: 1, Den: 1}, RateSigma: 0.3,
		Frames: workload.Lognormal{Mu: 1.5, Sigma: 0.3}, FrameBytes: workload.Lognormal{Mu: 9, Sigma: 0.3},
	}, 1)
	w, err := e.Generate(t.Context(), videos, workload.Audience{
		Sessions: 200, Span: time.Hour, Zipf: 0.7, Correlation: 1, Gap: workload.Pareto{Alpha: 1, K: 0.001},
		Classes: []workload.Class{{Weight: 1}, {Weight: 1, Version: 1}, {Weight: 1, Version: 2}, {Weight: 1, Version: 3}},
	}, 1)
	if err != nil {
		t.Fatal(err)
	}
	hits := func(byDefinition bool) float64 {
		result, err := engine.Run(t.Context(), w, paperConfig(300_000*unit.Byte), func(p *engine.Proxy) engine.Policy {
			c := newMPR(p, testParameters()).(*mpr)
			if byDefinition {
				c.isCandidate = func(segment int32, version int) bool {
					items := make([][]knapsack.Option, len(p.Sizes))
					for s := range int32(len(items)) {
						items[s] = []knapsack.Option{{Size: int64(p.Sizes[s]), Profit: c.marginal(p.Locate(s))}}
					}
					return knapsack.Solve(items, int64(p.Capacity), 1024)[p.Version(segment, version)] != knapsack.None
				}
			}
			return c
		}, func(float64) {})
		if err != nil {
			t.Fatal(err)
		}
		return result.HitRatio
	}
	if got, want := hits(false), hits(true); max(got-want, want-got) > 0.01 || want < 0.2 {
		t.Errorf("%.4f hits, and %.4f by the definition", got, want)
	}
}

func TestAppendLeastIsTheStartOfTheOrder(t *testing.T) {
	var r ranking
	for item, key := range rand.New(rand.NewPCG(1, 2)).Perm(100) {
		r.set(int32(item), float64(key))
	}
	got := r.appendLeast(nil, 40)
	var want []int32
	for range 40 {
		want = append(want, r.pop().item)
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
