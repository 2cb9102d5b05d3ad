package policy

import (
	"math"
	"math/bits"
	"time"

	"github.com/vbrtui/vbrtui/caching/proxy/internal/engine"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// exponential groups the workload's segments, as blocks, into its own, which
// double: 0, 1, 2-3, 4-7 and so on. The first few of each video share a part of
// the cache by recency. A later one is worth less the later it comes and the
// longer its video goes without a new viewer, and is dropped all at once.
type exponential struct {
	plain
	initial, later           runs
	initialRoom, laterRoom   unit.Bits
	initialOrder, laterOrder queue // of videos
	videos                   []arrivals
}

type arrivals struct {
	latest, gap time.Duration // of playbacks from the start; the gap is between the last two
	count       int
	playing     int
}

// inspected is how many of the least recently played videos are weighed for each
// eviction, since their values shift with time and cannot be kept in order.
const inspected = 8

func newExponential(p *engine.Proxy, parameters *Parameters) engine.Policy {
	e := parameters.Exponential
	room := unit.Bits(float64(p.Capacity) * e.InitialShare)
	return &exponential{
		initial: newRuns(p, 0), later: newRuns(p, 1<<(e.InitialSegments-1)),
		initialRoom: min(room, p.Capacity), laterRoom: max(p.Capacity-room, 0),
		initialOrder: newQueue(p.Videos()), laterOrder: newQueue(p.Videos()), videos: make([]arrivals, p.Videos()),
	}
}

func (c *exponential) Ended(_, video int32) { c.videos[video].playing-- }

func (c *exponential) Served(r *engine.Request, _ *engine.Delivery) {
	v, block := &c.videos[r.Video], position(c.later.Proxy, r)
	if r.Start {
		v.playing++
		if block == 0 {
			v.latest, v.gap, v.count = r.Time, r.Time-v.latest, v.count+1
		}
	}
	store, order := &c.later, &c.laterOrder
	if block < c.later.from {
		store, order = &c.initial, &c.initialOrder
		c.keepInitial(r)
	} else if v.count > 1 {
		c.keepLater(r, worth(v.gap, block))
	}
	if store.sizes[r.Video] > 0 {
		order.push(r.Video)
	}
}

func (c *exponential) keepInitial(r *engine.Request) {
	size, ok := c.initial.offered(r)
	if !ok || c.initial.sizes[r.Video]+size > c.initialRoom {
		return
	}
	c.initialOrder.remove(r.Video)
	for c.initial.total+size > c.initialRoom {
		c.initial.cut(c.initialOrder.pop(), 0)
	}
	c.initial.extend(r, size)
}

// doubling returns the number of the doubling segment that holds a block.
func doubling(block int32) int { return bits.Len32(uint32(block)) }

func worth(sinceViewer time.Duration, block int32) float64 {
	return 1 / (sinceViewer.Seconds() * float64(doubling(block)))
}

func (c *exponential) keepLater(r *engine.Request, bid float64) {
	size, ok := c.later.offered(r)
	if !ok {
		return
	}
	for c.later.total+size > c.laterRoom {
		victim, value := c.cheapest(r.Time)
		if value >= bid {
			return
		}
		c.later.cut(victim, 1<<(doubling(c.later.ends[victim]-1)-1))
		if c.later.sizes[victim] == 0 {
			c.laterOrder.remove(victim)
		}
	}
	c.later.extend(r, size)
}

// cheapest returns the idle video whose last cached segment is worth least.
func (c *exponential) cheapest(now time.Duration) (victim int32, least float64) {
	least = math.Inf(1)
	for v, n := c.laterOrder.oldest(), 0; v >= 0 && n < inspected; v, n = c.laterOrder.after(v), n+1 {
		if value := worth(now-c.videos[v].latest, c.later.ends[v]-1); c.videos[v].playing == 0 && value < least {
			victim, least = v, value
		}
	}
	return victim, least
}
