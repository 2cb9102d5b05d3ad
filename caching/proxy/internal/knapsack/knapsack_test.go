package knapsack

import (
	"math"
	"math/rand/v2"
	"testing"
)

func randomGroups(rng *rand.Rand, largest int64) [][]Option {
	groups := make([][]Option, 1+rng.IntN(7))
	for g := range groups {
		for range rng.IntN(4) {
			groups[g] = append(groups[g], Option{1 + rng.Int64N(largest), float64(rng.IntN(20))})
		}
	}
	return groups
}

func exhaustive(groups [][]Option, capacity int64) float64 {
	if len(groups) == 0 {
		return 0
	}
	best := exhaustive(groups[1:], capacity)
	for _, o := range groups[0] {
		if o.Size <= capacity {
			best = max(best, o.Profit+exhaustive(groups[1:], capacity-o.Size))
		}
	}
	return best
}

func size(groups [][]Option, chosen []int) (sum int64) {
	for g, i := range chosen {
		sum += at(groups[g], i).Size
	}
	return sum
}

func TestSolveMatchesExhaustiveSearch(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	beatGreedy := 0
	for range 5000 {
		groups, capacity := randomGroups(rng, 12), rng.Int64N(40)
		chosen := Solve(groups, capacity, 64)
		got, want := profit(groups, chosen), exhaustive(groups, capacity)
		if size(groups, chosen) > capacity || math.Abs(got-want) > 1e-9 {
			t.Fatalf("%v in %d: took %v for %v, but the best is %v", groups, capacity, chosen, got, want)
		}
		if quick, _ := greedy(groups, capacity); profit(groups, quick) < got {
			beatGreedy++
		}
	}
	if beatGreedy < 100 {
		t.Errorf("only %d cases needed the table", beatGreedy)
	}
}

func TestCoarseCellsStillFitAndBeatGreedy(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 3000 {
		groups, capacity := randomGroups(rng, 1e9), rng.Int64N(3e9)
		chosen := Solve(groups, capacity, 1+rng.IntN(16))
		quick, _ := greedy(groups, capacity)
		if size(groups, chosen) > capacity || profit(groups, chosen) < profit(groups, quick) {
			t.Fatalf("%v in %d: took %v, greedy %v", groups, capacity, chosen, quick)
		}
	}
}
