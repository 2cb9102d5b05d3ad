package policy

import "github.com/vbrtui/vbrtui/caching/proxy/internal/engine"

// layerSegment caches layers in equal segments. While a viewer is being served
// from the cache, it prefetches what that viewer will miss within a window
// ahead, lower layers first. Its three forms differ only in their pattern.
type layerSegment struct {
	stacks
	window int32
}

func newHorizontal(p *engine.Proxy, parameters *Parameters) engine.Policy {
	return &layerSegment{newStacks(p, parameters, horizontal), int32(parameters.Layer.Window)}
}

func newVertical(p *engine.Proxy, parameters *Parameters) engine.Policy {
	return &layerSegment{newStacks(p, parameters, vertical), int32(parameters.Layer.Window)}
}

func newCombined(p *engine.Proxy, parameters *Parameters) engine.Policy {
	return &layerSegment{newStacks(p, parameters, combined), int32(parameters.Layer.Window)}
}

func (c *layerSegment) Served(r *engine.Request, d *engine.Delivery) {
	c.stacks.Served(r, d)
	if d.Read == 0 {
		return
	}
	end := min(r.Segment+1+c.window, c.First[r.Video+1])
	for l := range r.Layers {
		for segment := r.Segment + 1; segment < end; segment++ {
			c.prefetch(r.Video, segment, l)
		}
	}
}
