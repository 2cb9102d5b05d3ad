package policy

import (
	"math"
	"slices"
	"time"

	"github.com/vbrtui/vbrtui/caching/proxy/internal/engine"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// qa is quality-adaptive caching: it keeps the best copy that it has had. On a
// miss it asks the origin for the best version that the link can carry, among
// those from the viewer's own up to any that was asked for within a window.
type qa struct {
	oneCopy
	window time.Duration
	asked  []time.Duration // by video and then by version: when it last was
}

const forever = time.Duration(math.MaxInt64)

func newQAMax(p *engine.Proxy, _ *Parameters) engine.Policy  { return makeQA(p, forever) }
func newQASame(p *engine.Proxy, _ *Parameters) engine.Policy { return makeQA(p, 0) }

func newQAAverage(p *engine.Proxy, parameters *Parameters) engine.Policy {
	return makeQA(p, parameters.QA.Window)
}

func makeQA(p *engine.Proxy, window time.Duration) *qa {
	return &qa{oneCopy{newRecency(p)}, window, slices.Repeat([]time.Duration{-forever}, p.Videos()*p.Versions)}
}

func (c *qa) Route(r *engine.Request) engine.Route {
	asked := c.asked[int(r.Video)*c.Versions:]
	wanted := false
	for v := range r.Version {
		wanted = wanted || c.window == forever || asked[v] > r.Time-c.window
		if wanted && c.Graph.Yields(v, r.Version) && c.carries(r, c.Size(r.Segment, v)) {
			return engine.Route{Fetch: v}
		}
	}
	return engine.Route{Fetch: r.Version}
}

func (c *qa) carries(r *engine.Request, size unit.Bits) bool {
	return size <= c.Spare() && (!c.Timed || float64(size) <= float64(c.PathRate(r.Video))*c.Segment.Seconds())
}

func (c *qa) Served(r *engine.Request, d *engine.Delivery) {
	c.asked[int(r.Video)*c.Versions+r.Version] = r.Time
	if !d.Blocked {
		c.offer(r.Segment, d.Source, better)
	}
}
