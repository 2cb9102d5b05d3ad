// Package normalized yields Oh and Song's caching order without trying every
// frame at every step.
//
// A step is two branch-and-bound searches over a tree of candidates: one for the
// greatest B_norm, and one for the steepest frame that ties with it. Bounds
// come from a handful of witness instants, and each frame that is worked out in
// full adds the witnesses that rule out its like. docs/algorithms.md has the
// argument.
package normalized

import (
	"math"

	"github.com/vbrtui/vbrtui/caching/internal/ledger"
)

const (
	tie = 1e-6 // candidates this near the greatest B_norm are tied

	// rounding is how much better a box must promise to be opened. Without it,
	// thousands of equal candidates would be tried for a last digit.
	rounding = 1e-12
)

// An Order picks frames one at a time.
type Order struct {
	witnesses
	tree *tree

	// The state of the current step.
	peakFrame, peakInstant int32
	greatest               float64
	best                   candidate
	bestSlope              float64 // no higher than best's
}

// New returns the order for a stream that has passed cbr.CheckStart.
func New(sent, due []int64) *Order {
	o := &Order{witnesses: witnesses{stream: ledger.New(sent, due)}}
	candidates := make([]candidate, 0, len(due))
	for k := range due {
		if size := sent[k+1] - sent[k]; size > 0 {
			candidates = append(candidates, candidate{int32(k), int32(o.stream.Instant(k)), size, 1 / float64(size)})
		}
	}
	o.tree = newTree(candidates, len(due))
	for i := len(o.tree.boxes) - 1; i > 0; i-- {
		o.survey(i)
	}
	return o
}

// Next caches one more frame and returns it. Some frame must still have bits.
func (o *Order) Next() int {
	peak := o.restart()
	o.peakInstant, o.peakFrame = int32(peak), int32(o.stream.PeakFrame(peak))

	o.greatest = math.Inf(-1)
	o.seekGreatest(1)
	o.breakTie()

	o.tree.remove(o.best.frame)
	o.stream.Take(int(o.best.frame), o.best.size)
	return int(o.best.frame)
}

// promise bounds the B_norm of the candidates in box i up to the peak.
func (o *Order) promise(i int) float64 {
	e := o.tree.boxes[i].extent
	if e.first > o.peakInstant {
		return math.Inf(-1)
	}
	e.last = min(e.last, o.peakInstant)
	return o.bound(e)
}

// seekGreatest raises o.greatest to the greatest B_norm in box i.
func (o *Order) seekGreatest(i int) {
	if o.tree.isLeaf(i) {
		for _, c := range o.tree.leaf(i) {
			if c.frame <= o.peakFrame && o.bound(c.extent()) > o.greatest+rounding {
				if gain := o.exact(c); gain > o.greatest {
					o.best, o.greatest = c, gain
				}
			}
		}
		return
	}
	first, second := 2*i, 2*i+1
	firstPromise, secondPromise := o.promise(first), o.promise(second)
	if secondPromise > firstPromise {
		first, second, firstPromise, secondPromise = second, first, secondPromise, firstPromise
	}
	if firstPromise <= o.greatest+rounding {
		return
	}
	known := len(o.rates) + len(o.fills)
	o.seekGreatest(first)
	if secondPromise > o.greatest+rounding && len(o.rates)+len(o.fills) > known {
		secondPromise = o.promise(second)
	}
	if secondPromise > o.greatest+rounding {
		o.seekGreatest(second)
	}
}
