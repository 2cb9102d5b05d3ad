package policy

import (
	"slices"

	"github.com/vbrtui/vbrtui/caching/proxy/internal/engine"
	"github.com/vbrtui/vbrtui/caching/proxy/internal/knapsack"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// mpr is maximum-profit replacement. While there is room it keeps everything.
// After that it admits only members of the candidate set, the solution of a
// knapsack over all that has been asked for, and evicts as ae does.
type mpr struct {
	ledger
	exact         bool
	period, cells int
	periodShare   float64

	seen       []int32      // segments that have been asked for
	isSeen     []bool       // by segment
	candidates []versionSet // by segment
	due        int          // requests until the set is stale

	// The knapsack, kept to be filled again. Option i of group g stands for the
	// versions meanings[g].sets[i].
	groups   [][]knapsack.Option
	meanings []meaning
}

type meaning struct {
	segment int32
	sets    []versionSet
}

func newMPR(p *engine.Proxy, parameters *Parameters) engine.Policy {
	return makeMPR(p, parameters, false)
}

func newExactMPR(p *engine.Proxy, parameters *Parameters) engine.Policy {
	return makeMPR(p, parameters, true)
}

func makeMPR(p *engine.Proxy, parameters *Parameters, exact bool) *mpr {
	segments := p.First[p.Videos()]
	c := &mpr{
		ledger: newLedger(p), exact: exact,
		period: parameters.MPR.Period, periodShare: parameters.MPR.PeriodShare, cells: parameters.MPR.Cells,
		isSeen: make([]bool, segments), candidates: make([]versionSet, segments),
	}
	c.priority = c.marginalPerByte
	return c
}

func (c *mpr) Served(r *engine.Request, d *engine.Delivery) {
	if !c.isSeen[r.Segment] {
		c.seen, c.isSeen[r.Segment] = append(c.seen, r.Segment), true
	}
	c.due--
	s, offered := c.count(r, d)
	if !offered {
		return
	}
	full := c.Free() < c.Passing(s)
	if full && c.due <= 0 {
		c.chooseCandidates()
		// Waiting longer as the knapsack grows keeps the cost of a request level.
		c.due = max(c.period, int(c.periodShare*float64(len(c.seen))))
	}
	if !full || c.candidates[r.Segment].has(d.Version) {
		c.admit(s)
	}
}

func (c *mpr) chooseCandidates() {
	c.groups, c.meanings = c.groups[:0], c.meanings[:0]
	for _, segment := range c.seen {
		c.candidates[segment] = 0
		if c.exact {
			c.offerSubsets(segment)
		} else {
			c.offerVersions(segment)
		}
	}
	for g, i := range knapsack.Solve(c.groups, int64(c.Capacity), c.cells) {
		if m := c.meanings[g]; i != knapsack.None {
			c.candidates[m.segment] |= m.sets[i]
		}
	}
}

// offerVersions makes each version an item of its own, as the report does, worth
// what it adds to the cache as it stands. Two that are both taken may have
// counted the same requests.
func (c *mpr) offerVersions(segment int32) {
	for v := range c.Versions {
		if profit := c.marginal(segment, v); profit > 0 {
			c.openGroup(segment)
			c.offer(versionSet(0).with(v), profit)
		}
	}
}

// offerSubsets makes one group of all subsets of a segment's versions, each
// worth its aggregate profit. It leaves out those with a member that adds nothing.
func (c *mpr) offerSubsets(segment int32) {
	var profits [1 << engine.MaxLevels]float64
	c.openGroup(segment)
	for set := versionSet(1); set < 1<<c.Versions; set++ {
		profits[set] = c.aggregate(segment, set)
		idle := false
		for v := range c.Versions {
			idle = idle || set.has(v) && profits[set.without(v)] >= profits[set]
		}
		if !idle {
			c.offer(set, profits[set])
		}
	}
}

func (c *mpr) openGroup(segment int32) {
	g := len(c.groups)
	c.groups, c.meanings = slices.Grow(c.groups, 1)[:g+1], slices.Grow(c.meanings, 1)[:g+1]
	c.groups[g], c.meanings[g] = c.groups[g][:0], meaning{segment, c.meanings[g].sets[:0]}
}

func (c *mpr) offer(set versionSet, profit float64) {
	g := len(c.groups) - 1
	var size unit.Bits
	for v := range c.Versions {
		if set.has(v) {
			size += c.SizeOf(c.Version(c.meanings[g].segment, v))
		}
	}
	c.groups[g] = append(c.groups[g], knapsack.Option{Size: int64(size), Profit: profit})
	c.meanings[g].sets = append(c.meanings[g].sets, set)
}
