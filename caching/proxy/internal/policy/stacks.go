package policy

import (
	"math"

	"github.com/vbrtui/vbrtui/caching/proxy/internal/engine"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A pattern orders the pieces of a video for eviction, the greatest first. A
// piece is a layer, of some number of layers, in one segment, of some number. The
// value must rise with each, so that only the top of a stack is ever taken.
type pattern func(segment, segments, layer, layers float64) float64

// horizontal empties the top layer from its end before it touches the next.
func horizontal(segment, segments, layer, _ float64) float64 { return layer*segments + segment }

// vertical takes the last segment's layers from the top before the one before.
func vertical(segment, _, layer, layers float64) float64 { return segment*layers + layer }

// combined works inward from the corner where the top layer ends, so that what
// remains is a staircase. On a diagonal the higher layer goes first.
func combined(segment, segments, layer, layers float64) float64 {
	return (segment*layers+layer*segments)*layers + layer
}

// A stacks store holds layers segment by segment. The victim is the video of
// least worth, and its pattern says which piece it loses. Unless worth is changed,
// that is the least traffic for each cached byte, so that popular videos hold more.
type stacks struct {
	plain
	*engine.Proxy
	pattern pattern
	worth   func(video int32, held unit.Bits, layer int) float64 // given the layer at stake
	watched heat                                                 // in bits
	videos  ranking
	sizes   []unit.Bits // by video
	ends    []int32     // by video and then by layer: the position after its last cached segment
}

func newStacks(p *engine.Proxy, parameters *Parameters, order pattern) stacks {
	watched := newHeat(p.Videos(), parameters.HalfLife)
	return stacks{
		Proxy: p, pattern: order, watched: watched,
		worth: func(video int32, held unit.Bits, _ int) float64 { return watched.per(video, float64(held)) },
		sizes: make([]unit.Bits, p.Videos()), ends: make([]int32, p.Videos()*p.Versions),
	}
}

func (c *stacks) Route(r *engine.Request) engine.Route { return wholeLayers(r) }

// Served keeps the layers that passed.
func (c *stacks) Served(r *engine.Request, d *engine.Delivery) {
	c.watched.add(r.Video, r.Time, float64(d.Asked))
	c.rank(r.Video)
	for l := c.Height(r.Segment); l < int(d.Layers) && c.makeRoom(r.Video, r.Segment, l); l++ {
		c.Keep(c.Layer(r.Segment, l), c.LayerSize(r.Segment, l))
		c.added(r.Video, r.Segment, l)
	}
}

// prefetch fetches a piece ahead of time, and reports whether it is now cached.
func (c *stacks) prefetch(video, segment int32, layer int) bool {
	s := c.Layer(segment, layer)
	if !c.Has(s) && c.SizeOf(s) <= c.Spare() && c.makeRoom(video, segment, layer) {
		c.Prefetch(s)
		c.added(video, segment, layer)
	}
	return c.Has(s)
}

func (c *stacks) end(video int32, layer int) *int32 { return &c.ends[int(video)*c.Versions+layer] }

func (c *stacks) order(video, k int32, layer int) float64 {
	return c.pattern(float64(k), float64(length(c.Proxy, video)), float64(layer), float64(c.Versions))
}

// last returns the layer whose last piece a video would lose first, and its order.
func (c *stacks) last(video int32) (layer int, order float64) {
	order = math.Inf(-1)
	for l := 0; l < c.Versions && *c.end(video, l) > 0; l++ {
		if o := c.order(video, *c.end(video, l)-1, l); o > order {
			layer, order = l, o
		}
	}
	return layer, order
}

// makeRoom takes space for a piece from colder videos. If there are none, the
// piece may displace those of its own video that come after it in the pattern.
func (c *stacks) makeRoom(video, segment int32, layer int) bool {
	size := c.LayerSize(segment, layer)
	if c.Height(segment) < layer || !c.CanWrite(size) {
		return false
	}
	for c.Free() < size {
		victim, key := c.videos.least()
		if victim == video || key >= c.worth(video, c.sizes[video]+size, layer) {
			victim = video
			if _, order := c.last(video); order < c.order(video, segment-c.First[video], layer) {
				return false
			}
		}
		c.evict(victim)
	}
	return true
}

func (c *stacks) evict(video int32) {
	layer, _ := c.last(video)
	end := c.end(video, layer)
	lastSlot := func() engine.Slot { return c.Layer(c.First[video]+*end-1, layer) }
	c.sizes[video] -= c.Held(lastSlot())
	c.Drop(lastSlot())
	for *end > 0 && !c.Has(lastSlot()) {
		*end--
	}
	c.rank(video)
}

func (c *stacks) added(video, segment int32, layer int) {
	end := c.end(video, layer)
	*end = max(*end, segment-c.First[video]+1)
	c.sizes[video] += c.LayerSize(segment, layer)
	c.rank(video)
}

func (c *stacks) rank(video int32) {
	layer, _ := c.last(video)
	c.videos.setIf(c.sizes[video] > 0, video, c.worth(video, c.sizes[video], layer))
}
