package cdn

import "container/heap"

// takeBack has the viewer who holds most bandwidth give up its top layer (the
// paper's section 2.4). It reports whether anyone had more than the base.
func (m *simulation) takeBack() bool {
	if len(m.richest) == 0 {
		return false
	}
	v := m.richest[0]
	m.cutTo(v, v.layers-1)
	m.tally.downgrades++
	if v.state == admitted {
		m.awaitPieces(v) // it may have been waiting for that layer alone
	}
	return true
}

// rerank keeps a viewer's place among the richest true to what it holds.
func (m *simulation) rerank(v *viewer) {
	switch {
	case !m.reallocate:
	case v.layers > 1 && v.rank < 0:
		heap.Push(&m.richest, v)
	case v.layers > 1:
		heap.Fix(&m.richest, v.rank)
	case v.rank >= 0:
		heap.Remove(&m.richest, v.rank)
	}
}

// byHolding is a heap of the viewers who have more than the base layer: most
// bandwidth first, and among equals the first admitted, who has least to lose.
type byHolding []*viewer

func (h byHolding) Len() int { return len(h) }

func (h byHolding) Less(i, j int) bool {
	a, b := h[i].video.layers[h[i].layers].rate, h[j].video.layers[h[j].layers].rate
	return a > b || a == b && h[i].admission < h[j].admission
}

func (h byHolding) Swap(i, j int) {
	h[i], h[j] = h[j], h[i]
	h[i].rank, h[j].rank = i, j
}

func (h *byHolding) Push(x any) {
	v := x.(*viewer)
	v.rank = len(*h)
	*h = append(*h, v)
}

func (h *byHolding) Pop() any {
	last := len(*h) - 1
	v := (*h)[last]
	v.rank, *h = -1, (*h)[:last]
	return v
}
