package policy

import "github.com/vbrtui/vbrtui/caching/proxy/internal/engine"

// fifo evicts in order of admission; a hit changes nothing.
type fifo struct{ recency }

func newFIFO(p *engine.Proxy, _ *Parameters) engine.Policy { return &fifo{newRecency(p)} }

func (c *fifo) Served(r *engine.Request, d *engine.Delivery) {
	if s := delivered(c.Proxy, r, d); !d.Blocked && !c.Has(s) {
		c.keep(s)
	}
}
