package explore

import (
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// Blame returns the passage that forces an analysis's rate, up to the end of
// the peak frame.
func Blame(t *trace.Trace, a *smoothing.Analysis) trace.Bin {
	first, end := a.PassageStart(), a.PeakFrame+1
	passage := trace.Bin{Start: t.Time(first), Duration: t.Time(end) - t.Time(first), First: first, Frames: end - first}
	for _, size := range t.Sizes[first:end] {
		passage.Size += size
	}
	return passage
}

// PeakSecond returns the second, starting at any frame, in which the most bits
// are due. It may reach past the end of the range.
func PeakSecond(t *trace.Trace, from, to int) trace.Bin {
	var peak trace.Bin
	var sum unit.Bits
	for first, end := from, from; end < to; first++ {
		for ; end < to && int64(t.Times[end]-t.Times[first]) < t.TicksPerSecond; end++ {
			sum += t.Sizes[end]
		}
		if sum > peak.Size || first == from {
			peak = trace.Bin{Start: t.Time(first), Duration: 1, First: first, Frames: end - first, Size: sum}
		}
		sum -= t.Sizes[first]
	}
	return peak
}
