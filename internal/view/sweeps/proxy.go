package sweeps

import (
	"math"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/caching/proxy"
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

// proxyMetrics lists every column, whatever the scenario, so that scripts can
// rely on them.
func proxyMetrics() []metric[proxy.Result] {
	type result = proxy.Result
	var all []metric[result]
	add := func(name, label string, kind figure.Kind, of func(result) float64) {
		all = append(all, metric[result]{Column: figure.Column{Name: name, Label: label, Kind: kind}, Of: of})
	}
	add("requests", "requests", figure.KindCount, func(r result) float64 { return float64(r.Requests) })
	add("hit_ratio", "hits", figure.KindFraction, func(r result) float64 { return r.HitRatio })
	add("byte_hit_ratio", "byte hits", figure.KindFraction, func(r result) float64 { return r.ByteHitRatio })
	add("mean_delay_s", "delay", figure.KindDuration, func(r result) float64 { return float64(r.MeanDelay) })
	add("p95_delay_s", "p95 delay", figure.KindDuration, func(r result) float64 { return float64(r.P95Delay) })
	add("exact_hit_ratio", "exact hits", figure.KindFraction, func(r result) float64 { return r.ExactHitRatio })
	add("transcode_hit_ratio", "transcoded", figure.KindFraction, func(r result) float64 { return r.TranscodeHitRatio })
	add("origin_bytes", "origin", figure.KindBytes, func(r result) float64 { return r.Origin.Bytes() })
	add("transcode_s", "transcoding", figure.KindDuration, func(r result) float64 { return float64(r.Transcoding) })
	add("startup_delay_s", "start-up", figure.KindDuration, func(r result) float64 { return float64(r.StartupDelay) })
	add("delayed_start_ratio", "delayed", figure.KindFraction, func(r result) float64 { return r.DelayedStarts })
	add("seek_delay_s", "after seek", figure.KindDuration, func(r result) float64 { return float64(r.SeekDelay) })
	add("mean_origin_bps", "mean origin", figure.KindRate, func(r result) float64 { return float64(r.MeanOriginRate) })
	add("peak_origin_bps", "peak origin", figure.KindRate, func(r result) float64 { return float64(r.PeakOriginRate) })
	add("peak_disk_bps", "peak disk", figure.KindRate, func(r result) float64 { return float64(r.PeakDiskRate) })
	add("quality_hit_ratio", "quality hits", figure.KindFraction, func(r result) float64 { return r.QualityHitRatio })
	add("mean_layers", "layers", figure.KindNumber, func(r result) float64 { return r.MeanLayers })
	add("quality_changes", "changes", figure.KindNumber, func(r result) float64 { return r.QualityChanges })
	add("spectrum", "spectrum", figure.KindNumber, func(r result) float64 { return r.Spectrum })
	add("blocked_ratio", "blocked", figure.KindFraction, func(r result) float64 { return r.BlockedRatio })
	add("asked_bytes", "asked", figure.KindBytes, func(r result) float64 { return r.Asked.Bytes() })
	add("sent_bytes", "sent", figure.KindBytes, func(r result) float64 { return r.Sent.Bytes() })
	add("prefetched_bytes", "prefetched", figure.KindBytes, func(r result) float64 { return r.Prefetched.Bytes() })
	add("peak_cached_bytes", "peak cached", figure.KindBytes, func(r result) float64 { return r.PeakHeld.Bytes() })
	return all
}

// tellingMetrics are those that people see first, the most telling foremost.
var tellingMetrics = map[string][]string{
	"transcoding": {"hit_ratio", "byte_hit_ratio", "mean_delay_s", "origin_bytes", "transcode_hit_ratio", "p95_delay_s"},
	"streaming":   {"byte_hit_ratio", "startup_delay_s", "delayed_start_ratio", "mean_origin_bps", "peak_origin_bps"},
	"layered":     {"quality_hit_ratio", "mean_layers", "origin_bytes", "quality_changes", "byte_hit_ratio"},
}

// Proxy lays out the results, which are by point and then by run.
func Proxy(family, title string, points []proxy.Point, results [][]proxy.Result) figure.Sweep {
	overheadIsSwept := slices.ContainsFunc(points, func(p proxy.Point) bool { return math.Abs(p.Overhead-points[0].Overhead) > 0 })
	table := layout[proxy.Result]{
		Keys:    []figure.Column{{Name: "policy", Label: "policy"}, {Name: "capacity_bytes", Label: "capacity", Kind: figure.KindBytes}},
		Metrics: proxyMetrics(),
		Trailer: []figure.Column{{Name: "overhead", Label: "overhead", Kind: figure.KindFraction, Minor: !overheadIsSwept}},
		Series:  "policy", X: "capacity_bytes",
	}
	if overheadIsSwept {
		table.Facet = "overhead"
	}
	rows := make([]point[proxy.Result], len(points))
	for i, p := range points {
		rows[i] = point[proxy.Result]{
			Keys:    []figure.Cell{figure.Text(p.Policy), figure.Bytes(p.Capacity).Shown(capacityText(p.Capacity))},
			Runs:    results[i],
			Trailer: []figure.Cell{figure.Number(p.Overhead)},
		}
	}
	sweep := table.sweep(rows)
	emphasise(&sweep, tellingMetrics[family])
	sweep.Table.Title, sweep.Yardsticks = title, []string{"lru", "belady"}
	sweep.Table.Remarks = append(sweep.Table.Remarks, proxyRemarks(points, results)...)
	return sweep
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

// emphasise puts the telling metrics first, and shows people as many of them as
// fit a narrow terminal.
func emphasise(sweep *figure.Sweep, telling []string) {
	t := sweep.Table
	for _, m := range proxyMetrics() {
		t.Columns[t.Index(m.Name)].Minor = true
	}
	telling = slices.DeleteFunc(slices.Clone(telling), func(name string) bool { return !slices.Contains(sweep.Metrics, name) })
	for i, name := range telling {
		column := &t.Columns[t.Index(name)]
		column.Minor = false
		column.Minor = i >= 3 && !fitsTerminal(t)
	}
	sweep.Metrics = slices.Concat(telling, slices.DeleteFunc(sweep.Metrics, func(name string) bool { return slices.Contains(telling, name) }))
}

func fitsTerminal(t figure.Table) bool {
	var text strings.Builder
	t.Remarks = nil
	_ = t.Write(&text, figure.ForPeople) // a Builder takes everything
	heading, _, _ := strings.Cut(text.String(), "\n")
	return len(heading) <= terminalWidth
}

func proxyRemarks(points []proxy.Point, results [][]proxy.Result) (remarks []string) {
	some := func(holds func(proxy.Result) bool) bool {
		return slices.ContainsFunc(results, func(runs []proxy.Result) bool { return slices.ContainsFunc(runs, holds) })
	}
	if slices.ContainsFunc(points, func(p proxy.Point) bool { return p.Policy == "belady" }) {
		remarks = append(remarks, "belady knows the future. It is a yardstick, and not a bound.")
	}
	if some(func(r proxy.Result) bool { return r.Prefetched > 0 }) {
		remarks = append(remarks, "Hits include what was prefetched, so compare origin traffic too.")
	}
	if some(func(r proxy.Result) bool { return r.BlockedRatio > 0 }) {
		remarks = append(remarks, "Some requests got nothing, for want of bandwidth: see blocked_ratio.")
	}
	return append(remarks, "--wide, CSV and JSON have every metric.")
}
