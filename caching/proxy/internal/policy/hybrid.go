package policy

import (
	"slices"
	"time"

	"github.com/vbrtui/vbrtui/caching/proxy/internal/engine"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// hybrid fetches and keeps each video in whichever coding takes fewer bytes for
// the qualities that its recent viewers asked for: a version for each, or one
// stack of layers, overhead included, up to the best. What is cached in the other
// coding is still used, until it ages out.
type hybrid struct {
	layerLRU
	window  time.Duration
	asked   []time.Duration // by video and then by version: when it last was
	layered bool            // the current request
}

func newHybrid(p *engine.Proxy, parameters *Parameters) engine.Policy {
	return &hybrid{
		layerLRU: layerLRU{newRecency(p)}, window: parameters.HalfLife,
		asked: slices.Repeat([]time.Duration{-forever}, p.Videos()*p.Versions),
	}
}

func (c *hybrid) Route(r *engine.Request) engine.Route {
	c.asked[int(r.Video)*c.Versions+r.Version] = r.Time
	// Layers that the overhead puts beyond the viewer's link would cost quality.
	fits := r.Layers == c.Versions-r.Version
	c.layered = fits && !c.Has(c.Version(r.Segment, r.Version)) && (c.Height(r.Segment) >= r.Layers || c.layersAreCheaper(r))
	if c.layered {
		return wholeLayers(r)
	}
	return readyMade(r)
}

func (c *hybrid) layersAreCheaper(r *engine.Request) bool {
	var versions unit.Bits
	layers := 0
	for v, asked := range c.asked[int(r.Video)*c.Versions:][:c.Versions] {
		if asked > r.Time-c.window {
			versions, layers = versions+c.Size(r.Segment, v), max(layers, c.Versions-v)
		}
	}
	return c.Stack(r.Segment, layers) < versions
}

func (c *hybrid) Served(r *engine.Request, d *engine.Delivery) {
	if c.layered {
		c.layerLRU.Served(r, d)
	} else if !d.Blocked {
		c.keep(delivered(c.Proxy, r, d))
	}
}
