package policy

import (
	"github.com/vbrtui/vbrtui/caching/proxy/internal/engine"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// revenue caches whole layers of videos, by revenue for each byte. What the
// origin link could have carried would have been sold anyway, so a request counts
// in full only if the link had no room for it. That is how the limit on bandwidth
// enters the choice, beside the limit on space.
type revenue struct {
	plain
	*engine.Proxy
	prices     [engine.MaxLevels]float64
	idleWeight float64

	// A whole layer is numbered by video and then by layer.
	sizes    []unit.Bits
	earned   heat
	chosen   ranking
	reserved unit.Bits
}

func newRevenue(p *engine.Proxy, parameters *Parameters) engine.Policy {
	c := &revenue{
		Proxy: p, idleWeight: parameters.Revenue.IdleWeight,
		sizes: make([]unit.Bits, p.Videos()*p.Versions), earned: newHeat(p.Videos()*p.Versions, parameters.HalfLife),
	}
	for l := range p.Versions {
		c.prices[l] = parameters.Revenue.Prices[min(l, len(parameters.Revenue.Prices)-1)]
		for v := range p.Videos() {
			for segment := p.First[v]; segment < p.First[v+1]; segment++ {
				c.sizes[v*p.Versions+l] += p.LayerSize(segment, l)
			}
		}
	}
	return c
}

func (c *revenue) base(video int32) int32 { return video * int32(c.Versions) }

func (c *revenue) Route(r *engine.Request) engine.Route {
	for l := range r.Layers {
		worth := c.prices[l]
		if c.Stack(r.Segment, l+1) <= c.Spare() {
			worth *= c.idleWeight
		}
		c.earned.add(c.base(r.Video)+int32(l), r.Time, worth)
	}
	return wholeLayers(r)
}

func (c *revenue) Served(r *engine.Request, d *engine.Delivery) {
	var densities [engine.MaxLevels]float64
	base, keys := c.base(r.Video), densities[:c.Versions]
	for l := range int32(c.Versions) {
		keys[l] = c.earned.per(base+l, float64(c.sizes[base+l]))
	}
	c.chosen.setStack(base, keys)
	if r.Start {
		for l := 0; l < r.Layers && c.choose(base+int32(l), keys[l]); l++ {
			c.chosen.setStack(base, keys)
		}
	}
	// A chosen layer has its space, and fills as it is played.
	for l := c.Height(r.Segment); l < int(d.Layers) && c.chosen.has(base+int32(l)) && c.CanWrite(c.LayerSize(r.Segment, l)); l++ {
		c.Keep(c.Layer(r.Segment, l), c.LayerSize(r.Segment, l))
	}
}

// choose reserves space for a whole layer if it outbids enough others.
func (c *revenue) choose(layer int32, density float64) bool {
	if c.chosen.has(layer) {
		return true
	}
	losers, won := outbid(&c.chosen, density, c.reserved+c.sizes[layer]-c.Capacity, func(i int32) unit.Bits { return c.sizes[i] })
	for _, loser := range losers {
		video, l := loser.item/int32(c.Versions), int(loser.item)%c.Versions
		for segment := c.First[video]; segment < c.First[video+1]; segment++ {
			c.Drop(c.Layer(segment, l))
		}
		c.reserved -= c.sizes[loser.item]
	}
	if won {
		c.chosen.set(layer, density)
		c.reserved += c.sizes[layer]
	}
	return won
}
