package explore

import (
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A Passage is the frames that are due within a stretch of time.
type Passage struct {
	trace.Bin
	Number   int     // of its first frame, in the whole file
	OverMean float64 // its rate as a multiple of the range's mean rate
}

// instant is far below any frame interval, and far above the rounding of a
// frame's time: times closer than this are the same.
const instant unit.Seconds = 1e-7

// Busiest returns up to n passages of the given length that do not overlap:
// the one with the most data, then the one with the most of those left, and so
// on. A passage may start at any frame and lies wholly within the range; a
// range shorter than the length is one passage.
func Busiest(t *trace.Trace, from, to int, length unit.Seconds, n int) []Passage {
	if from >= to {
		return nil
	}
	length = min(length, t.Time(to)-t.Time(from))
	if length <= instant {
		return nil
	}
	sizes := windowSizes(t, from, to, length)
	mean := t.Stats(from, to).MeanRate
	var passages []Passage
	for len(passages) < n {
		best := 0
		for i, size := range sizes {
			if size > sizes[best] {
				best = i
			}
		}
		if sizes[best] <= 0 {
			break
		}
		p := Passage{Bin: trace.Bin{Start: t.Time(from + best), Duration: length, First: from + best, Size: sizes[best]}}
		for k := p.First; k < to && within(t, p.First, k, length); k++ {
			p.Frames++
		}
		p.Number, p.OverMean = t.Number(p.First), float64(p.Rate()/mean)
		passages = append(passages, p)

		clear(sizes[best:min(best+p.Frames, len(sizes))])
		for i := best - 1; i >= 0 && within(t, from+i, p.First, length); i-- {
			sizes[i] = 0
		}
	}
	return passages
}

// within reports whether frame k is due less than length after frame first.
func within(t *trace.Trace, first, k int, length unit.Seconds) bool {
	return float64(t.Times[k]-t.Times[first]) < float64(length-instant)*float64(t.TicksPerSecond)
}

// windowSizes returns the size of the passage that starts at each frame, as
// far as such passages fit in the range.
func windowSizes(t *trace.Trace, from, to int, length unit.Seconds) []unit.Bits {
	lastStart := t.Time(to) - length + instant
	sizes := make([]unit.Bits, 0, to-from)
	var sum unit.Bits
	for first, end := from, from; first < to && t.Time(first) <= lastStart; first++ {
		for ; end < to && within(t, first, end, length); end++ {
			sum += t.Sizes[end]
		}
		sizes = append(sizes, sum)
		sum -= t.Sizes[first]
	}
	return sizes
}
