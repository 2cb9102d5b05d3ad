package explore

import "github.com/vbrtui/vbrtui/trace"

// MergeCount returns how many bins to [Merge] into one, so that they fit a
// number of columns: a round count of seconds, or 1 if two to a column will do.
func MergeCount(bins, columns int) int {
	const minute = 60
	if bins <= 2*columns {
		return 1
	}
	for _, n := range []int{3, 5, 10, 15, 20, 30} {
		if bins <= n*columns {
			return n
		}
	}
	return minute * ((bins-1)/(minute*columns) + 1)
}

// Pooled returns the histogram with no regard to type.
func (h Histogram) Pooled() Histogram {
	totals := make([]int, h.Classes)
	for class := range totals {
		totals[class] = h.Total(class)
	}
	h.Types, h.Counts = []trace.FrameType{trace.TypeUnknown}, [][]int{totals}
	return h
}
