package sim

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestQueueAgreesWithAStableSort(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var q Queue[int, int]
		var model [][2]int
		for id, at := range rapid.SliceOfN(rapid.IntRange(-3, 5), 0, 200).Draw(t, "steps") {
			if at >= 0 || len(model) == 0 {
				q.Push(at, id)
				model = append(model, [2]int{at, id})
				continue
			}
			slices.SortStableFunc(model, func(a, b [2]int) int { return a[0] - b[0] })
			if at, id := q.Pop(); [2]int{at, id} != model[0] || q.Len() != len(model)-1 {
				t.Fatalf("popped %d at %d, want %v", id, at, model[0])
			}
			model = model[1:]
		}
	})
}

func TestZipfDrawsInProportion(t *testing.T) {
	const draws = 100_000
	want := []float64{12.0 / 25, 6.0 / 25, 4.0 / 25, 3.0 / 25}
	z, rng, seen := Zipf(4, 1), Stream(1, 0), make([]float64, 4)
	for range draws {
		seen[z.Draw(rng)] += 1.0 / draws
	}
	for i := range want {
		if math.Abs(seen[i]-want[i]) > 0.005 || math.Abs(z.probability(i)-want[i]) > 1e-12 {
			t.Errorf("item %d: drawn %v, probability %v, want %v", i, seen[i], z.probability(i), want[i])
		}
	}
}

func TestStreamsAreDistinct(t *testing.T) {
	seen := map[uint64]bool{}
	for seed := range uint64(30) {
		for stream := range uint64(30) {
			seen[Stream(seed, stream).Uint64()] = true
		}
	}
	if len(seen) != 900 {
		t.Errorf("900 streams began with only %d numbers", len(seen))
	}
}

// probability returns the chance that item i is drawn.
func (c Choice) probability(i int) float64 {
	if i == 0 {
		return c.cumulative[0]
	}
	return c.cumulative[i] - c.cumulative[i-1]
}
