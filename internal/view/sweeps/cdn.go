package sweeps

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/caching/cdn"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/figure"
)

// CDN lays out the results, which are by point and then by run.
func CDN(scenario *cdn.Scenario, results [][]cdn.Result) *Outcome {
	psnrLabel, psnrSource := "PSNR dB", "scenario"
	if scenario.PlaceholderPSNR() {
		psnrLabel, psnrSource = "PSNR (ours)", "placeholder"
	}
	var rows []point[cdn.Result]
	var mechanisms []figure.Term
	var users []int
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
		if users = append(users, p.Users); !slices.Contains(mechanisms, term(p.Mechanisms)) {
			mechanisms = append(mechanisms, term(p.Mechanisms))
		}
	}
	o := cdnLayout(psnrLabel).outcome(rows)
	showWaits(o.Table)
	viewers := notation.Plural(slices.Max(users), "viewer")
	if fewest := slices.Min(users); fewest < slices.Max(users) {
		viewers = notation.Count(fewest) + " to " + viewers
	}
	o.Table.Title, o.setting = "Layered video over edge servers (simulated)", "Simulated "+viewers+" of layered video on edge servers."
	o.swept, o.placeUnit, o.baseline, o.series = "loads", " viewers", "none", mechanisms
	if ours := scenario.Assumptions(); len(ours) > 0 {
		o.cautions = []string{"Ours, not the paper's: " + strings.Join(ours, ", ") + "."}
	}
	if scenario.PlaceholderPSNR() {
		o.caveats = map[string]string{"psnr_db": "PSNR (dB) rests on our placeholders: the paper gives none for its layers."}
		o.Table.Remarks = append(o.Table.Remarks, o.caveats["psnr_db"])
	}
	for _, caution := range o.cautions {
		o.Table.Remarks = append(o.Table.Remarks, wrap(caution)...)
	}
	o.lead("overall_satisfaction", "mean_wait_s", "satisfaction", "no_picture_ratio", "psnr_db")
	return o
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

// CDNMetrics returns the names of the columns by which mechanisms can be ranked.
func CDNMetrics() []string { return cdnLayout("").metricNames() }

func cdnLayout(psnrLabel string) layout[cdn.Result] {
	type result = cdn.Result
	count := func(name string, g goal, of func(result) int) metric[result] {
		return measure(name, name, figure.KindCount, g, func(r result) float64 { return float64(of(r)) })
	}
	return layout[result]{
		Keys: []figure.Column{
			{Name: "mechanisms", Label: "mechanisms"},
			{Name: "users", Label: "viewers", Kind: figure.KindCount},
			{Name: "edge_bps", Label: "edge rate", Kind: figure.KindRate},
		},
		Metrics: []metric[result]{
			measure("mean_wait_s", "wait", figure.KindDuration, least, func(r result) float64 { return float64(r.MeanWait) }),
			measure("satisfaction", "satisfaction", figure.KindFraction, most, func(r result) float64 { return r.Satisfaction }),
			measure("psnr_db", psnrLabel, figure.KindNumber, most, func(r result) float64 { return r.PSNR }),
			count("waiting", least, func(r result) int { return r.Waiting }),
			count("downgrades", neither, func(r result) int { return r.Downgrades }),
			measure("origin_bytes", "origin traffic", figure.KindBytes, least, func(r result) float64 { return r.OriginTraffic.Bytes() }),
			count("copies", neither, func(r result) int { return r.Copies }),
			count("deletions", neither, func(r result) int { return r.Deletions }),
			count("requests", neither, func(r result) int { return r.Requests }),
			measure("refused_ratio", "refused", figure.KindFraction, least, func(r result) float64 { return r.Refused }),
			measure("max_wait_s", "longest wait", figure.KindDuration, least, func(r result) float64 { return float64(r.MaxWait) }),
			measure("mean_layers", "layers", figure.KindNumber, most, func(r result) float64 { return r.Layers }),
			measure("edge_load", "edge load", figure.KindFraction, neither, func(r result) float64 { return r.EdgeLoad }),
			count("failovers", least, func(r result) int { return r.Failovers }),
			count("interruptions", least, func(r result) int { return r.Interruptions }),
		},
		Trailer: []figure.Column{{Name: "psnr_source", Label: "PSNR source", Minor: true}},
		Later: []metric[result]{
			measure("overall_satisfaction", "service", figure.KindFraction, most, func(r result) float64 { return r.OverallSatisfaction }),
			measure("no_picture_ratio", "no picture", figure.KindFraction, least, func(r result) float64 { return r.NoPicture }),
		},
		Series: "mechanisms", X: "users", Facet: "edge_bps",
	}
}
