package policy

import "github.com/vbrtui/vbrtui/caching/proxy/internal/engine"

// A recency store evicts whatever was kept or touched longest ago. The policies
// that choose which version to keep all stand on it, so that they differ in that
// choice alone.
type recency struct {
	plain
	*engine.Proxy
	order queue
}

func newRecency(p *engine.Proxy) recency { return recency{Proxy: p, order: newQueue(p.Slots())} }

// keep stores a slot that is passing, or touches it if it is cached already.
func (c *recency) keep(s engine.Slot) {
	if c.Has(s) {
		c.order.push(s)
	} else if size := c.Passing(s); size > 0 && c.CanWrite(size) {
		for c.Free() < size {
			c.Drop(c.order.pop())
		}
		c.Keep(s, size)
		c.order.append(s)
	}
}

func (c *recency) touch(s engine.Slot) {
	if c.Has(s) {
		c.order.push(s)
	}
}

func (c *recency) drop(s engine.Slot) {
	c.order.remove(s)
	c.Drop(s)
}

// lru keeps what it delivers. Like the other general policies it enjoys the
// proxy's transcoding but knows nothing of it: a version that is only
// transcoded from does not count as used.
type lru struct{ recency }

func newLRU(p *engine.Proxy, _ *Parameters) engine.Policy { return &lru{newRecency(p)} }

func (c *lru) Served(r *engine.Request, d *engine.Delivery) {
	if !d.Blocked {
		c.keep(delivered(c.Proxy, r, d))
	}
}
