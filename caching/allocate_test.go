package caching_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/vbrtui/vbrtui/caching"
	"github.com/vbrtui/vbrtui/internal/testing/tracetest"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// reserved returns by definition the rate that a case reserves with so many bits
// beyond its prefix.
func reserved(c tracetest.Case, by caching.Algorithm, room float64) float64 {
	rate, sum := 0.0, 0.0
	sizes := c.Carried()
	if by == caching.Staging {
		slices.Sort(sizes)
		slices.Reverse(sizes)
	}
	for k, size := range sizes {
		// No cut-off can be below the mean of what the k+1 largest frames keep.
		if sum += float64(size); by == caching.Staging {
			rate = max(rate, (sum-room)/float64(k+1)*c.FrameRate.PerSecond())
		} else if c.Due[k] > 0 {
			rate = max(rate, (sum-room)/float64(c.Due[k])*float64(c.TicksPerSecond))
		}
	}
	return rate
}

func TestNoSplitBeatsTheAllocation(t *testing.T) {
	const grid = 40
	for seed := range uint64(120) {
		random := rand.New(rand.NewPCG(seed, 3))
		by := []caching.Algorithm{caching.Bound, caching.Staging}[seed%2]
		var cases []trial
		var videos []caching.Video
		var prefixes, rest unit.Bits
		for i := range uint64(3) {
			c := trial{Case: tracetest.Random(t, 3*seed+i, 12)}
			planner := plan(t, c.Trace, caching.Options{Model: smoothing.Model{Delay: c.Delay, Prefix: c.Prefix}})
			cases, videos = append(cases, c), append(videos, caching.Video{Planner: planner, Weight: float64(random.IntN(5))})
			prefixes, rest = prefixes+c.prefixSize(), rest+c.Total()-c.prefixSize()
		}
		spare := float64(rest * unit.Bits(random.IntN(110)) / 100)
		cost := func(rooms ...float64) (sum float64) {
			for i, room := range rooms {
				sum += videos[i].Weight * reserved(cases[i].Case, by, room)
			}
			return sum
		}
		got, err := caching.Allocate(t.Context(), videos, prefixes+unit.Bits(spare), by)
		if err != nil {
			t.Fatal(err)
		}
		var rooms, even []float64
		for i, share := range got.Shares {
			rooms = append(rooms, float64(share.Cache)-float64(cases[i].prefixSize()))
			even = append(even, spare*float64(cases[i].Total()-cases[i].prefixSize())/float64(max(rest, 1)))
		}
		tracetest.Near(t, "disk used", rooms[0]+rooms[1]+rooms[2], min(spare, float64(rest)), 1e-9)
		tracetest.Near(t, "total", float64(got.Total), cost(rooms...), 1e-9)
		tracetest.Near(t, "proportional total", float64(got.Proportional), cost(even...), 1e-9)
		best := math.Inf(1)
		for a := range grid + 1 {
			for b := range grid + 1 - a {
				best = min(best, cost(spare*float64(a)/grid, spare*float64(b)/grid, spare*float64(grid-a-b)/grid))
			}
		}
		if float64(got.Total) > best+1e-6 || slices.Min(rooms) < 0 || t.Failed() {
			t.Fatalf("seed %d by %s: %v costs %v, but a search found %v", seed, by, rooms, got.Total, best)
		}
	}
}
