package margin

import (
	"math"

	"github.com/vbrtui/vbrtui/caching/internal/ledger"
)

// An Order picks frames one at a time.
//
// Caching never shortens a margin, so the one last seen in a block of frames
// is a floor for it. A step rescans only the block with the lowest floor, until
// that block's floor holds.
type Order struct {
	stream

	// Both are binary trees over blocks, with the root at 1.
	leaves  int
	floors  []int64
	fullest []int // the frame at which the buffer is nearest to full, the last among equals
}

// NewOrder returns the order for a stream.
func NewOrder(sent, due []int64, link Link) *Order {
	o := &Order{stream: stream{link, ledger.NewSums(sent), due}, leaves: 1}
	for o.leaves*blockSize < len(due) {
		o.leaves *= 2
	}
	o.floors, o.fullest = make([]int64, 2*o.leaves), make([]int, 2*o.leaves)
	for i := 2*o.leaves - 1; i > 0; i-- {
		o.floors[i] = math.MinInt64
		o.refresh(i)
	}
	return o
}

// Next caches one more frame and returns it. Some frame must still have bits.
func (o *Order) Next() int {
	arrived := 0.0
	if worst := o.worst(); worst.full != neverFull {
		arrived = o.arrived(worst.full, worst.full)
	}
	frame := o.firstMissing(arrived)
	o.sent.Lower(frame+1, o.sent.At(frame+1)-o.sent.At(frame))
	for i := o.leaves + frame/blockSize; i > 0; i /= 2 {
		o.refresh(i)
	}
	return frame
}

// frames returns the range of frames under a leaf.
func (o *Order) frames(leaf int) (from, to int) {
	from = (leaf - o.leaves) * blockSize
	return from, min(from+blockSize, len(o.due))
}

// refresh works out fullest[i] again. Which of two frames is the fuller depends
// only on the frames between them.
func (o *Order) refresh(i int) {
	if i < o.leaves {
		o.fullest[i] = o.fuller(o.fullest[2*i], o.fullest[2*i+1])
		return
	}
	from, to := o.frames(i)
	full := min(from, len(o.due)-1)
	for k := from + 1; k < to; k++ {
		full = o.fuller(full, k)
	}
	o.fullest[i] = full
}

// worst returns the earliest smallest margin.
func (o *Order) worst() trough {
	for {
		i, full := 1, neverFull
		for i < o.leaves {
			if i *= 2; o.floors[i+1] < o.floors[i] {
				full = o.fuller(full, o.fullest[i])
				i++
			}
		}
		found := trough{Never, neverFull}
		if from, to := o.frames(i); from < to {
			found = o.scan(from, to, full)
		}
		if found.margin <= o.floors[i] {
			return found
		}
		for o.floors[i] = found.margin; i > 1; i /= 2 {
			o.floors[i/2] = min(o.floors[i], o.floors[i^1])
		}
	}
}
