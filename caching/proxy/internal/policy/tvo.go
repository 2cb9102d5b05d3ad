package policy

import "github.com/vbrtui/vbrtui/caching/proxy/internal/engine"

// tvo keeps transcoded versions only. The origin has made them beforehand, and
// the proxy does no transcoding.
type tvo struct{ lru }

func newTVO(p *engine.Proxy, _ *Parameters) engine.Policy { return &tvo{lru{newRecency(p)}} }

func (c *tvo) Route(r *engine.Request) engine.Route { return readyMade(r) }

func readyMade(r *engine.Request) engine.Route { return engine.Route{Fetch: r.Version, Exact: true} }
