package policy

import (
	"slices"
	"time"

	"github.com/vbrtui/vbrtui/caching/proxy/internal/engine"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// hybrid fetches and keeps each video in whichever coding takes fewer bytes for
// the qualities that its recent viewers asked for: a version for each, or one
// stack of layers, overhead included, up to the best. A viewer whose link cannot
// carry the overhead needs a version in either case. What is cached in the other
// coding is still used, until it ages out.
//
// If it transcodes, a cached version also serves every lower one for which the
// layers are not all cached, and the result is not kept.
type hybrid struct {
	layerLRU
	window     time.Duration
	transcodes bool

	// By video and then by version: when it was last asked for by a viewer who
	// could take layers instead, and by one who could not.
	flexible, rigid []time.Duration

	layered bool // the current request
}

func newHybrid(p *engine.Proxy, parameters *Parameters) engine.Policy {
	neverAsked := slices.Repeat([]time.Duration{-forever}, p.Videos()*p.Versions)
	return &hybrid{layerLRU: layerLRU{newRecency(p)}, window: parameters.HalfLife, flexible: neverAsked, rigid: slices.Clone(neverAsked)}
}

func newTranscodingHybrid(p *engine.Proxy, parameters *Parameters) engine.Policy {
	c := newHybrid(p, parameters).(*hybrid)
	c.transcodes = true
	return c
}

func (c *hybrid) Route(r *engine.Request) engine.Route {
	asked, fits := c.rigid, r.Layers == c.Versions-r.Version
	if fits {
		asked = c.flexible
	}
	asked[int(r.Video)*c.Versions+r.Version] = r.Time
	source := c.Nearest(r.Segment, r.Version, !c.transcodes)
	c.layered = fits && source != r.Version && (c.Height(r.Segment) >= r.Layers || source < 0 && c.layersAreCheaper(r))
	if c.layered {
		return wholeLayers(r)
	}
	return engine.Route{Fetch: r.Version, Exact: !c.transcodes}
}

// layersAreCheaper sets a stack against the versions that it would replace.
func (c *hybrid) layersAreCheaper(r *engine.Request) bool {
	var replaced unit.Bits
	layers, since := 0, r.Time-c.window
	for v := range c.Versions {
		if i := int(r.Video)*c.Versions + v; c.flexible[i] > since && c.rigid[i] <= since {
			replaced, layers = replaced+c.Size(r.Segment, v), max(layers, c.Versions-v)
		}
	}
	return c.rigid[int(r.Video)*c.Versions+r.Version] <= since && c.Stack(r.Segment, layers) <= replaced
}

func (c *hybrid) Served(r *engine.Request, d *engine.Delivery) {
	if c.layered {
		c.layerLRU.Served(r, d)
	} else if !d.Blocked {
		c.keep(c.Version(r.Segment, d.Source))
	}
}
