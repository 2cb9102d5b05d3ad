package policy

import "github.com/vbrtui/vbrtui/internal/large"

// A queue is an ordered set of numbers below some limit, oldest first. It is a
// ring of links held in one slice, in which item i has place i+1.
type queue struct{ links []links }

type links struct{ older, newer int32 }

func newQueue(limit int) queue { return queue{large.Slice[links](limit + 1)} }

func (q *queue) empty() bool   { return q.links[0].newer == 0 }
func (q *queue) oldest() int32 { return q.links[0].newer - 1 }

// after returns the item that is next newer than one, or -1.
func (q *queue) after(item int32) int32 { return q.links[item+1].newer - 1 }

func (q *queue) has(item int32) bool {
	return q.links[item+1] != links{} || q.oldest() == item
}

// push adds an item, or moves it, to the newest end.
func (q *queue) push(item int32) {
	q.remove(item)
	q.append(item)
}

// append adds an item that is known to be absent.
func (q *queue) append(item int32) {
	place, newest := item+1, q.links[0].older
	q.links[place] = links{older: newest}
	q.links[newest].newer, q.links[0].older = place, place
}

func (q *queue) remove(item int32) {
	if q.has(item) {
		l := q.links[item+1]
		q.links[l.older].newer, q.links[l.newer].older = l.newer, l.older
		q.links[item+1] = links{}
	}
}

func (q *queue) pop() int32 {
	item := q.oldest()
	q.remove(item)
	return item
}
