package policy

import (
	"sort"
	"time"

	"github.com/vbrtui/vbrtui/caching/proxy/internal/engine"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// prefix gives each video the shortest prefix with which it starts within the
// target. Space goes to those with the most starts for each byte of prefix, and
// the last of them gets what is left: the fractional knapsack, kept up as
// popularity shifts. Suffixes may use only space that no prefix wants.
type prefix struct {
	plain
	runs
	withSuffixes bool
	needs        []int32     // by video: the segments in its prefix
	costs        []unit.Bits // by video: their size
	starts       heat

	prefixes, suffixes ranking // of the videos that have some of each cached
}

func newPrefix(p *engine.Proxy, parameters *Parameters) engine.Policy {
	c := &prefix{runs: newRuns(p, 0), withSuffixes: parameters.Prefix.Suffixes, starts: newHeat(p.Videos(), parameters.HalfLife)}
	for v := range int32(p.Videos()) {
		need := int32(sort.Search(int(length(p, v)), func(n int) bool { return c.startsInTime(v, int32(n)) }))
		c.needs, c.costs = append(c.needs, need), append(c.costs, sizeOfStart(p, v, need))
	}
	return c
}

// startsInTime reports whether a video plays through without a stall after the
// target wait, if its first segments are cached.
func (c *prefix) startsInTime(video, cached int32) bool {
	path := c.PathRate(video)
	var before unit.Bits
	for k := cached; k < length(c.Proxy, video); k++ {
		size := c.Size(c.First[video]+k, 0)
		if c.Wait(path, before, size, time.Duration(k)*c.Segment) > c.StartupTarget.Seconds() {
			return false
		}
		before += size
	}
	return true
}

func (c *prefix) Served(r *engine.Request, _ *engine.Delivery) {
	if position(c.Proxy, r) == 0 && r.Start {
		c.starts.add(r.Video, r.Time, 1)
		c.rank(r.Video)
	}
	if size, ok := c.offered(r); ok && c.makeRoom(r.Video, size) {
		c.extend(r, size)
		c.rank(r.Video)
	}
}

func (c *prefix) density(video int32) float64 { return c.starts.per(video, float64(c.costs[video])) }

func (c *prefix) makeRoom(video int32, size unit.Bits) bool {
	isPrefix := c.ends[video] < c.needs[video]
	if !isPrefix && !c.withSuffixes {
		return false
	}
	for c.Free() < size {
		rivals, bid := &c.suffixes, c.starts.levels[video]
		if isPrefix && rivals.empty() {
			rivals, bid = &c.prefixes, c.density(video)
		}
		if rivals.empty() {
			return false
		}
		victim, key := rivals.least()
		if key >= bid && (!isPrefix || rivals == &c.prefixes) {
			return false
		}
		c.cut(victim, c.ends[victim]-1)
		c.rank(victim)
	}
	return true
}

func (c *prefix) rank(video int32) {
	c.prefixes.setIf(min(c.ends[video], c.needs[video]) > 0, video, c.density(video))
	c.suffixes.setIf(c.ends[video] > c.needs[video], video, c.starts.levels[video])
}
