package policy

import (
	"math"

	"github.com/vbrtui/vbrtui/caching/proxy/internal/engine"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// polishing evens out quality in two ways. It prefetches the gaps in each cached
// layer, however far ahead of the viewer. And it holds back layers that could
// be sent now but not kept up, by planning the next segments for the most layers
// less a penalty on the square of each step. That stands in for the spectrum,
// which is no sum over segments and so cannot be planned for directly.
type polishing struct {
	stacks
	horizon int32
	penalty float64
	viewers map[int32]*polished // by playback
}

type polished struct {
	layers  int                     // sent of the latest segment
	share   unit.Bits               // of the origin link, that the viewer can count on
	cursors [engine.MaxLevels]int32 // by layer: there is no gap between the viewer and here
}

func newPolishing(p *engine.Proxy, parameters *Parameters) engine.Policy {
	return &polishing{
		stacks: newStacks(p, parameters, horizontal), viewers: map[int32]*polished{},
		horizon: int32(parameters.Polishing.Horizon), penalty: parameters.Polishing.Penalty,
	}
}

func (c *polishing) Ended(playback, _ int32) { delete(c.viewers, playback) }

func (c *polishing) Route(r *engine.Request) engine.Route {
	spare := min(c.Spare(), 2*r.Ceiling) // more is of no use, and would take long to forget
	if r.Start {
		c.viewers[r.Playback] = &polished{share: spare}
	}
	// The estimate falls at once and recovers over the horizon.
	v := c.viewers[r.Playback]
	v.share = min(spare, v.share+(spare-v.share)/unit.Bits(c.horizon))
	route := wholeLayers(r)
	route.Limit = c.Stack(r.Segment, c.plan(r, v))
	return route
}

// available returns how many layers of a segment a viewer can expect.
func (c *polishing) available(segment int32, wanted int, share unit.Bits) int {
	layers := min(c.Height(segment), wanted)
	for ; layers < wanted && c.LayerSize(segment, layers) <= share; layers++ {
		share -= c.LayerSize(segment, layers)
	}
	return max(layers, 1)
}

// plan returns how many layers to send now, by dynamic programming backward from
// the horizon.
func (c *polishing) plan(r *engine.Request, v *polished) int {
	var ahead [engine.MaxLevels + 1]float64 // by layers in a segment: the best score of those after it
	for segment := min(r.Segment+c.horizon, c.First[r.Video+1]) - 1; segment > r.Segment; segment-- {
		most, scores := c.available(segment, r.Layers, v.share), ahead
		for before := 1; before <= max(r.Layers, 1); before++ {
			_, ahead[before] = c.step(before, most, &scores)
		}
	}
	layers, _ := c.step(v.layers, c.available(r.Segment, r.Layers, c.Spare()), &ahead)
	return layers
}

// step returns the best number of layers to follow some number, which is 0 at
// the start, and the score from there on.
func (c *polishing) step(before, most int, ahead *[engine.MaxLevels + 1]float64) (layers int, best float64) {
	best = math.Inf(-1)
	for n := 1; n <= most; n++ {
		score := float64(n) + ahead[n]
		if before > 0 {
			score -= c.penalty * float64((n-before)*(n-before))
		}
		if score > best || score == best && n == before {
			layers, best = n, score
		}
	}
	return layers, best
}

func (c *polishing) Served(r *engine.Request, d *engine.Delivery) {
	c.stacks.Served(r, d)
	v := c.viewers[r.Playback]
	v.layers = int(d.Layers)
	for l := range r.Layers {
		cursor := &v.cursors[l]
		for *cursor = max(*cursor, r.Segment+1); *cursor < c.First[r.Video]+*c.end(r.Video, l); *cursor++ {
			if !c.prefetch(r.Video, *cursor, l) {
				return
			}
		}
	}
}
