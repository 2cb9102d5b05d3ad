package policy

import (
	"math"
	"slices"

	"github.com/vbrtui/vbrtui/caching/proxy/internal/engine"
	"github.com/vbrtui/vbrtui/caching/workload"
)

// belady knows every request to come. It keeps what will next be of use soonest,
// whether as it is or to transcode from, and admits nothing at the cost of
// something needed sooner. That is optimal for objects of one size and one
// version. Otherwise it is no bound, and another policy can beat it.
type belady struct {
	plain
	*engine.Proxy
	following []int32 // by request: the next for the same slot
	upcoming  []int32 // by slot: its next request
	position  int
	distant   ranking // by next use, negated
}

const never = math.MaxInt32

func newBelady(p *engine.Proxy, future []workload.Request) engine.Policy {
	c := &belady{Proxy: p, following: make([]int32, len(future)), upcoming: slices.Repeat([]int32{never}, len(p.Sizes))}
	for i, r := range slices.Backward(future) {
		s := p.Version(r.Segment, int(r.Version))
		c.following[i], c.upcoming[s] = c.upcoming[s], int32(i)
	}
	return c
}

func (c *belady) Served(r *engine.Request, d *engine.Delivery) {
	c.upcoming[c.Version(r.Segment, r.Version)] = c.following[c.position]
	c.position++
	c.rerank(r.Segment)
	if !d.Blocked {
		c.offer(r.Segment, d.Source)
		c.offer(r.Segment, d.Version)
	}
}

// nextUse returns the first request that a version would serve better than any
// other that is cached.
func (c *belady) nextUse(segment int32, version int) int32 {
	next := int32(never)
	for wanted := version; wanted < c.Versions; wanted++ {
		nearest := c.Nearest(segment, wanted, false)
		if c.Graph.Yields(version, wanted) && (nearest < 0 || nearest == version || c.Graph[version][wanted] < c.Graph[nearest][wanted]) {
			next = min(next, c.upcoming[c.Version(segment, wanted)])
		}
	}
	return next
}

func (c *belady) rerank(segment int32) {
	for v := range c.Versions {
		if s := c.Version(segment, v); c.Has(s) {
			c.distant.rekey(s, -float64(c.nextUse(segment, v)))
		}
	}
}

func (c *belady) offer(segment int32, version int) {
	s, next := c.Version(segment, version), c.nextUse(segment, version)
	size := c.Passing(s)
	if c.Has(s) || size == 0 || next == never || !c.CanWrite(size) {
		return
	}
	victims, won := outbid(&c.distant, -float64(next), size-c.Free(), c.Held)
	if !won {
		return
	}
	for _, victim := range victims {
		c.Drop(victim.item)
		bereft, _ := c.Locate(victim.item)
		c.rerank(bereft)
	}
	c.Keep(s, size)
	c.distant.set(s, 0)
	c.rerank(segment)
}
