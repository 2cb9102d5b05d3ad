package policy

import (
	"cmp"
	"math"
	"time"

	"github.com/vbrtui/vbrtui/caching/proxy/internal/engine"
)

// adaptive spares whichever of the transcoders and the origin link has lately
// been the busier. To spare the link it acts as fvo, whose one copy serves every
// viewer; to spare the transcoders it acts as tvo.
type adaptive struct {
	recency
	transcoders, bandwidth, window float64

	cpu, link float64 // recent work over capacity, fading by e in a window
	updated   time.Duration
}

func newAdaptive(p *engine.Proxy, parameters *Parameters) engine.Policy {
	a := parameters.Adaptive
	return &adaptive{
		recency: newRecency(p), transcoders: a.Transcoders, window: a.Window.Seconds(),
		bandwidth: float64(cmp.Or(p.OriginRate, a.Bandwidth)),
	}
}

func (c *adaptive) Route(r *engine.Request) engine.Route {
	if c.cpu > c.link {
		return readyMade(r)
	}
	return engine.Route{}
}

func (c *adaptive) Served(r *engine.Request, d *engine.Delivery) {
	if d.Blocked {
		return
	}
	c.keep(c.Version(r.Segment, d.Source))
	fade := math.Exp((c.updated - r.Time).Seconds() / c.window)
	c.cpu = c.cpu*fade + c.Graph[d.Source][d.Version]/c.transcoders
	c.link = c.link*fade + float64(d.Fetched)/c.bandwidth
	c.updated = r.Time
}
