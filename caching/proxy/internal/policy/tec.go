package policy

import "github.com/vbrtui/vbrtui/caching/proxy/internal/engine"

// A oneCopy store holds at most one version of each segment.
type oneCopy struct{ recency }

// offer keeps a passing version in place of the cached one, if it is preferred
// to it. The copy that remains counts as used.
func (c *oneCopy) offer(segment int32, version int, preferred func(offered, cached int) bool) {
	offered := c.Version(segment, version)
	for v := range c.Versions {
		if s := c.Version(segment, v); c.Has(s) {
			if !preferred(version, v) || !c.CanWrite(c.Passing(offered)) {
				c.touch(s)
				return
			}
			c.drop(s)
		}
	}
	c.keep(offered)
}

func better(offered, cached int) bool { return offered < cached }
func lower(offered, cached int) bool  { return offered > cached }

// tec is TEC-11 and TEC-12. On a miss the proxy transcodes the source, and of
// the versions that it has sent it keeps the best, or the lowest.
type tec struct {
	oneCopy
	preferred func(offered, cached int) bool
}

func newTEC11(p *engine.Proxy, _ *Parameters) engine.Policy {
	return &tec{oneCopy{newRecency(p)}, better}
}
func newTEC12(p *engine.Proxy, _ *Parameters) engine.Policy {
	return &tec{oneCopy{newRecency(p)}, lower}
}

func (c *tec) Served(r *engine.Request, d *engine.Delivery) {
	if !d.Blocked {
		c.offer(r.Segment, d.Version, c.preferred)
	}
}
