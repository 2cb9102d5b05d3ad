package caching

import (
	"context"
	"slices"
	"sort"

	"github.com/vbrtui/vbrtui/trace/unit"
)

// chooseStaging holds what each frame has above the lowest cut-off, in whole
// bits, that fits.
func chooseStaging(_ context.Context, p *Planner, _ *optimum, room unit.Bits) []Pick {
	// With the n largest frames cut down to the next one's size the cost passes
	// room, so the cut-off lies between those two sizes.
	sums := p.largestFirst()
	n := 1 + sort.Search(len(sums)-2, func(i int) bool { return stagedTo(sums, i+1) > int64(room) })
	cutOff := (max(sums[n]-int64(room), 0) + int64(n) - 1) / int64(n)

	var picks []Pick
	for k := range p.trace.Len() {
		if above := p.size(k) - cutOff; above > 0 {
			picks = append(picks, Pick{Frame: k, Held: unit.Bits(above)})
		}
	}
	return picks
}

// sumLargestFirst returns the running sums of the uncached sizes in falling
// order, from 0.
func (p *Planner) sumLargestFirst() []int64 {
	sums := make([]int64, p.trace.Len()+1)
	for k := range p.trace.Len() {
		sums[k+1] = p.size(k)
	}
	slices.Sort(sums[1:])
	slices.Reverse(sums[1:])
	for k := range p.trace.Len() {
		sums[k+1] += sums[k]
	}
	return sums
}

// stagedTo returns the cost of cutting the n largest frames down to the size of
// the next, or to nothing if there is no next.
func stagedTo(sums []int64, n int) int64 {
	if n+1 == len(sums) {
		return sums[n]
	}
	return sums[n] - int64(n)*(sums[n+1]-sums[n])
}
