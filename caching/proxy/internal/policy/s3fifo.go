package policy

import (
	"github.com/vbrtui/vbrtui/caching/proxy/internal/engine"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// s3fifo puts newcomers on trial in a small queue. Those that are hit twice move
// to the main queue, where each hit buys another round. The rest are evicted but
// remembered as ghosts, and a ghost that returns skips the trial.
type s3fifo struct {
	plain
	*engine.Proxy
	small, main, ghosts sizedQueue
	mainShare           unit.Bits // of the capacity; ghosts may add up to as much
	hits                []uint8
}

const hitsToPromote, mostHits = 2, 3

// A sizedQueue knows how large its items are together.
type sizedQueue struct {
	queue
	sizes []unit.Bits
	total unit.Bits
}

func (q *sizedQueue) add(s engine.Slot, size unit.Bits) {
	q.push(s)
	q.sizes[s], q.total = size, q.total+size
}

func (q *sizedQueue) take(s engine.Slot) engine.Slot {
	q.remove(s)
	q.total -= q.sizes[s]
	return s
}

func newS3FIFO(p *engine.Proxy, _ *Parameters) engine.Policy {
	sizes := make([]unit.Bits, p.Slots()) // shared, since a slot is in one queue at most
	fresh := func() sizedQueue { return sizedQueue{queue: newQueue(p.Slots()), sizes: sizes} }
	return &s3fifo{
		Proxy: p, small: fresh(), main: fresh(), ghosts: fresh(),
		mainShare: p.Capacity - p.Capacity/10, hits: make([]uint8, p.Slots()),
	}
}

func (c *s3fifo) Served(r *engine.Request, d *engine.Delivery) {
	s := delivered(c.Proxy, r, d)
	switch size := c.Passing(s); {
	case d.Blocked:
	case c.Has(s):
		c.hits[s] = min(c.hits[s]+1, mostHits)
	case c.CanWrite(size):
		c.admit(s, size)
	}
}

func (c *s3fifo) admit(s engine.Slot, size unit.Bits) {
	into := &c.small
	if c.ghosts.has(s) {
		c.ghosts.take(s)
		into = &c.main
	}
	for c.Free() < size {
		if c.main.total > c.mainShare || c.small.empty() {
			c.evictFromMain()
		} else {
			c.evictFromSmall()
		}
	}
	c.Keep(s, size)
	into.add(s, size)
	c.hits[s] = 0
}

func (c *s3fifo) evictFromSmall() {
	for !c.small.empty() {
		s := c.small.take(c.small.oldest())
		if c.hits[s] >= hitsToPromote {
			c.main.add(s, c.Held(s))
			c.hits[s] = 0
			continue
		}
		c.ghosts.add(s, c.Held(s))
		for c.ghosts.total > c.mainShare {
			c.ghosts.take(c.ghosts.oldest())
		}
		c.Drop(s)
		return
	}
}

func (c *s3fifo) evictFromMain() {
	for s := c.main.oldest(); c.hits[s] > 0; s = c.main.oldest() {
		c.hits[s]--
		c.main.push(s)
	}
	c.Drop(c.main.take(c.main.oldest()))
}
