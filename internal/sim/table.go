package sim

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/internal/report"
)

// MarginName names the column that holds half a metric's 95% confidence
// interval. Like every column, it ends in its unit: mean_wait_ci95_s.
func MarginName(metric string) string {
	for _, unit := range []string{"_s", "_bytes", "_bps", "_db"} {
		if stem, ok := strings.CutSuffix(metric, unit); ok {
			return stem + "_ci95" + unit
		}
	}
	return metric + "_ci95"
}

// A Metric is one number measured in each run.
type Metric[R any] struct {
	report.Column
	Of func(R) float64 // NaN where it does not apply
}

// A Layout describes the table of a sweep whose trials each return an R.
type Layout[R any] struct {
	Keys    []report.Column // what tells the rows apart
	Metrics []Metric[R]     // the most telling first
	Trailer []report.Column // anything else that is said of a row, after the metrics

	Series, X, Facet string // names of keys, as in [report.Sweep]
}

// A Point is one row of a sweep.
type Point[R any] struct {
	Keys    []report.Cell
	Runs    []R // none leaves every metric empty
	Trailer []report.Cell
}

// Sweep returns a table of the keys, the mean of each metric, the number of
// runs and each metric's margin. The columns do not depend on the number of
// runs; with only one, the margins are empty. People see "mean ± margin".
func (l Layout[R]) Sweep(points []Point[R]) report.Sweep {
	rows := make([][]report.Cell, len(points))
	runs := 0
	for i, p := range points {
		rows[i] = l.row(p)
		runs = max(runs, len(p.Runs))
	}
	sweep := report.Sweep{Table: report.NewTable(l.columns(), rows), Series: l.Series, X: l.X, Facet: l.Facet}
	format := report.NewFormatter(sweep.Table)
	for m, metric := range l.Metrics {
		mean := len(l.Keys) + m
		if slices.ContainsFunc(rows, func(row []report.Cell) bool { return row[mean].IsNumber }) {
			sweep.Metrics = append(sweep.Metrics, metric.Name)
		}
		showMargins(rows, mean, mean+len(l.Metrics)+1, format)
	}
	if runs > 1 {
		sweep.Table.Remarks = []string{fmt.Sprintf("Means of %d runs, ± half the 95%% confidence interval.", runs)}
	}
	return sweep
}

func (l Layout[R]) columns() []report.Column {
	columns := slices.Clone(l.Keys)
	for _, m := range l.Metrics {
		columns = append(columns, m.Column)
	}
	columns = append(columns, report.Column{Name: "runs", Label: "runs", Kind: report.KindCount, Minor: true})
	for _, m := range l.Metrics {
		columns = append(columns, report.Column{Name: MarginName(m.Name), Label: m.Label + " ±", Kind: m.Kind, Minor: true})
	}
	return append(columns, l.Trailer...)
}

func (l Layout[R]) row(p Point[R]) []report.Cell {
	var means, margins []report.Cell
	samples := make([]float64, len(p.Runs))
	for _, m := range l.Metrics {
		for r, result := range p.Runs {
			samples[r] = m.Of(result)
		}
		e := Mean(samples)
		means, margins = append(means, report.Number(e.Mean)), append(margins, report.Number(e.Margin))
	}
	return slices.Concat(p.Keys, means, []report.Cell{report.Number(len(p.Runs))}, margins, p.Trailer)
}

// showMargins gives the cells of one column the text "1.25 ± 0.04 s": both
// numbers on the column's scale, the unit once, and the signs in line.
func showMargins(rows [][]report.Cell, mean, margin int, format report.Formatter) {
	width := 0
	for _, row := range rows {
		width = max(width, len(format.Cell(mean, row[margin])))
	}
	for _, row := range rows {
		if row[margin].IsNumber {
			number := strings.TrimRightFunc(format.Cell(mean, row[mean]), func(r rune) bool { return r < '0' || r > '9' })
			row[mean].Text = fmt.Sprintf("%s ± %*s", number, width, format.Cell(mean, row[margin]))
		}
	}
}
