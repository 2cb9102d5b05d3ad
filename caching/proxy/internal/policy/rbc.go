package policy

import (
	"math"
	"time"

	"github.com/vbrtui/vbrtui/caching/proxy/internal/engine"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// rbc is resource-based caching, of three kinds of thing that strain space and
// the disk differently. A lone interval is small, but costs a write for each
// read. A run of adjacent intervals shares one write. A whole video is large,
// but once written is only read.
//
// Space goes to what saves the most origin traffic for each byte. When the disk
// is short, lone intervals make way for the other two.
type rbc struct {
	convoys
	watched   heat    // in bits
	wholes    ranking // of videos, by traffic for each byte
	wholeSize unit.Bits

	lone            ranking   // of granted intervals with no granted neighbour, longest first
	load, bandwidth unit.Bits // of the disk, in a segment's time
}

func newRBC(p *engine.Proxy, parameters *Parameters) engine.Policy {
	c := &rbc{convoys: newConvoys(p), watched: newHeat(p.Videos(), parameters.HalfLife), bandwidth: p.DiskLimit()}
	c.changed = func(v *viewer) {
		c.recharge(v.leader)
		c.recharge(v)
		c.recharge(v.follower)
	}
	return c
}

// recharge books a viewer's reads, and the write if its interval heads a run.
func (c *rbc) recharge(v *viewer) {
	if v == nil {
		return
	}
	var streams unit.Bits
	writes := v.granted && v.leader != nil && !v.leader.granted
	switch {
	case writes:
		streams = 2
	case v.granted || c.wholes.has(v.video) && c.viewers[v.playback] == v:
		streams = 1
	}
	c.load += streams*c.rates[v.video] - v.charge
	v.charge = streams * c.rates[v.video]
	c.lone.setIf(writes && !v.follower.isGranted(), v.playback, -v.gap)
}

func (c *rbc) size(video int32) unit.Bits { return c.sizes[video] }

func (c *rbc) space() unit.Bits { return c.Capacity - c.wholeSize - c.reserved }

func (c *rbc) goodness(video int32) float64 { return c.watched.per(video, float64(c.size(video))) }

// gapLike returns the gap of an interval that is as good as a whole video: each
// of its bytes is read once in that many seconds.
func (c *rbc) gapLike(goodness float64, now time.Duration) float64 {
	return c.watched.lifetime * math.Exp(c.watched.level(now, 1)-goodness)
}

func (c *rbc) Served(r *engine.Request, _ *engine.Delivery) {
	c.watched.add(r.Video, r.Time, float64(r.Size))
	c.wholes.rekey(r.Video, c.goodness(r.Video))
	if r.Start {
		c.arrive(c.join(r), r.Time)
	}
	s := c.Version(r.Segment, 0)
	if !c.wholes.has(r.Video) {
		if c.pass(c.viewers[r.Playback], r.Segment) {
			c.settle()
		}
	} else if size := c.Passing(s); !c.Has(s) && size > 0 && size <= c.Free() && c.CanWrite(size) {
		c.Keep(s, size)
	}
}

// arrive chooses the grain. A whole video is tried first, unless space is the
// scarcer resource and the new interval makes better use of it.
func (c *rbc) arrive(v *viewer, now time.Duration) {
	if c.wholes.has(v.video) {
		c.recharge(v)
	} else {
		c.measure(v)
		c.measure(v.follower)
		goodness, size := c.goodness(v.video), c.size(v.video)
		spaceIsScarcer := size > c.space() && 1-float64(c.space())/float64(c.Capacity) >= float64(c.load)/float64(c.bandwidth)
		intervalFirst := spaceIsScarcer && v.size > 0 && v.gap < c.gapLike(goodness, now)
		if !intervalFirst && c.makeSpace(goodness, c.gapLike(goodness, now), size) {
			c.keepWhole(v.video)
		} else if v.size > 0 && c.makeBandwidth(v) && c.makeSpace(c.watched.level(now, c.watched.lifetime/v.gap), v.gap, v.size) {
			c.grant(v)
		}
	}
	c.settle()
}

func (c *rbc) Ended(playback, video int32) {
	v := c.viewers[playback]
	follower := c.leave(playback)
	c.changed(v)
	if !c.wholes.has(video) {
		c.measure(follower)
	}
	c.settle()
}

// makeSpace evicts worse whole videos, or else longer intervals.
func (c *rbc) makeSpace(goodness, gap float64, size unit.Bits) bool {
	losers, won := outbid(&c.wholes, goodness, size-c.space(), c.size)
	for _, loser := range losers {
		c.dropWhole(loser.item)
	}
	return won || c.displace(gap, size-c.space())
}

// cost returns what granting an interval would add to the disk's load.
func (c *rbc) cost(v *viewer) unit.Bits {
	cost := 2 * c.rates[v.video]
	for _, neighbour := range []*viewer{v.leader, v.follower} {
		if neighbour.isGranted() {
			cost -= c.rates[v.video]
		}
	}
	return cost
}

// makeBandwidth lets an interval that extends a run displace lone ones.
func (c *rbc) makeBandwidth(v *viewer) bool {
	for _, neighbour := range []*viewer{v.leader, v.follower} {
		if neighbour != nil {
			c.lone.remove(neighbour.playback) // it is the run, so it must stay
		}
	}
	defer c.changed(v)
	for c.load+c.cost(v) > c.bandwidth && c.cost(v) <= c.rates[v.video] && !c.lone.empty() {
		c.revoke(c.viewers[c.lone.pop().item])
	}
	return c.load+c.cost(v) <= c.bandwidth
}

// settle gives up what no longer fits, and grants what now does.
func (c *rbc) settle() {
	for c.space() < 0 {
		c.revoke(c.longestGranted())
	}
	for c.load > c.bandwidth && !c.lone.empty() {
		c.revoke(c.viewers[c.lone.pop().item])
	}
	for !c.waiting.empty() {
		v := c.shortestWaiting()
		if v.size > c.space() || c.load+c.cost(v) > c.bandwidth {
			return
		}
		c.grant(v)
	}
}

// keepWhole sets space aside for a video, which takes over its intervals' data
// and fills as it is played.
func (c *rbc) keepWhole(video int32) {
	c.wholes.set(video, c.goodness(video))
	c.wholeSize += c.size(video)
	clear(c.owners[c.First[video]:c.First[video+1]])
	for v := c.rears[video]; v != nil; v = v.leader {
		c.revoke(v)
		c.waiting.remove(v.playback)
	}
}

func (c *rbc) dropWhole(video int32) {
	c.wholeSize -= c.size(video)
	for segment := c.First[video]; segment < c.First[video+1]; segment++ {
		c.release(segment)
	}
	for v := c.rears[video]; v != nil; v = v.leader {
		c.measure(v)
	}
}
