package policy

import (
	"github.com/vbrtui/vbrtui/caching/proxy/internal/engine"
	"github.com/vbrtui/vbrtui/caching/proxy/internal/knapsack"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// mpr is maximum-profit replacement. While there is room it keeps everything.
// After that it admits only members of the candidate set, the solution of a
// knapsack over all that has been asked for, at the profits of that moment, and
// evicts as ae does.
type mpr struct {
	ledger
	candidates  candidateSet
	isCandidate func(segment int32, version int) bool
}

// newMPR makes each version an item of its own, as the report does, worth what it
// adds to the cache as it stands. Two that are both taken may have counted the
// same requests.
func newMPR(p *engine.Proxy, parameters *Parameters) engine.Policy {
	c := makeMPR(p, parameters, len(p.Sizes))
	c.candidates.offers = func(s engine.Slot, options []knapsack.Option) []knapsack.Option {
		return append(options, knapsack.Option{Size: int64(c.space(s)), Profit: c.marginal(c.Locate(s))})
	}
	c.changed = func(segment int32) {
		for v := range c.Versions {
			c.candidates.change(c.Version(segment, v))
		}
	}
	c.isCandidate = func(segment int32, version int) bool {
		return c.candidates.choice(c.Version(segment, version)) != knapsack.None
	}
	return c
}

// newExactMPR takes one subset of each segment's versions.
func newExactMPR(p *engine.Proxy, parameters *Parameters) engine.Policy {
	c := makeMPR(p, parameters, int(p.First[p.Videos()]))
	c.candidates.offers, c.changed = c.offerSubsets, c.candidates.change
	c.isCandidate = func(segment int32, version int) bool {
		return versionSet(c.candidates.choice(segment) + 1).has(version)
	}
	return c
}

func makeMPR(p *engine.Proxy, parameters *Parameters, groups int) *mpr {
	c := &mpr{ledger: newLedger(p), candidates: newCandidateSet(groups, int64(p.Capacity), parameters.MPR.Cells)}
	c.priority = c.marginalPerByte
	return c
}

func (c *mpr) Served(r *engine.Request, d *engine.Delivery) {
	if s, offered := c.count(r, d); offered && (c.Free() >= c.Passing(s) || c.isCandidate(r.Segment, d.Version)) {
		c.admit(s)
	}
}

// space is what a slot takes or would take. A log may give it a new size each time.
func (c *mpr) space(s engine.Slot) unit.Bits {
	if c.Has(s) {
		return c.Held(s)
	}
	return c.SizeOf(s)
}

// offerSubsets makes option i the set i + 1, worth its aggregate profit, or
// nothing if one of its members adds nothing.
func (c *mpr) offerSubsets(segment int32, options []knapsack.Option) []knapsack.Option {
	var profits [1 << engine.MaxLevels]float64
	for set := versionSet(1); set < 1<<c.Versions; set++ {
		profits[set] = c.aggregate(segment, set)
		option := knapsack.Option{Profit: profits[set]}
		for v := range c.Versions {
			if !set.has(v) {
				continue
			}
			option.Size += int64(c.space(c.Version(segment, v)))
			if profits[set.without(v)] >= profits[set] {
				option.Profit = 0
			}
		}
		options = append(options, option)
	}
	return options
}
