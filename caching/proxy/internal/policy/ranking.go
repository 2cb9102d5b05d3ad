package policy

import "slices"

// A ranking is a set of numbers, each with a key, that yields the least key
// first, and of equal keys the one that was set longest ago. It is a binary heap
// that knows where each item is. The zero value is empty.
type ranking struct {
	heap   []ranked
	places []int32 // by item: 1 + its index in heap, or 0
	clock  uint64
}

type ranked struct {
	key  float64
	set  uint64
	item int32
}

func (a *ranked) before(b *ranked) bool { return a.key < b.key || a.key == b.key && a.set < b.set }

func (r *ranking) empty() bool { return len(r.heap) == 0 }

func (r *ranking) least() (item int32, key float64) { return r.heap[0].item, r.heap[0].key }

func (r *ranking) has(item int32) bool { return int(item) < len(r.places) && r.places[item] > 0 }

func (r *ranking) key(item int32) float64 { return r.heap[r.places[item]-1].key }

// appendLeast appends up to n items, those with the least keys, in order.
func (r *ranking) appendLeast(items []int32, n int) []int32 {
	frontier := make([]int, min(1, len(r.heap)), 64) // places in the heap whose parents are taken
	for ; n > 0 && len(frontier) > 0; n-- {
		least := 0
		for i, place := range frontier {
			if r.heap[place].before(&r.heap[frontier[least]]) {
				least = i
			}
		}
		place := frontier[least]
		items, frontier = append(items, r.heap[place].item), slices.Delete(frontier, least, least+1)
		for child := 2*place + 1; child < min(2*place+3, len(r.heap)); child++ {
			frontier = append(frontier, child)
		}
	}
	return items
}

// set adds an item or changes its key.
func (r *ranking) set(item int32, key float64) {
	r.clock++
	r.put(ranked{key, r.clock, item})
}

// setIf sets an item that belongs in the ranking, and removes one that does not.
func (r *ranking) setIf(belongs bool, item int32, key float64) {
	if belongs {
		r.set(item, key)
	} else {
		r.remove(item)
	}
}

// setStack changes the keys of those that are present of some consecutive items,
// such as layers, so that none outlasts one below it. It lowers keys to suit.
func (r *ranking) setStack(first int32, keys []float64) {
	for i := 1; i < len(keys); i++ {
		keys[i] = min(keys[i], keys[i-1])
	}
	for i, key := range slices.Backward(keys) {
		if item := first + int32(i); r.has(item) {
			r.set(item, key)
		}
	}
}

// rekey changes the key of an item that is present, and not its place among equals.
func (r *ranking) rekey(item int32, key float64) {
	if r.has(item) {
		r.put(ranked{key, r.heap[r.places[item]-1].set, item})
	}
}

func (r *ranking) put(e ranked) {
	if missing := int(e.item) + 1 - len(r.places); missing > 0 {
		r.places = append(r.places, make([]int32, missing)...)
	}
	if r.places[e.item] == 0 {
		r.heap = append(r.heap, e)
		r.places[e.item] = int32(len(r.heap))
	}
	r.settle(int(r.places[e.item]-1), e)
}

func (r *ranking) remove(item int32) {
	if !r.has(item) {
		return
	}
	i, last := int(r.places[item]-1), r.heap[len(r.heap)-1]
	r.heap, r.places[item] = r.heap[:len(r.heap)-1], 0
	if i < len(r.heap) {
		r.settle(i, last)
	}
}

func (r *ranking) pop() ranked {
	e := r.heap[0]
	r.remove(e.item)
	return e
}

// settle moves e up or down from index i to where it belongs.
func (r *ranking) settle(i int, e ranked) {
	move := func(from int) {
		r.heap[i] = r.heap[from]
		r.places[r.heap[i].item], i = int32(i+1), from
	}
	for i > 0 && e.before(&r.heap[(i-1)/2]) {
		move((i - 1) / 2)
	}
	for child := 2*i + 1; child < len(r.heap); child = 2*i + 1 {
		if child+1 < len(r.heap) && r.heap[child+1].before(&r.heap[child]) {
			child++
		}
		if !r.heap[child].before(&e) {
			break
		}
		move(child)
	}
	r.heap[i], r.places[e.item] = e, int32(i+1)
}

// outbid removes and returns the least items, if those with keys below a bid
// are large enough together to meet a need. If not, it removes none.
func outbid[N ~int64](r *ranking, bid float64, need N, sizeOf func(int32) N) (losers []ranked, won bool) {
	for need > 0 && !r.empty() && r.heap[0].key < bid {
		losers = append(losers, r.pop())
		need -= sizeOf(losers[len(losers)-1].item)
	}
	if need > 0 {
		for _, e := range losers {
			r.put(e)
		}
		return nil, false
	}
	return losers, true
}
