package ledger

import "github.com/vbrtui/vbrtui/internal/wide"

// A hull is the upper convex hull of points (x[i], y(i)) with increasing x,
// kept as a binary tree over i. A node stores only its bridge, the edge that
// joins its halves' hulls. Moving all points from some i on by one amount
// keeps every bridge but those of the nodes that straddle i.
type hull struct {
	x     []int64
	sums  *Sums
	shift int   // y(i) is sum i+shift,
	sign  int64 // times this: -1 turns a lower hull into an upper one

	bridges []bridge // that of the node over [lo, hi) is at (lo+hi)/2
}

type bridge struct {
	left, right int32
	dx, dy      int64
}

func newHull(x []int64, sums *Sums, shift int, sign int64) *hull {
	h := &hull{x: x, sums: sums, shift: shift, sign: sign, bridges: make([]bridge, len(x))}
	h.build(0, len(x))
	return h
}

func (h *hull) y(i int) int64 { return h.sign * h.sums.At(i+h.shift) }

func (h *hull) build(lo, hi int) {
	if mid := (lo + hi) / 2; hi-lo > 1 {
		h.build(lo, mid)
		h.build(mid, hi)
		h.join(lo, hi, mid-1)
	}
}

// moved repairs the tree over [lo, hi) after the sums behind the points from
// first on were lowered.
func (h *hull) moved(lo, hi, first int) {
	if first <= lo || first >= hi {
		return
	}
	mid := (lo + hi) / 2
	if first < mid {
		h.moved(lo, mid, first)
	} else {
		h.moved(mid, hi, first)
	}
	// A bridge stands if, seen from its ends, the other points only sank.
	b := h.bridges[mid]
	if h.sign > 0 && int(b.right) >= first || h.sign < 0 && int(b.left) < first {
		h.join(lo, hi, int(b.left))
	}
}

// join finds the bridge of [lo, hi) by taking tangents back and forth, from a
// guess at its left end. The old end is usually right at the first try.
func (h *hull) join(lo, hi, left int) {
	mid := (lo + hi) / 2
	for {
		x, y := h.x[left], h.y(left)
		right := h.descend(mid, hi, probe{x: x, y: y})
		rightX, rightY := h.x[right], h.y(right)
		tangent := h.tangentFromRight(lo, mid, rightX, rightY)
		if tangent == left {
			h.bridges[mid] = bridge{int32(left), int32(right), rightX - x, rightY - y}
			return
		}
		left = tangent
	}
}

// under reports whether the line through point i with direction (dx, dy)
// passes strictly under (x, y).
func (h *hull) under(i int, dx, dy, x, y int64) bool {
	return wide.Mul(dy, x-h.x[i]).Less(wide.Mul(y-h.y(i), dx))
}

func (h *hull) tangentFromRight(lo, hi int, x, y int64) int {
	for hi-lo > 1 {
		mid := (lo + hi) / 2
		if b := &h.bridges[mid]; h.under(int(b.left), b.dx, b.dy, x, y) {
			hi = mid
		} else {
			lo = mid
		}
	}
	return lo
}

// A probe asks for the point with the greatest slope as seen from (x, y), which
// is to the left of all points; or, if it is a direction, for the point that
// stands highest above a line of slope y/x. Among equals it takes the first.
type probe struct {
	x, y      int64
	direction bool
}

// gains reports whether p likes the point at (dx, dy) from point i better than i.
func (h *hull) gains(p probe, i int, dx, dy int64) bool {
	if p.direction {
		return wide.Mul(p.y, dx).Less(wide.Mul(dy, p.x))
	}
	return h.under(i, dx, dy, p.x, p.y)
}

// descend answers p for the whole node over [lo, hi).
func (h *hull) descend(lo, hi int, p probe) int {
	for hi-lo > 1 {
		mid := (lo + hi) / 2
		if b := &h.bridges[mid]; h.gains(p, int(b.left), b.dx, b.dy) {
			lo = mid
		} else {
			hi = mid
		}
	}
	return lo
}

// best answers p for the points in [from, to), which must not be empty.
func (h *hull) best(from, to int, p probe) int { return h.search(0, len(h.x), from, to, p) }

func (h *hull) search(lo, hi, from, to int, p probe) int {
	for from > lo || to < hi {
		mid := (lo + hi) / 2
		if to <= mid {
			hi = mid
			continue
		}
		if from >= mid {
			lo = mid
			continue
		}
		// The half that the bridge favours wins outright if its end is in range.
		b := &h.bridges[mid]
		if rightward := h.gains(p, int(b.left), b.dx, b.dy); rightward && int(b.right) < to {
			lo = mid
			continue
		} else if !rightward && int(b.left) >= from {
			hi = mid
			continue
		}
		i, j := h.search(lo, mid, from, to, p), h.search(mid, hi, from, to, p)
		if h.gains(p, i, h.x[j]-h.x[i], h.y(j)-h.y(i)) {
			return j
		}
		return i
	}
	return h.descend(lo, hi, p)
}
