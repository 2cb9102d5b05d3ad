package policy

import "github.com/vbrtui/vbrtui/caching/proxy/internal/engine"

// demand keeps every version that is asked for, and counts being transcoded from
// as a use. It is also known as TEC-2.
type demand struct{ recency }

func newDemand(p *engine.Proxy, _ *Parameters) engine.Policy { return &demand{newRecency(p)} }

func (c *demand) Served(r *engine.Request, d *engine.Delivery) {
	if !d.Blocked {
		c.touch(c.Version(r.Segment, d.Source))
		c.keep(delivered(c.Proxy, r, d))
	}
}
