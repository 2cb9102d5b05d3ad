package policy

import "github.com/vbrtui/vbrtui/caching/proxy/internal/engine"

// cacheProfit is Hsu and Li's policy. It admits everything, and evicts by profit
// for each byte, discounted by how late in its video a segment comes.
type cacheProfit struct {
	ledger
	discounts []float64 // by segment
}

func newCacheProfit(p *engine.Proxy, parameters *Parameters) engine.Policy {
	return discounted(p, func(number float64) float64 { return 1 + parameters.CacheProfit.Weight*number })
}

func newCacheProfit2(p *engine.Proxy, _ *Parameters) engine.Policy {
	return discounted(p, func(number float64) float64 { return number })
}

// discounted takes the discount as a function of a segment's number, from 1.
func discounted(p *engine.Proxy, discount func(number float64) float64) *cacheProfit {
	c := &cacheProfit{ledger: newLedger(p)}
	for v := range p.Videos() {
		for k := range p.First[v+1] - p.First[v] {
			c.discounts = append(c.discounts, discount(float64(k+1)))
		}
	}
	c.priority = func(segment int32, version int) float64 {
		return c.profit(segment, version) / (c.Held(c.Version(segment, version)).Bytes() * c.discounts[segment])
	}
	return c
}

// profit is formula 1. A version earns from requests for itself, and for each
// that it yields and that is not cached. Unlike the marginal profit, this lets
// two cached versions both earn from a third.
func (c *cacheProfit) profit(segment int32, version int) float64 {
	sum := c.earned(segment, version, version)
	for wanted := version + 1; wanted < c.Versions; wanted++ {
		if !c.Has(c.Version(segment, wanted)) {
			sum += c.earned(segment, version, wanted)
		}
	}
	return sum
}
