// Package bandwidth works out the rates that an HLS playlist and a DASH MPD
// must declare. It serves both a video that is yet to be cut and a finished
// package, so it takes only running sums of bits and times.
//
// Each figure is the steepest of some quadratic number of slopes. A pass finds,
// in linear time, the one that is furthest above the rate so far and takes its
// rate, which converges like Newton's method.
package bandwidth

import "github.com/vbrtui/vbrtui/trace/unit"

// A Run is the segments from From up to, but not including, To.
type Run struct {
	From, To int
	Rate     unit.Rate
}

// HLSPeak returns the run with the highest rate among those that last from 0.5
// to 1.5 times target (RFC 8216, section 4.1), or false if none does. Segment i
// lasts from edges[i] to edges[i+1], and has sent[i+1] − sent[i] bits.
func HLSPeak(sent []int64, edges []unit.Seconds, target unit.Seconds) (peak Run, found bool) {
	const rounding = 1e-9 // a run that is exactly at a limit counts
	shortest, longest := max(0.5*target-rounding, rounding), 1.5*target+rounding
	excess := func(from, to int) float64 {
		return float64(sent[to]-sent[from]) - float64(peak.Rate)*float64(edges[to]-edges[from])
	}
	queue := make([]int, 0, len(edges))
	for {
		var best Run
		// Where a run that ends at to may start, the best place first.
		starts, next := queue, 0
		for to := range edges {
			for ; edges[to]-edges[next] >= shortest; next++ {
				for len(starts) > 0 && excess(starts[len(starts)-1], next) < 0 {
					starts = starts[:len(starts)-1]
				}
				starts = append(starts, next)
			}
			for len(starts) > 0 && edges[to]-edges[starts[0]] > longest {
				starts = starts[1:]
			}
			if len(starts) > 0 && (best.To == 0 || excess(starts[0], to) > excess(best.From, best.To)) {
				best.From, best.To = starts[0], to
			}
		}
		if best.To == 0 {
			return Run{}, false
		}
		best.Rate = unit.Rate(float64(sent[best.To]-sent[best.From]) / float64(edges[best.To]-edges[best.From]))
		if found && best.Rate <= peak.Rate {
			return peak, true
		}
		peak, found = best, true
	}
}
