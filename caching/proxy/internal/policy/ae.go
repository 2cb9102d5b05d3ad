package policy

import "github.com/vbrtui/vbrtui/caching/proxy/internal/engine"

// newAE returns the aggregate-effect policy, which admits everything and evicts
// greedily, by the least marginal profit for each byte.
func newAE(p *engine.Proxy, _ *Parameters) engine.Policy {
	c := newLedger(p)
	c.priority = c.marginalPerByte
	return &c
}
