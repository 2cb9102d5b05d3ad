package policy

import "github.com/vbrtui/vbrtui/caching/proxy/internal/engine"

// interval grants as many intervals as fit, the shortest first. It keeps nothing
// for a viewer who has not arrived.
type interval struct{ convoys }

func newInterval(p *engine.Proxy, _ *Parameters) engine.Policy { return &interval{newConvoys(p)} }

func (c *interval) Served(r *engine.Request, _ *engine.Delivery) {
	if r.Start {
		v := c.join(r)
		c.measure(v)
		c.measure(v.follower)
		c.settle()
	}
	if c.pass(c.viewers[r.Playback], r.Segment) {
		c.settle()
	}
}

func (c *interval) Ended(playback, _ int32) {
	c.measure(c.leave(playback))
	c.settle()
}

func (c *interval) settle() {
	for c.reserved > c.Capacity {
		c.revoke(c.longestGranted())
	}
	for !c.waiting.empty() {
		v := c.shortestWaiting()
		if !c.displace(v.gap, c.reserved+v.size-c.Capacity) {
			return
		}
		c.grant(v)
	}
}
