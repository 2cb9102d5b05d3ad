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
	"github.com/vbrtui/vbrtui/internal/large"
)

// tie is how near the greatest B_norm a candidate must be to tie with it.
const tie = 1e-6

// An Order picks frames one at a time.
type Order struct {
	witnesses
	tree *tree

	// The state of the current step.
	peakFrame, peakInstant int32
	leads                  []lead    // the most promising last
	suspects               []suspect // the steepest first
	greatest               float64
	best                   candidate
	bestSlope              float64 // no higher than best's
}

// New returns the order for a stream that has passed cbr.CheckStart.
func New(sent, due []int64) *Order {
	o := &Order{witnesses: witnesses{stream: ledger.New(sent, due)}}
	candidates := large.Slice[candidate](len(due))[:0]
	for k := range due {
		if size := sent[k+1] - sent[k]; size > 0 {
			candidates = append(candidates, candidate{int32(k), int32(o.stream.Instant(k)), size})
		}
	}
	o.tree = newTree(candidates, len(due))
	for i := len(o.tree.boxes) - 1; i >= root; i-- {
		o.survey(int32(i))
	}
	return o
}

// Next caches one more frame and returns it. Some frame must still have bits.
func (o *Order) Next() int {
	peak := o.restart()
	o.peakInstant, o.peakFrame = int32(peak), int32(o.stream.PeakFrame(peak))

	o.seekGreatest()
	o.breakTie()

	o.tree.remove(o.best.frame)
	o.stream.Take(int(o.best.frame), o.best.size)
	return int(o.best.frame)
}

// promise bounds the B_norm of the candidates in box i up to the peak.
func (o *Order) promise(i int32) float64 {
	e := o.tree.boxes[i].extent
	if e.first > o.peakInstant {
		return math.Inf(-1)
	}
	e.last = min(e.last, o.peakInstant)
	return o.bound(e)
}
