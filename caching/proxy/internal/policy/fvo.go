package policy

import "github.com/vbrtui/vbrtui/caching/proxy/internal/engine"

// fvo keeps full versions only, and transcodes for every other request. It is
// also known as coverage-based caching.
type fvo struct{ recency }

func newFVO(p *engine.Proxy, _ *Parameters) engine.Policy { return &fvo{newRecency(p)} }

func (c *fvo) Served(r *engine.Request, d *engine.Delivery) {
	if !d.Blocked && d.Source == 0 {
		c.keep(c.Version(r.Segment, 0))
	}
}
