// Package policy holds the replacement policies. To add one, write a file that
// implements [engine.Policy] and give it a line in byNameOnly.
//
// No policy looks through the cache on a request. Each keeps its candidates for
// eviction in a queue or a ranking, under keys that do not change with the mere
// passing of time.
package policy

import (
	"slices"
	"time"

	"github.com/vbrtui/vbrtui/caching/proxy/internal/engine"
	"github.com/vbrtui/vbrtui/caching/workload"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A Kind is the viewers that a policy is made for.
type Kind int

// The kinds.
const (
	General   Kind = iota // any
	Profit                // those of a transcoding proxy
	Versions              // the same, if they do ask for several versions
	Streaming             // viewers who are all alike, and watch over time
	Layered               // viewers who differ, of layered video
)

// An Entry describes a policy and makes it.
type Entry struct {
	Name    string
	Kind    Kind
	Summary string
	Source  string

	online  func(*engine.Proxy, *Parameters) engine.Policy
	offline func(*engine.Proxy, []workload.Request) engine.Policy
}

// All lists the policies in the order in which they are shown.
var All = slices.Concat(Standard, byNameOnly)

// Standard lists the policies that a scenario's "all" stands for. Stored scenarios
// rely on it, so it never changes.
var Standard = []Entry{
	{"cacheprofit", Profit, "least delay saved per byte goes; formula 3", "Hsu and Li", newCacheProfit, nil},
	{"cacheprofit-2", Profit, "cacheprofit, divided by segment number; formula 2", "Hsu and Li", newCacheProfit2, nil},
	{"mpr", Profit, "admits only what a knapsack of versions picks", "Chen", newMPR, nil},
	{"mpr-exact", Profit, "mpr, with overlapping profits counted once", "after Chen", newExactMPR, nil},
	{"ae", Profit, "least marginal profit per byte goes", "Chang and Chen", newAE, nil},
	{"coverage", Versions, "keeps sources and transcodes each time; as fvo", "Cardellini et al.", newFVO, nil},
	{"demand", Versions, "keeps each version asked for; as tec-2", "Cardellini et al.", newDemand, nil},
	{"fvo", Versions, "full version only; as coverage", "Tang et al.", newFVO, nil},
	{"tvo", Versions, "gets each version ready made; never transcodes", "Tang et al.", newTVO, nil},
	{"adaptive", Versions, "fvo or tvo, sparing the busier of CPU and link", "Tang et al.", newAdaptive, nil},
	{"qa-max", Versions, "one copy, as good as the link allows", "Sasabe et al.", newQAMax, nil},
	{"qa-avg", Versions, "one copy, as good as recent viewers asked for", "Sasabe et al.", newQAAverage, nil},
	{"qa-same", Versions, "one copy, as good as this viewer asks for", "Sasabe et al.", newQASame, nil},
	{"tec-11", Versions, "transcodes the source; keeps the best result", "Shen et al.", newTEC11, nil},
	{"tec-12", Versions, "transcodes the source; keeps the lowest result", "Shen et al.", newTEC12, nil},
	{"tec-2", Versions, "keeps every result; as demand", "Shen et al.", newDemand, nil},
	{"interval", Streaming, "keeps the shortest gaps between two viewers", "Dan", newInterval, nil},
	{"rbc", Streaming, "intervals, runs or videos, by space and disk load", "Tewari", newRBC, nil},
	{"prefix", Streaming, "prefixes that meet the start-up target, first", "Sen; Jin", newPrefix, nil},
	{"exponential", Streaming, "segments that double; the later go first", "Wu et al.", newExponential, nil},
	{"lazy", Streaming, "caches whole; cuts by viewing length to evict", "Chen et al.", newLazy, nil},
	{"revenue", Layered, "whole layers, by revenue that the link would lose", "Kangasharju et al.", newRevenue, nil},
	{"layer-segment", Layered, "window prefetch; the top layer goes first", "Rejaie et al.", newHorizontal, nil},
	{"layer-vertical", Layered, "window prefetch; the last segment goes first", "Podlipnig et al.", newVertical, nil},
	{"layer-combined", Layered, "window prefetch; the top corner goes first", "Podlipnig et al.", newCombined, nil},
	{"polishing", Layered, "fills gaps however far ahead; evens out quality", "Zink et al.", newPolishing, nil},
	{"fgs", Layered, "cuts layers at any rate; rations the origin", "Liu et al.", newFGS, nil},
	{"hybrid", Layered, "layers or versions, whichever a video needs less of", "the survey", newHybrid, nil},
	{"layer-lru", Layered, "always layers, to set beside hybrid and tvo", "baseline", newLayerLRU, nil},
	{"lru", General, "least recently used goes", "baseline", newLRU, nil},
	{"lfu", General, "least often used since admission goes", "baseline", newLFU, nil},
	{"fifo", General, "oldest goes", "baseline", newFIFO, nil},
	{"gdsf", General, "least use per byte goes, with ageing", "Cherkasova", newGDSF, nil},
	{"s3fifo", General, "a small queue filters one-time requests", "Yang et al.", newS3FIFO, nil},
	{"belady", General, "knows the future: a yardstick, not a bound", "after Belady", nil, newBelady},
}

var byNameOnly = []Entry{
	{"lru-plain", Profit, "lru that cannot transcode what it holds", "baseline", newPlainLRU, nil},
	{"lfu-plain", Profit, "lfu that cannot transcode what it holds", "baseline", newPlainLFU, nil},
	{"hybrid-transcode", Layered, "hybrid, and transcodes the versions that it holds", "the survey", newTranscodingHybrid, nil},
	{"across-horizontal", Layered, "the top layer of every video goes first", "Podlipnig et al.", newAcrossHorizontal, nil},
	{"across-vertical", Layered, "all of the least popular video goes first", "Podlipnig et al.", newAcrossVertical, nil},
	{"across-combined", Layered, "high layers of unpopular videos go first", "Podlipnig et al.", newAcrossCombined, nil},
}

// Build makes the policy. Only the offline yardstick is shown the requests.
func (e Entry) Build(p *engine.Proxy, parameters *Parameters, future []workload.Request) engine.Policy {
	if e.offline != nil {
		return e.offline(p, future)
	}
	return e.online(p, parameters)
}

// Parameters are the [policy] table of a scenario, whose comments explain them.
type Parameters struct {
	HalfLife time.Duration `toml:"half_life" min:"1s"`

	CacheProfit struct {
		Weight float64 `toml:"weight" max:"1"`
	} `toml:"cacheprofit"`
	MPR struct {
		Cells int `toml:"cells" min:"1" max:"1000000"`

		// Stored scenarios have these two, which have no effect.
		Period      int     `toml:"period" min:"1"`
		PeriodShare float64 `toml:"period_share" max:"1000"`
	} `toml:"mpr"`
	Adaptive struct {
		Transcoders float64       `toml:"transcoders" above:"0"`
		Bandwidth   unit.Rate     `toml:"bandwidth" above:"0"`
		Window      time.Duration `toml:"window" above:"0"`
	} `toml:"adaptive"`
	QA struct {
		Window time.Duration `toml:"window"`
	} `toml:"qa"`
	Prefix struct {
		Suffixes bool `toml:"suffixes"`
	} `toml:"prefix"`
	Exponential struct {
		InitialSegments int     `toml:"initial_segments" min:"1" max:"24"`
		InitialShare    float64 `toml:"initial_share" max:"1"`
	} `toml:"exponential"`
	Revenue struct {
		Prices     []float64 `toml:"prices" above:"0"`
		IdleWeight float64   `toml:"idle_weight" above:"0" max:"1"`
	} `toml:"revenue"`
	Layer struct {
		Window int `toml:"window" max:"1000"`
	} `toml:"layer"`
	Polishing struct {
		Horizon int     `toml:"horizon" min:"1" max:"1000"`
		Penalty float64 `toml:"penalty"`
	} `toml:"polishing"`
	FGS struct {
		FetchShare float64 `toml:"fetch_share" max:"1"`
	} `toml:"fgs"`
}

// plain is embedded by policies that take the usual route, or ignore endings.
type plain struct{}

func (plain) Route(*engine.Request) engine.Route { return engine.Route{} }
func (plain) Ended(_, _ int32)                   {}

// delivered returns the slot of the version that the viewer got.
func delivered(p *engine.Proxy, r *engine.Request, d *engine.Delivery) engine.Slot {
	return p.Version(r.Segment, d.Version)
}

// wholeLayers is the route that sends all the layers that the viewer can take.
func wholeLayers(r *engine.Request) engine.Route {
	return engine.Route{Layered: true, Limit: r.Ceiling}
}
