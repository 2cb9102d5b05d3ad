package policy

import "github.com/vbrtui/vbrtui/caching/proxy/internal/engine"

// unaware runs a policy in a cache that takes each version for an object of its
// own, and so never transcodes what it holds. A miss costs what it does any other
// policy: the origin's source, and its transcoding.
type unaware struct{ engine.Policy }

func newPlainLRU(p *engine.Proxy, _ *Parameters) engine.Policy { return unaware{newLRU(p, nil)} }
func newPlainLFU(p *engine.Proxy, _ *Parameters) engine.Policy { return unaware{newLFU(p, nil)} }

func (unaware) Route(*engine.Request) engine.Route { return engine.Route{Exact: true} }
