package sim

import "cmp"

// A Queue hands out events in order of time, and those of one time in the
// order in which they were pushed. The zero value is an empty queue.
//
// It is a binary heap of values: container/heap would allocate for each event.
type Queue[T cmp.Ordered, E any] struct {
	heap   []entry[T, E]
	pushed uint64
}

type entry[T cmp.Ordered, E any] struct {
	at    T
	order uint64
	event E
}

func (a *entry[T, E]) before(b *entry[T, E]) bool {
	return a.at < b.at || a.at == b.at && a.order < b.order
}

// Len returns the number of events in the queue.
func (q *Queue[T, E]) Len() int { return len(q.heap) }

// Push adds an event.
func (q *Queue[T, E]) Push(at T, event E) {
	e := entry[T, E]{at, q.pushed, event}
	q.pushed++
	i := len(q.heap)
	q.heap = append(q.heap, e)
	for i > 0 && e.before(&q.heap[(i-1)/2]) {
		q.heap[i] = q.heap[(i-1)/2]
		i = (i - 1) / 2
	}
	q.heap[i] = e
}

// Peek returns the first event of a queue that is not empty.
func (q *Queue[T, E]) Peek() (at T, event E) { return q.heap[0].at, q.heap[0].event }

// Pop removes and returns the first event of a queue that is not empty.
func (q *Queue[T, E]) Pop() (at T, event E) {
	at, event = q.Peek()
	n := len(q.heap) - 1
	last := q.heap[n]
	q.heap[n] = entry[T, E]{}
	q.heap = q.heap[:n]
	if n == 0 {
		return at, event
	}
	i := 0
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && q.heap[child+1].before(&q.heap[child]) {
			child++
		}
		if !q.heap[child].before(&last) {
			break
		}
		q.heap[i] = q.heap[child]
		i = child
	}
	q.heap[i] = last
	return at, event
}
