package main

import (
	"fmt"
	"math"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"github.com/vbrtui/vbrtui/caching/cdn"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/report"
	"github.com/vbrtui/vbrtui/internal/sim"
)

// cdnTable lays out the results, which are by point and then by run.
func cdnTable(scenario *cdn.Scenario, results [][]cdn.Result) report.Sweep {
	psnrLabel, psnrSource := "PSNR dB", "scenario"
	if scenario.PlaceholderPSNR() {
		psnrLabel, psnrSource = "PSNR (ours)", "placeholder"
	}
	layout := sim.Layout[cdn.Result]{
		Keys: []report.Column{
			{Name: "mechanisms", Label: "mechanisms"},
			{Name: "users", Label: "users", Kind: report.KindCount},
			{Name: "edge_bps", Label: "edge", Kind: report.KindRate},
		},
		Metrics: cdnMetrics(psnrLabel, len(results[0])),
		Trailer: []report.Column{{Name: "psnr_source", Label: "PSNR source", Minor: true}},
		Series:  "mechanisms", X: "users", Facet: "edge_bps",
	}
	var rows []sim.Point[cdn.Result]
	for i, p := range scenario.Points() {
		source := report.Text(psnrSource)
		if math.IsNaN(results[i][0].PSNR) {
			source = report.Cell{}
		}
		rate := report.Number(p.EdgeRate).Shown(notation.SpellRate(p.EdgeRate))
		rows = append(rows, sim.Point[cdn.Result]{
			Keys:    []report.Cell{report.Text(p.Mechanisms), report.Number(p.Users), rate},
			Runs:    results[i],
			Trailer: []report.Cell{source},
		})
	}
	sweep := layout.Sweep(rows)
	showWaits(sweep.Table)
	sweep.Table.Title = "Layered video over edge servers (simulated)"
	sweep.Table.Remarks = append(sweep.Table.Remarks, cdnRemarks(scenario)...)
	return sweep
}

// showWaits gives each wait its own decimals. They run from a blink to many
// minutes, and on one scale the short ones would all read as zero.
func showWaits(t report.Table) {
	mean, margin := t.Index("mean_wait_s"), t.Index(sim.MarginName("mean_wait_s"))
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

func cdnMetrics(psnrLabel string, runs int) []sim.Metric[cdn.Result] {
	const major, minor = false, true
	metric := func(name, label string, kind report.Kind, isMinor bool, of func(cdn.Result) float64) sim.Metric[cdn.Result] {
		return sim.Metric[cdn.Result]{Column: report.Column{Name: name, Label: label, Kind: kind, Minor: isMinor}, Of: of}
	}
	count := func(name string, isMinor bool, of func(cdn.Result) int) sim.Metric[cdn.Result] {
		return metric(name, name, report.KindCount, isMinor, func(r cdn.Result) float64 { return float64(of(r)) })
	}
	return []sim.Metric[cdn.Result]{
		metric("mean_wait_s", "wait", report.KindDuration, major, func(r cdn.Result) float64 { return float64(r.MeanWait) }),
		metric("satisfaction", "satisfaction", report.KindFraction, major, func(r cdn.Result) float64 { return r.Satisfaction }),
		metric("psnr_db", psnrLabel, report.KindNumber, major, func(r cdn.Result) float64 { return r.PSNR }),
		count("waiting", major, func(r cdn.Result) int { return r.Waiting }),
		// With margins beside the others, 80 columns have no room for this.
		count("downgrades", runs > 1, func(r cdn.Result) int { return r.Downgrades }),
		metric("origin_bytes", "origin traffic", report.KindBytes, minor, func(r cdn.Result) float64 { return r.OriginTraffic.Bytes() }),
		count("copies", minor, func(r cdn.Result) int { return r.Copies }),
		count("deletions", minor, func(r cdn.Result) int { return r.Deletions }),
		count("requests", minor, func(r cdn.Result) int { return r.Requests }),
		metric("refused_ratio", "refused", report.KindFraction, minor, func(r cdn.Result) float64 { return r.Refused }),
		metric("max_wait_s", "longest wait", report.KindDuration, minor, func(r cdn.Result) float64 { return float64(r.MaxWait) }),
		metric("mean_layers", "layers", report.KindNumber, minor, func(r cdn.Result) float64 { return r.Layers }),
		metric("edge_load", "edge load", report.KindFraction, minor, func(r cdn.Result) float64 { return r.EdgeLoad }),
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
	return strings.Split(ansi.Wordwrap(strings.Join(paragraphs, "\n"), helpWidth, ""), "\n")
}
