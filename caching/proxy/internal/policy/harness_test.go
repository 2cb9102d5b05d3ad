package policy

import (
	"slices"
	"testing"
	"time"

	"github.com/vbrtui/vbrtui/caching/proxy/internal/engine"
	"github.com/vbrtui/vbrtui/caching/workload"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// testParameters forget next to nothing within a test.
func testParameters() *Parameters {
	p := &Parameters{HalfLife: 1000 * time.Hour}
	p.CacheProfit.Weight = 0.01
	p.MPR.Cells = 1024
	p.Adaptive.Transcoders, p.Adaptive.Bandwidth, p.Adaptive.Window = 1, 32, 1000*time.Hour
	p.QA.Window = 3 * time.Second
	p.Prefix.Suffixes = true
	p.Exponential.InitialSegments, p.Exponential.InitialShare = 1, 0.2
	p.Revenue.Prices, p.Revenue.IdleWeight = []float64{1}, 0.1
	p.Polishing.Horizon, p.Polishing.Penalty = 12, 2
	p.FGS.FetchShare = 0.5
	return p
}

// testGraph has three versions.
func testGraph() engine.Graph {
	return engine.NewGraph([]engine.Edge{{From: 0, To: 1, Seconds: 4}, {From: 0, To: 2, Seconds: 3}, {From: 1, To: 2, Seconds: 1}})
}

// testCatalogue has videos a to f, all alike, with one-second segments of the
// given sizes in bytes.
func testCatalogue(segments int32, sizes ...unit.Bits) workload.Catalogue {
	c := workload.Catalogue{Segment: time.Second, Versions: len(sizes), First: []int32{0}}
	for v := range int32(6) {
		c.Names, c.Lengths = append(c.Names, string('a'+v)), append(c.Lengths, time.Duration(segments)*time.Second)
		c.First = append(c.First, (v+1)*segments)
		for range segments {
			for _, size := range sizes {
				c.Sizes = append(c.Sizes, size*unit.Byte)
			}
		}
	}
	return c
}

// An observer sees each request once the policy has dealt with it.
type observer func(p *engine.Proxy, r *engine.Request, d *engine.Delivery)

type spy struct {
	engine.Policy
	proxy   *engine.Proxy
	observe observer
}

func (s spy) Served(r *engine.Request, d *engine.Delivery) {
	s.Policy.Served(r, d)
	s.observe(s.proxy, r, d)
}

func replay(t *testing.T, name string, w *workload.Workload, c engine.Config, parameters *Parameters, observe observer) engine.Result {
	t.Helper()
	entry := All[slices.IndexFunc(All, func(e Entry) bool { return e.Name == name })]
	result, err := engine.Run(t.Context(), w, c, func(p *engine.Proxy) engine.Policy {
		return spy{entry.Build(p, parameters, w.Requests), p, observe}
	}, func(float64) {})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestEveryPolicyHasAWorkedCase(t *testing.T) {
	var covered []string
	for _, c := range objectCases {
		covered = append(covered, c.policies...)
	}
	for _, c := range slices.Concat(streamingCases, layeredCases) {
		covered = append(covered, c.policy)
	}
	for _, e := range All {
		if !slices.Contains(covered, e.Name) {
			t.Errorf("%s has no case worked out step by step", e.Name)
		}
	}
}
