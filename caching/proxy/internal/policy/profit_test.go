package policy

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/vbrtui/vbrtui/caching/proxy/internal/engine"
	"github.com/vbrtui/vbrtui/caching/workload"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// paperConfig has Hsu and Li's graph, with our 5 s from version 3 to 4.
func paperConfig(capacity unit.Bits) engine.Config {
	return engine.Config{Capacity: capacity, OriginDelay: 10 * time.Second, Graph: engine.NewGraph([]engine.Edge{
		{From: 0, To: 1, Seconds: 10}, {From: 0, To: 2, Seconds: 17}, {From: 0, To: 3, Seconds: 5.6},
		{From: 1, To: 2, Seconds: 15}, {From: 1, To: 3, Seconds: 5.3}, {From: 2, To: 3, Seconds: 5},
	})}
}

// withProxy hands over an empty proxy with a catalogue.
func withProxy(t *testing.T, catalogue workload.Catalogue, c engine.Config, use func(*engine.Proxy)) {
	t.Helper()
	w := &workload.Workload{Catalogue: catalogue, Requests: []workload.Request{{Size: math.MaxInt32}}}
	_, err := engine.Run(t.Context(), w, c, func(p *engine.Proxy) engine.Policy {
		use(p)
		return &idle{}
	}, func(float64) {})
	if err != nil {
		t.Fatal(err)
	}
}

type idle struct{ plain }

func (idle) Served(*engine.Request, *engine.Delivery) {}

func TestCacheProfitGivesThePapersExample(t *testing.T) {
	// The rows of the paper's table 2 that the example uses. Segments are numbered
	// through the catalogue: 0 to 3 are video 1, and 4 begins video 2.
	requests := map[int32][]int32{0: {5, 1, 1, 1}, 3: {3, 1, 1, 1}, 4: {5, 3, 2, 1}}
	cached := []struct {
		segment          int32
		version          int
		size             unit.Bits
		profit, formula2 float64
		formula3         float64
	}{
		{0, 0, 11, 70, 6.36, 70 / (11 * 1.01)},
		{0, 1, 10, 42.3, 4.23, 42.3 / (10 * 1.01)},
		{3, 0, 12, 60, 1.25, 60 / (12 * 1.04)},
		{4, 0, 14, 110, 7.86, 110 / (14 * 1.01)},
	}
	withProxy(t, testCatalogue(4, 1, 1, 1, 1), paperConfig(1000), func(p *engine.Proxy) {
		second, third := newCacheProfit2(p, nil).(*cacheProfit), newCacheProfit(p, testParameters()).(*cacheProfit)
		for segment, counts := range requests {
			copy(second.requests[p.Version(segment, 0):], counts)
			copy(third.requests[p.Version(segment, 0):], counts)
		}
		for _, o := range cached {
			p.Sizes[p.Version(o.segment, o.version)] = o.size * unit.Byte
			p.Prefetch(p.Version(o.segment, o.version))
		}
		for _, o := range cached {
			profit, by2, by3 := second.profit(o.segment, o.version), second.priority(o.segment, o.version), third.priority(o.segment, o.version)
			if math.Abs(profit-o.profit) > 1e-9 || math.Abs(by2-o.formula2) > 0.005 || math.Abs(by3-o.formula3) > 1e-9 {
				t.Errorf("got profit %v and priorities %v and %v, want %+v", profit, by2, by3, o)
			}
		}
	})
}

// totalDelay works out from the definition how long some requests would wait
// with a cache that has a bit for each slot, and how large that cache is.
func totalDelay(p *engine.Proxy, requests []int32, cache uint) (delay float64, size unit.Bits) {
	for s, count := range requests {
		segment, wanted := s/4, s%4
		least := 10 + p.Graph[0][wanted]
		for from := range 4 {
			if cache>>(4*segment+from)&1 == 1 {
				least = min(least, p.Graph[from][wanted])
			}
		}
		delay += float64(count) * least
		size += unit.Bits(cache>>s&1) * p.Sizes[s]
	}
	return delay, size
}

func TestExactMPRMatchesExhaustiveSearch(t *testing.T) {
	const slots = 3 * 4
	rng, reportFellShort := rand.New(rand.NewPCG(7, 8)), 0
	for range 60 {
		withProxy(t, testCatalogue(1, 1, 1, 1, 1), paperConfig(unit.Bits(5+rng.IntN(50))*unit.Byte), func(p *engine.Proxy) {
			requests := make([]int32, slots)
			for s := range requests {
				requests[s], p.Sizes[s] = rng.Int32N(100_000), unit.Bits(12-3*(s%4)-rng.IntN(3))*unit.Byte
			}
			best := math.Inf(1)
			for cache := range uint(1 << slots) {
				if delay, size := totalDelay(p, requests, cache); size <= p.Capacity {
					best = min(best, delay)
				}
			}
			for _, exact := range []bool{true, false} {
				c := map[bool]func(*engine.Proxy, *Parameters) engine.Policy{true: newExactMPR, false: newMPR}[exact](p, testParameters()).(*mpr)
				copy(c.requests, requests)
				var cache uint
				for segment := range int32(3) {
					c.changed(segment)
				}
				for s := range int32(slots) {
					if c.isCandidate(p.Locate(s)) {
						cache |= 1 << s
					}
				}
				delay, size := totalDelay(p, requests, cache)
				if size > p.Capacity || exact && delay > best+1e-6 {
					t.Errorf("requests %v, exact %v: %v s in %v of %v bits, but the best is %v s", requests, exact, delay, size, p.Capacity, best)
				}
				if delay > best+1e-6 {
					reportFellShort++
				}
			}
		})
	}
	if reportFellShort == 0 {
		t.Error("no case told the report's form from the exact one")
	}
}

// fewestMisses searches every way to manage a cache of equal objects.
func fewestMisses(requests []step, cache string, room int) int {
	if len(requests) == 0 {
		return 0
	}
	id, rest := requests[0].request[:1], requests[1:]
	for i := range cache {
		if cache[i:i+1] == id {
			return fewestMisses(rest, cache, room)
		}
	}
	if len(cache) < room {
		return 1 + fewestMisses(rest, cache+id, room)
	}
	best := fewestMisses(rest, cache, room)
	for i := range cache {
		best = min(best, fewestMisses(rest, cache[:i]+id+cache[i+1:], room))
	}
	return 1 + best
}

func TestBeladyIsOptimalForEqualObjects(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 10))
	for range 100 {
		steps, room := make([]step, 12), 1+rng.IntN(3)
		for i := range steps {
			steps[i].request = string('a'+rng.Int32N(5)) + "1"
		}
		result := replay(t, "belady", objectWorkload(steps), paperConfig(unit.Bits(room)*4*unit.Byte), nil, func(*engine.Proxy, *engine.Request, *engine.Delivery) {})
		if got, want := int(result.Origin.Bytes()/4), fewestMisses(steps, "", room); got != want {
			t.Fatalf("%v with room for %d: %d misses, but %d are enough", steps, room, got, want)
		}
	}
}
