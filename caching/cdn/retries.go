package cdn

import "time"

type retry struct {
	at     time.Duration
	viewer int32
}

// A retryQueue is a ring with a place for each viewer. In overload most events
// are retries; since all have the same delay, first in, first out keeps them in
// order at a fraction of a heap's cost.
type retryQueue struct {
	ring       []retry
	first, len int
}

func (q *retryQueue) push(r retry) {
	last := q.first + q.len
	if last >= len(q.ring) {
		last -= len(q.ring)
	}
	q.ring[last] = r
	q.len++
}

// popBefore removes the first retry if it is due before a time.
func (q *retryQueue) popBefore(limit time.Duration) (retry, bool) {
	r := q.ring[q.first]
	if q.len == 0 || r.at >= limit {
		return retry{}, false
	}
	if q.first++; q.first == len(q.ring) {
		q.first = 0
	}
	q.len--
	return r, true
}
