package sim

import (
	"math"
	"math/rand/v2"
	"sort"
)

// Stream returns one of a seed's independent streams of random numbers. With a
// stream for each purpose, drawing more for one does not disturb the others.
func Stream(seed, stream uint64) *rand.Rand {
	// Neighbouring seeds and streams are the rule, so spread them first.
	high := scramble(seed)
	return rand.New(rand.NewPCG(high, scramble(high+scramble(stream))))
}

// scramble is one step of SplitMix64.
func scramble(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// A Choice draws one of n items, numbered from 0, each with its own weight.
type Choice struct{ cumulative []float64 }

// Weighted returns a choice in proportion to weights, which must not be
// negative and must not all be zero.
func Weighted(weights []float64) Choice {
	c := Choice{make([]float64, len(weights))}
	sum := 0.0
	for i, w := range weights {
		sum += w
		c.cumulative[i] = sum
	}
	for i := range c.cumulative {
		c.cumulative[i] /= sum
	}
	return c
}

// Zipf returns a choice among n items in which item i has weight
// 1/(i+1)^exponent. Unlike rand.Zipf it takes exponents of 1 and below, which
// is where the popularity of videos lies.
func Zipf(n int, exponent float64) Choice {
	weights := make([]float64, n)
	for i := range weights {
		weights[i] = math.Pow(float64(i+1), -exponent)
	}
	return Weighted(weights)
}

// Draw returns an item, using one number of rng.
func (c Choice) Draw(rng *rand.Rand) int {
	u := rng.Float64()
	return sort.Search(len(c.cumulative)-1, func(i int) bool { return u < c.cumulative[i] })
}
