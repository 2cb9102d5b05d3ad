package policy

import (
	"math"

	"github.com/vbrtui/vbrtui/caching/proxy/internal/engine"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// fgs caches fine-grained video, which above its base can be cut at any byte. A
// byte is worth the requests that reach as high as it, and eviction shaves just
// enough off the least wanted top. Viewers get whatever fraction of a layer the
// links have room for. Of what is not cached only a share is fetched, which
// trades quality for origin bandwidth.
type fgs struct {
	plain
	*engine.Proxy
	fetchShare float64
	wanted     heat // by slot
	tops       ranking
}

func newFGS(p *engine.Proxy, parameters *Parameters) engine.Policy {
	return &fgs{Proxy: p, fetchShare: parameters.FGS.FetchShare, wanted: newHeat(p.Slots(), parameters.HalfLife)}
}

func (c *fgs) Route(r *engine.Request) engine.Route {
	free := c.LayerSize(r.Segment, 0) // the base is never rationed
	for l := 1; l < c.Versions; l++ {
		free += c.Held(c.Layer(r.Segment, l))
	}
	fetched := unit.Bits(math.Ceil(c.fetchShare*max(r.Ceiling-free, 0).Bytes())) * unit.Byte
	return engine.Route{Layered: true, Fine: true, Limit: free + fetched}
}

func (c *fgs) Served(r *engine.Request, _ *engine.Delivery) {
	var levels [engine.MaxLevels]float64
	base, keys := c.Layer(r.Segment, 0), levels[:c.Versions]
	for l, below := 0, unit.Bits(0); l < c.Versions; l, below = l+1, below+c.LayerSize(r.Segment, l) {
		if below < r.Ceiling {
			c.wanted.add(base+int32(l), r.Time, 1)
		}
		keys[l] = c.wanted.levels[base+int32(l)]
	}
	c.tops.setStack(base, keys)
	for l := range c.Versions {
		s := base + int32(l)
		if c.grow(s, keys[l], l == 0) {
			c.tops.setStack(base, keys)
		}
		if c.Held(s) < c.SizeOf(s) {
			break
		}
	}
}

// grow keeps as much more of a layer as passed and as less wanted bytes can make
// room for. It reports whether that was any.
func (c *fgs) grow(s engine.Slot, key float64, isBase bool) bool {
	more := c.Passing(s) - c.Held(s)
	for c.Free() < more && !c.tops.empty() && c.CanWrite(min(more, c.Capacity)) {
		victim, least := c.tops.least()
		if least >= key {
			break
		}
		c.shave(victim, more-c.Free())
	}
	kept := min(more, c.Free())
	if kept <= 0 || isBase && kept < more || !c.CanWrite(kept) {
		return false
	}
	c.Keep(s, c.Held(s)+kept)
	c.tops.set(s, key)
	return true
}

func (c *fgs) shave(s engine.Slot, by unit.Bits) {
	if _, layer := c.Locate(s); layer > 0 && by < c.Held(s) {
		c.Shave(s, by)
		return
	}
	c.Drop(s)
	c.tops.remove(s)
}
