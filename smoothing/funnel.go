package smoothing

import "github.com/vbrtui/vbrtui/internal/wide"

// A point is so many bits sent by some time.
type point struct{ ticks, bits int64 }

// above reports whether c lies strictly above the line from a through b.
func above(a, b, c point) bool {
	return wide.Mul(b.bits-a.bits, c.ticks-a.ticks).Less(wide.Mul(c.bits-a.bits, b.ticks-a.ticks))
}

// below reports whether c lies strictly below the line from a through b.
func below(a, b, c point) bool { return above(a, c, b) }

// A funnel finds the shortest path from the origin through a row of gates.
// Past the last corner that is certain, it keeps the taut strings to the
// bottom and to the top of the latest gate. A point joins a string once and
// leaves it once, which makes the time linear.
type funnel struct {
	corners        []point
	floor, ceiling []point // each starts at the last corner
}

func newFunnel() *funnel {
	return &funnel{corners: []point{{}}, floor: []point{{}}, ceiling: []point{{}}}
}

// pass takes the path through a gate, which must be later than all before it.
func (f *funnel) pass(bottom, top point) {
	f.floor, f.ceiling = f.pull(f.floor, f.ceiling, bottom, above, below)
	f.ceiling, f.floor = f.pull(f.ceiling, f.floor, top, below, above)
}

// pull draws one string to p. If that takes it across the other string, the
// points that it wraps around become corners.
func (f *funnel) pull(own, other []point, p point, inward, outward func(a, b, c point) bool) (_, _ []point) {
	for len(own) > 1 && !outward(own[len(own)-2], own[len(own)-1], p) {
		own = own[:len(own)-1]
	}
	if len(own) == 1 {
		for len(other) > 1 && inward(other[0], other[1], p) {
			other = other[1:]
			f.corners = append(f.corners, other[0])
		}
		own[0] = other[0]
	}
	return append(own, p), other
}

// finish returns the path's corners, both ends included. The last gate must
// have been a single point.
func (f *funnel) finish() []point { return append(f.corners, f.floor[1:]...) }
