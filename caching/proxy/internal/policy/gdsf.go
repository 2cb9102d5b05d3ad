package policy

import "github.com/vbrtui/vbrtui/caching/proxy/internal/engine"

// gdsf is Greedy-Dual-Size-Frequency with a cost of 1. An object's priority is
// its uses for each byte, on top of the priority of the latest victim, so that
// what was popular long ago is overtaken in the end.
type gdsf struct {
	plain
	*engine.Proxy
	priorities ranking
	uses       []int32
	floor      float64
}

func newGDSF(p *engine.Proxy, _ *Parameters) engine.Policy {
	return &gdsf{Proxy: p, uses: make([]int32, p.Slots())}
}

func (c *gdsf) Served(r *engine.Request, d *engine.Delivery) {
	s := delivered(c.Proxy, r, d)
	size := c.Passing(s)
	if d.Blocked || !c.Has(s) && !c.CanWrite(size) {
		return
	}
	if !c.Has(s) {
		for c.Free() < size {
			victim := c.priorities.pop()
			c.Drop(victim.item)
			c.floor, c.uses[victim.item] = victim.key, 0
		}
		c.Keep(s, size)
	}
	c.uses[s]++
	c.priorities.set(s, c.floor+float64(c.uses[s])/c.Held(s).Bytes())
}
