package policy

import "github.com/vbrtui/vbrtui/caching/proxy/internal/engine"

// lfu evicts what has had the fewest requests since it was admitted, and of
// those the least recently used.
type lfu struct {
	plain
	*engine.Proxy
	uses ranking
}

func newLFU(p *engine.Proxy, _ *Parameters) engine.Policy { return &lfu{Proxy: p} }

func (c *lfu) Served(r *engine.Request, d *engine.Delivery) {
	s := delivered(c.Proxy, r, d)
	switch size := c.Passing(s); {
	case d.Blocked:
	case c.Has(s):
		c.uses.set(s, c.uses.key(s)+1)
	case c.CanWrite(size):
		for c.Free() < size {
			c.Drop(c.uses.pop().item)
		}
		c.Keep(s, size)
		c.uses.set(s, 1)
	}
}
