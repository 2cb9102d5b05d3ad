package sweeps

import (
	"fmt"
	"math"
	"slices"

	"github.com/vbrtui/vbrtui/caching/proxy"
	"github.com/vbrtui/vbrtui/caching/workload"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// Policies returns a row for each policy of the proxy.
func Policies() figure.Table {
	var rows [][]figure.Cell
	for _, p := range proxy.Policies() {
		rows = append(rows, []figure.Cell{figure.Text(p.Name), figure.Text(p.Family), figure.Text(p.Summary), figure.Text(p.Source)})
	}
	t := figure.NewTable([]figure.Column{
		{Name: "policy", Label: "policy"}, {Name: "family", Label: "family"}, {Name: "summary", Label: "rule"}, {Name: "source", Label: "source"},
	}, rows)
	t.Remarks = []string{"docs/proxy-policies.md has the rules in full, their parameters and the papers."}
	return t
}

// A ProxyRun is what a sweep of the proxy was given.
type ProxyRun struct {
	Scenario  *proxy.Scenario
	Workload  *workload.Workload // of the first run
	Log       string             // the name of the log that it came from, if any
	OwnVideos bool
	Points    []proxy.Point
}

// Proxy lays out the results, which are by point and then by run.
func Proxy(run ProxyRun, results [][]proxy.Result) *Outcome {
	table, first, swept := proxyLayout(), run.Points[0], "capacities"
	oneCapacity := !slices.ContainsFunc(run.Points, func(p proxy.Point) bool { return p.Capacity != first.Capacity })
	overheadIsSwept := slices.ContainsFunc(run.Points, func(p proxy.Point) bool { return math.Abs(p.Overhead-first.Overhead) > 0 })
	switch table.Trailer[0].Minor = !overheadIsSwept; {
	case overheadIsSwept && oneCapacity:
		table.X, swept = "overhead", "overheads"
	case overheadIsSwept:
		table.Facet = "overhead"
	}
	rows := make([]point[proxy.Result], len(run.Points))
	for i, p := range run.Points {
		rows[i] = point[proxy.Result]{
			Keys:    []figure.Cell{figure.Text(p.Policy), figure.Bytes(p.Capacity).Shown(capacityText(p.Capacity))},
			Runs:    results[i],
			Trailer: []figure.Cell{figure.Number(p.Overhead)},
		}
	}
	o := table.outcome(rows)
	o.swept, o.baseline, o.oracle, o.Yardsticks = swept, "lru", "belady", []string{"lru", "belady"}
	o.sameMechanism = [][]string{{"coverage", "fvo", "qa-max"}, {"demand", "tec-2"}}
	for _, p := range proxy.Policies() {
		if slices.ContainsFunc(run.Points, func(point proxy.Point) bool { return point.Policy == p.Name }) {
			o.series = append(o.series, figure.Term{Name: p.Name, Meaning: p.Summary})
		}
	}
	o.Table.Title, o.setting, o.words = run.describe()
	if oneCapacity {
		o.setting += ", with a cache of " + capacityText(first.Capacity)
	}
	o.setting += "."
	if overheadIsSwept {
		o.words = append(o.words, term("overhead"))
	}
	o.cautions = run.cautions(results)
	o.Table.Remarks = append(o.Table.Remarks, o.cautions...)
	o.lead(tellingMetrics(run)...)
	return o
}

// describe says where the requests came from, in a title and in a sentence, and
// explains the words for that.
func (run ProxyRun) describe() (title, sentence string, words []figure.Term) {
	w, noun := run.Workload, "synthetic video"
	switch {
	case w.Segment == 0:
		noun = "object"
	case run.Log != "" || run.OwnVideos:
		noun = "video"
	}
	things := notation.Plural(len(w.Names), noun)
	if run.Log != "" {
		requests := notation.Plural(len(w.Requests), "request") + " for " + things
		return run.Log + ": " + requests, "Replayed " + requests + " from " + run.Log, nil
	}
	if run.OwnVideos {
		things = "your " + things
	}
	if len(w.Sizes) == len(w.Names)*w.Versions {
		things += " cached whole"
	}
	a, timing := run.Scenario.Audience(), "bunched"
	if a.Correlation == 0 {
		timing = "independent"
	}
	words = []figure.Term{term(timing)}
	if a.Correlation > 0 && a.Correlation < 1 {
		timing = notation.Number(100*a.Correlation) + "% " + timing
	}
	viewers := notation.Plural(a.Sessions, "synthetic viewer")
	return fmt.Sprintf("%s: synthetic viewers of %s", run.Scenario.Family(), things),
		fmt.Sprintf("Simulated a %s proxy for %s (%s) of %s", run.Scenario.Family(), viewers, timing, things), words
}

func (run ProxyRun) cautions(results [][]proxy.Result) (remarks []string) {
	some := func(holds func(proxy.Result) bool) bool {
		return slices.ContainsFunc(results, func(runs []proxy.Result) bool { return slices.ContainsFunc(runs, holds) })
	}
	if some(func(r proxy.Result) bool { return r.Prefetched > 0 }) {
		remarks = append(remarks, "Hits include what was prefetched, so compare origin traffic too.")
	}
	if some(func(r proxy.Result) bool { return r.BlockedRatio > 0 }) {
		remarks = append(remarks, "Some requests got nothing, for want of bandwidth: see blocked_ratio.")
	}
	if run.Log != "" {
		return append(remarks, "Delays are the scenario's, not the log's: change them with --set origin.delay=.")
	}
	if len(results[0]) == 1 {
		remarks = append(remarks, "This is one run: --runs 10 tells a lead from luck.")
	}
	if run.Scenario.Audience().Correlation > 0 {
		remarks = append(remarks, "Independent viewers (--set viewers.correlation=0) can change the winner.")
	}
	return remarks
}

// capacityText writes a capacity in binary units if it was given in them.
func capacityText(c unit.Bits) string {
	bytes := int64(c / unit.Byte)
	for i, name := range []string{"GiB", "MiB", "KiB"} {
		if step := int64(1) << (30 - 10*i); bytes%step == 0 && bytes%1000 != 0 && bytes/step < 10_000 {
			return notation.Count(int(bytes/step)) + " " + name
		}
	}
	return notation.Size(c)
}
