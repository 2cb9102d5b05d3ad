package gop

import (
	"math"
	"slices"

	"github.com/vbrtui/vbrtui/trace/unit"
)

const (
	shortest     = 4
	longest      = 300
	fewestGroups = 4
	window       = 12 * longest // the frames in which the period is sought
)

// Infer returns the pattern that the sizes repeat, starting with its I frame,
// and the first frame at which it starts. Without a steady period there is none.
func Infer(sizes []unit.Bits) (pattern []byte, first int) {
	// The middle is the least likely to be titles or credits.
	start := max(0, (len(sizes)-window)/2)
	logs := make([]float64, min(window, len(sizes)))
	for k := range logs {
		logs[k] = math.Log(float64(sizes[start+k]) + 1)
	}
	// Divisors of the true period stand out too, but its multiples do not.
	var group []float64
	for period := shortest; period <= min(longest, len(logs)/fewestGroups); period += max(1, len(group)) {
		means := fold(logs, period)
		if peak, ok := standsOut(logs, means); ok {
			group, first = slices.Concat(means[peak:], means[:peak]), (start+peak)%period
		}
	}
	if group == nil || !leadsThroughout(sizes, first, len(group)) {
		return nil, 0
	}
	return label(group), first
}

// fold returns the mean at each place in the period.
func fold(logs []float64, period int) []float64 {
	means := make([]float64, period)
	groups := len(logs) / period
	for g := range groups {
		for place, v := range logs[g*period:][:period] {
			means[place] += v
		}
	}
	for place := range means {
		means[place] /= float64(groups)
	}
	return means
}

// standsOut returns the place with the largest frames, and whether it leads
// the runner-up by a margin that is neither small nor chance.
func standsOut(logs, means []float64) (peak int, ok bool) {
	const leastLead, leastT = 0.1, 4.5
	peak = slices.Index(means, slices.Max(means))
	second := (peak + 1) % len(means)
	for place, mean := range means {
		if place != peak && mean > means[second] {
			second = place
		}
	}
	lead, groups := means[peak]-means[second], len(logs)/len(means)
	var squares float64
	for g := range groups {
		d := logs[g*len(means)+peak] - logs[g*len(means)+second] - lead
		squares += d * d
	}
	return peak, lead > leastLead && lead > leastT*math.Sqrt(squares/float64(groups*(groups-1)))
}

// leadsThroughout reports whether most groups of the whole trace begin with
// their largest frame. They do not if scene cuts move the I frames about.
func leadsThroughout(sizes []unit.Bits, first, period int) bool {
	groups, led := 0, 0
	for k := first; k+period <= len(sizes); k += period {
		if groups++; sizes[k] > slices.Max(sizes[k+1:k+period]) {
			led++
		}
	}
	return led*3 >= groups*2
}

// label names the places of a group that starts with its I frame. The others
// are P, unless they fall into large ones at even steps and small ones between.
func label(means []float64) []byte {
	const leastGap = 0.15
	sorted := slices.Sorted(slices.Values(means[1:]))
	gap, cut := 0.0, 0.0
	for k := len(sorted) / 2; k < len(sorted); k++ {
		if d := sorted[k] - sorted[k-1]; d > gap {
			gap, cut = d, sorted[k]
		}
	}
	pattern := slices.Repeat([]byte{'P'}, len(means))
	pattern[0] = 'I'
	var large []int
	for place := 1; place < len(means); place++ {
		if means[place] >= cut {
			large = append(large, place)
		}
	}
	if gap < leastGap || !evenlySpread(large, len(means)) {
		return pattern
	}
	for place := 1; place < len(means); place++ {
		if means[place] < cut {
			pattern[place] = 'B'
		}
	}
	return pattern
}

func evenlySpread(places []int, period int) bool {
	const longestRun = 8
	step := places[0]
	if len(places) > 1 {
		step = places[1] - places[0]
	}
	for k := 1; k < len(places); k++ {
		if places[k]-places[k-1] != step {
			return false
		}
	}
	return step > 1 && step <= longestRun && places[0] <= step+1 && period-places[len(places)-1] <= 2*step
}
