package explore

import (
	"slices"

	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A Histogram counts frames by size. Class i holds the sizes from i·Width up
// to, but not including, (i+1)·Width.
type Histogram struct {
	Width   unit.Bits // 1, 2 or 5 times a power of ten bytes
	Classes int
	Types   []trace.FrameType // as [Types] gives them
	Counts  [][]int           // by type, then by class
}

// Sizes returns the finest histogram that has at most the given number of
// classes. The last class holds the largest frame.
func Sizes(t *trace.Trace, from, to, classes int) Histogram {
	if from >= to {
		return Histogram{Width: unit.Byte}
	}
	largest := slices.Max(t.Sizes[from:to])
	h := Histogram{Width: roundWidthAbove(largest / unit.Bits(max(classes, 1))), Types: Types(t, from, to)}
	h.Classes = int(largest/h.Width) + 1
	var counts [256][]int
	for _, kind := range h.Types {
		counts[kind] = make([]int, h.Classes)
		h.Counts = append(h.Counts, counts[kind])
	}
	for k := from; k < to; k++ {
		counts[t.Types[k]][t.Sizes[k]/h.Width]++
	}
	return h
}

func roundWidthAbove(size unit.Bits) unit.Bits {
	for decade := unit.Byte; ; decade *= 10 {
		for _, step := range []unit.Bits{1, 2, 5} {
			if step*decade > size {
				return step * decade
			}
		}
	}
}

// Total returns how many frames of all types are in a class.
func (h Histogram) Total(class int) int {
	total := 0
	for _, counts := range h.Counts {
		total += counts[class]
	}
	return total
}
