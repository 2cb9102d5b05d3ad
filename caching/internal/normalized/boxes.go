package normalized

import (
	"cmp"
	"math"
	"slices"
)

// leafSize is the most candidates that a leaf holds.
const leafSize = 8

// A candidate is an uncached frame that has some bits.
type candidate struct {
	frame, instant int32
	size           int64
	inverse        float64 // 1/size
}

// An extent is the least rectangle of instants and sizes around some
// candidates. It is empty if first > last.
type extent struct {
	first, last       int32
	smallest, largest float64 // as inverses: smallest ≥ largest
}

var emptyExtent = extent{first: math.MaxInt32, last: -1, largest: math.Inf(1)}

func (c candidate) extent() extent { return extent{c.instant, c.instant, c.inverse, c.inverse} }

func (e extent) with(f extent) extent {
	return extent{min(e.first, f.first), max(e.last, f.last), max(e.smallest, f.smallest), min(e.largest, f.largest)}
}

// A box is a node of a k-d tree over the candidates, split by position and by
// size in turn. Box 1 is the root, and box i has children 2i and 2i+1.
type box struct {
	extent
	ceiling
}

type tree struct {
	boxes  []box
	leaves [][]candidate // of the boxes from len(leaves) on
	leafOf []int32       // by frame
}

// newTree takes the candidates in order of position.
func newTree(byPosition []candidate, frames int) *tree {
	count := 1
	for count*leafSize < len(byPosition) {
		count *= 2
	}
	t := &tree{boxes: make([]box, 2*count), leaves: make([][]candidate, count), leafOf: make([]int32, frames)}
	bySize := slices.Clone(byPosition)
	slices.SortFunc(bySize, func(a, b candidate) int {
		return cmp.Or(cmp.Compare(a.size, b.size), cmp.Compare(a.frame, b.frame))
	})
	t.split(1, byPosition, bySize, make([]candidate, 0, len(bySize)))
	for i := len(t.boxes) - 1; i > 0; i-- {
		t.fit(i)
	}
	return t
}

// split halves the same candidates, held in two orders, by the first order.
func (t *tree) split(i int, major, minor, scratch []candidate) {
	if t.isLeaf(i) {
		t.leaves[i-len(t.leaves)] = major
		for _, c := range major {
			t.leafOf[c.frame] = int32(i)
		}
		return
	}
	half := len(major) / 2
	for _, c := range major[:half] {
		t.leafOf[c.frame] = int32(i) // borrowed as a mark until the leaves are reached
	}
	low, high := minor[:0], scratch
	for _, c := range minor {
		if t.leafOf[c.frame] == int32(i) {
			low = append(low, c)
		} else {
			high = append(high, c)
		}
	}
	copy(minor[half:], high)
	t.split(2*i, minor[:half], major[:half], scratch)
	t.split(2*i+1, minor[half:], major[half:], scratch)
}

func (t *tree) isLeaf(i int) bool { return i >= len(t.leaves) }

func (t *tree) leaf(i int) []candidate { return t.leaves[i-len(t.leaves)] }

// fit shrinks box i to what it holds.
func (t *tree) fit(i int) {
	if !t.isLeaf(i) {
		t.boxes[i].extent = t.boxes[2*i].with(t.boxes[2*i+1].extent)
		return
	}
	e := emptyExtent
	for _, c := range t.leaf(i) {
		e = e.with(c.extent())
	}
	t.boxes[i].extent = e
}

func (t *tree) remove(frame int32) {
	i := int(t.leafOf[frame])
	t.leaves[i-len(t.leaves)] = slices.DeleteFunc(t.leaf(i), func(c candidate) bool { return c.frame == frame })
	for ; i > 0; i /= 2 {
		t.fit(i)
	}
}
