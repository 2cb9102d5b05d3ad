package policy

import "github.com/vbrtui/vbrtui/caching/proxy/internal/engine"

// layerLRU keeps layers by recency, as tvo keeps versions, so that the two differ
// only in how video is coded.
type layerLRU struct{ recency }

func newLayerLRU(p *engine.Proxy, _ *Parameters) engine.Policy { return &layerLRU{newRecency(p)} }

func (c *layerLRU) Route(r *engine.Request) engine.Route { return wholeLayers(r) }

func (c *layerLRU) Served(r *engine.Request, d *engine.Delivery) {
	layers := int(d.Layers)
	c.touchStack(r.Segment, layers)
	for l := c.Height(r.Segment); l < layers && c.Height(r.Segment) == l && c.Stack(r.Segment, l+1) <= c.Capacity; l++ {
		c.keep(c.Layer(r.Segment, l))
	}
	c.touchStack(r.Segment, layers)
}

// touchStack goes from the top down, so that no layer outlasts one below it.
func (c *layerLRU) touchStack(segment int32, layers int) {
	for l := layers - 1; l >= 0; l-- {
		c.touch(c.Layer(segment, l))
	}
}
