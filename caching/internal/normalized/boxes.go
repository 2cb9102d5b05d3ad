package normalized

import (
	"math"
	"slices"

	"github.com/vbrtui/vbrtui/internal/large"
)

const (
	leafSize = 16 // the most candidates that a leaf holds

	// sizeEvery is how often a box is split by size and not by position. Slopes
	// follow position, so boxes that are narrow in it are the easiest to rule out.
	sizeEvery = 3
)

// A candidate is an uncached frame that has some bits.
type candidate struct {
	frame, instant int32
	size           int64
}

// An extent is the least rectangle of instants and sizes around some
// candidates. It is empty if first > last.
type extent struct {
	first, last       int32
	smallest, largest float64 // as inverses: smallest ≥ largest
}

var emptyExtent = extent{first: math.MaxInt32, last: -1, largest: math.Inf(1)}

func (c candidate) extent() extent {
	inverse := 1 / float64(c.size)
	return extent{c.instant, c.instant, inverse, inverse}
}

func (e extent) with(f extent) extent {
	return extent{min(e.first, f.first), max(e.last, f.last), max(e.smallest, f.smallest), min(e.largest, f.largest)}
}

// A box is a node of a k-d tree over the candidates' positions and sizes.
type box struct {
	extent
	ceiling
	parent int32
	start  int32 // its first candidate; or its first child, which the second follows
	count  int32 // of candidates in a leaf; -1 for a box with children
}

func (b *box) isLeaf() bool { return b.count >= 0 }

// root is the box that holds all. A box comes before its children.
const root = 0

type tree struct {
	boxes      []box
	candidates []candidate // leaf by leaf, each in order of position
	leafOf     []int32     // by frame
}

// newTree keeps the candidates, which come in order of position.
func newTree(candidates []candidate, frames int) *tree {
	t := &tree{boxes: large.Slice[box](4*len(candidates)/leafSize + 1)[:1], candidates: candidates, leafOf: make([]int32, frames)}
	t.split(root, 1, 0, len(candidates), new([]candidate))
	return t
}

// split shares candidates [from, to) out under box i.
func (t *tree) split(i int32, depth, from, to int, scratch *[]candidate) {
	if to-from <= leafSize {
		t.boxes[i].start, t.boxes[i].count = int32(from), int32(to-from)
		for _, c := range t.leaf(i) {
			t.leafOf[c.frame] = i
		}
		t.fit(i)
		return
	}
	middle := (from + to) / 2
	if depth%sizeEvery == 0 {
		if small := smallFirst(t.candidates[from:to], scratch); small > 0 {
			middle = from + small
		}
	}
	child := int32(len(t.boxes))
	t.boxes[i].start, t.boxes[i].count = child, -1
	t.boxes = append(t.boxes, box{parent: i}, box{parent: i})
	t.split(child, depth+1, from, middle, scratch)
	t.split(child+1, depth+1, middle, to, scratch)
	t.fit(i)
}

// smallFirst moves about the smaller half of the candidates to the front, keeping
// the order within each half, and returns how many that is. Equal sizes stay
// together, so it is 0 if all are equal.
func smallFirst(candidates []candidate, scratch *[]candidate) int {
	var sample [15]int64
	for n := range sample {
		sample[n] = candidates[n*len(candidates)/len(sample)].size
	}
	slices.Sort(sample[:])
	limit, below, above := sample[len(sample)/2], 0, 0
	for _, c := range candidates {
		if c.size < limit {
			below++
		} else if c.size > limit {
			above++
		}
	}
	if above > below {
		limit++
	}
	small, large := candidates[:0], (*scratch)[:0]
	for _, c := range candidates {
		if c.size < limit {
			small = append(small, c)
		} else {
			large = append(large, c)
		}
	}
	copy(candidates[len(small):], large)
	*scratch = large
	return len(small)
}

func (t *tree) leaf(i int32) []candidate {
	b := &t.boxes[i]
	return t.candidates[b.start : b.start+b.count]
}

// fit shrinks box i to what it holds, and reports whether that changed it.
func (t *tree) fit(i int32) bool {
	b, e := &t.boxes[i], emptyExtent
	if b.isLeaf() {
		for _, c := range t.leaf(i) {
			e = e.with(c.extent())
		}
	} else {
		e = t.boxes[b.start].with(t.boxes[b.start+1].extent)
	}
	changed := e != b.extent
	b.extent = e
	return changed
}

func (t *tree) remove(frame int32) {
	i := t.leafOf[frame]
	t.boxes[i].count = int32(len(slices.DeleteFunc(t.leaf(i), func(c candidate) bool { return c.frame == frame })))
	for t.fit(i) && i != root {
		i = t.boxes[i].parent
	}
}
