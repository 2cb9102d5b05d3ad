package policy

import (
	"math"
	"slices"
	"time"
)

// A heat is the popularity of each of a number of items: a sum in which every
// use counts half as much after each half-life. Rather than shrink old uses it
// magnifies new ones, and keeps logarithms, so that an item's level changes only
// when it is used and can serve as its key in a ranking.
type heat struct {
	levels   []float64
	lifetime float64 // seconds in which a use fades by a factor of e
}

func newHeat(items int, halfLife time.Duration) heat {
	return heat{slices.Repeat([]float64{math.Inf(-1)}, items), halfLife.Seconds() / math.Ln2}
}

// add counts a use of some weight above zero.
func (h *heat) add(item int32, now time.Duration, weight float64) {
	old, fresh := h.levels[item], h.level(now, weight)
	h.levels[item] = max(old, fresh) + math.Log1p(math.Exp(-math.Abs(old-fresh)))
}

// level returns that of an item whose only use is now.
func (h *heat) level(now time.Duration, weight float64) float64 {
	return now.Seconds()/h.lifetime + math.Log(weight)
}

// per returns a key that ranks items by heat for each unit of some cost.
func (h *heat) per(item int32, cost float64) float64 { return h.levels[item] - math.Log(cost) }
