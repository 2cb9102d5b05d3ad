package sweeps

import (
	"fmt"
	"math"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"github.com/vbrtui/vbrtui/caching/cdn"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/figure"
)

// CDN lays out the results, which are by point and then by run.
func CDN(scenario *cdn.Scenario, results [][]cdn.Result) figure.Sweep {
	psnrLabel, psnrSource := "PSNR dB", "scenario"
	if scenario.PlaceholderPSNR() {
		psnrLabel, psnrSource = "PSNR (ours)", "placeholder"
	}
	table := layout[cdn.Result]{
		Keys: []figure.Column{
			{Name: "mechanisms", Label: "mechanisms"},
			{Name: "users", Label: "users", Kind: figure.KindCount},
			{Name: "edge_bps", Label: "edge", Kind: figure.KindRate},
		},
		Metrics: cdnMetrics(psnrLabel, len(results[0])),
		Trailer: []figure.Column{{Name: "psnr_source", Label: "PSNR source", Minor: true}},
		Series:  "mechanisms", X: "users", Facet: "edge_bps",
	}
	var rows []point[cdn.Result]
	for i, p := range scenario.Points() {
		source := figure.Text(psnrSource)
		if math.IsNaN(results[i][0].PSNR) {
			source = figure.Cell{}
		}
		rate := figure.Number(p.EdgeRate).Shown(notation.SpellRate(p.EdgeRate))
		rows = append(rows, point[cdn.Result]{
			Keys:    []figure.Cell{figure.Text(p.Mechanisms), figure.Number(p.Users), rate},
			Runs:    results[i],
			Trailer: []figure.Cell{source},
		})
	}
	sweep := table.sweep(rows)
	showWaits(sweep.Table)
	sweep.Table.Title = "Layered video over edge servers (simulated)"
	sweep.Table.Remarks = append(sweep.Table.Remarks, cdnRemarks(scenario)...)
	return sweep
}

// showWaits gives each wait its own decimals. They run from a blink to many
// minutes, and on one scale the short ones would all read as zero.
func showWaits(t figure.Table) {
	mean, margin := t.Index("mean_wait_s"), t.Index(marginName("mean_wait_s"))
	for i := range t.Len {
		row, decimals := t.Row(i), 2
		for limit := 9.995; decimals > 0 && max(row[mean].Value, row[margin].Value) >= limit; limit *= 10 {
			decimals--
		}
		if row[margin].IsNumber {
			row[mean].Text = fmt.Sprintf("%.*f ± %.*f s", decimals, row[mean].Value, decimals, row[margin].Value)
		} else if row[mean].IsNumber {
			row[mean].Text = fmt.Sprintf("%.*f s", decimals, row[mean].Value)
		}
	}
}

func cdnMetrics(psnrLabel string, runs int) []metric[cdn.Result] {
	const major, minor = false, true
	measure := func(name, label string, kind figure.Kind, isMinor bool, of func(cdn.Result) float64) metric[cdn.Result] {
		return metric[cdn.Result]{Column: figure.Column{Name: name, Label: label, Kind: kind, Minor: isMinor}, Of: of}
	}
	count := func(name string, isMinor bool, of func(cdn.Result) int) metric[cdn.Result] {
		return measure(name, name, figure.KindCount, isMinor, func(r cdn.Result) float64 { return float64(of(r)) })
	}
	return []metric[cdn.Result]{
		measure("mean_wait_s", "wait", figure.KindDuration, major, func(r cdn.Result) float64 { return float64(r.MeanWait) }),
		measure("satisfaction", "satisfaction", figure.KindFraction, major, func(r cdn.Result) float64 { return r.Satisfaction }),
		measure("psnr_db", psnrLabel, figure.KindNumber, major, func(r cdn.Result) float64 { return r.PSNR }),
		count("waiting", major, func(r cdn.Result) int { return r.Waiting }),
		// With margins beside the others, 80 columns have no room for this.
		count("downgrades", runs > 1, func(r cdn.Result) int { return r.Downgrades }),
		measure("origin_bytes", "origin traffic", figure.KindBytes, minor, func(r cdn.Result) float64 { return r.OriginTraffic.Bytes() }),
		count("copies", minor, func(r cdn.Result) int { return r.Copies }),
		count("deletions", minor, func(r cdn.Result) int { return r.Deletions }),
		count("requests", minor, func(r cdn.Result) int { return r.Requests }),
		measure("refused_ratio", "refused", figure.KindFraction, minor, func(r cdn.Result) float64 { return r.Refused }),
		measure("max_wait_s", "longest wait", figure.KindDuration, minor, func(r cdn.Result) float64 { return float64(r.MaxWait) }),
		measure("mean_layers", "layers", figure.KindNumber, minor, func(r cdn.Result) float64 { return r.Layers }),
		measure("edge_load", "edge load", figure.KindFraction, minor, func(r cdn.Result) float64 { return r.EdgeLoad }),
		count("failovers", minor, func(r cdn.Result) int { return r.Failovers }),
		count("interruptions", minor, func(r cdn.Result) int { return r.Interruptions }),
	}
}

func cdnRemarks(scenario *cdn.Scenario) []string {
	var paragraphs []string
	if scenario.PlaceholderPSNR() {
		paragraphs = append(paragraphs, "PSNR (dB) rests on our placeholders: the paper gives none for its layers.")
	}
	if ours := scenario.Assumptions(); len(ours) > 0 {
		paragraphs = append(paragraphs, "Our defaults, not the paper's: "+strings.Join(ours, ", ")+".")
	}
	paragraphs = append(paragraphs,
		"Wait is a mean; those still waiting at the end count with their wait so far.",
		"--wide, CSV and JSON add origin traffic, copies, deletions and more.")
	return strings.Split(ansi.Wordwrap(strings.Join(paragraphs, "\n"), terminalWidth, ""), "\n")
}
