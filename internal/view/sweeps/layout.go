// Package sweeps lays out the results of the simulators as tables.
package sweeps

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/internal/analysis/trials"
	"github.com/vbrtui/vbrtui/internal/view/figure"
)

// terminalWidth is what a table for people must fit.
const terminalWidth = 80

// marginName names the column that holds half a metric's 95% confidence
// interval. Like every column, it ends in its unit: mean_wait_ci95_s.
func marginName(name string) string {
	for _, unit := range []string{"_s", "_bytes", "_bps", "_db"} {
		if stem, ok := strings.CutSuffix(name, unit); ok {
			return stem + "_ci95" + unit
		}
	}
	return name + "_ci95"
}

// A metric is one number measured in each run.
type metric[R any] struct {
	figure.Column
	Of func(R) float64 // NaN where it does not apply
}

// A layout describes the table of a sweep whose trials each return an R.
type layout[R any] struct {
	Keys    []figure.Column // what tells the rows apart
	Metrics []metric[R]     // the most telling first
	Trailer []figure.Column // anything else that is said of a row, after the metrics

	Series, X, Facet string // names of keys, as in [figure.Sweep]
}

// A point is one row of a sweep.
type point[R any] struct {
	Keys    []figure.Cell
	Runs    []R // none leaves every metric empty
	Trailer []figure.Cell
}

// sweep returns a table of the keys, the mean of each metric, the number of
// runs and each metric's margin. The columns do not depend on the number of
// runs; with only one, the margins are empty. People see "mean ± margin".
func (l layout[R]) sweep(points []point[R]) figure.Sweep {
	rows := make([][]figure.Cell, len(points))
	runs := 0
	for i, p := range points {
		rows[i] = l.row(p)
		runs = max(runs, len(p.Runs))
	}
	sweep := figure.Sweep{Table: figure.NewTable(l.columns(), rows), Series: l.Series, X: l.X, Facet: l.Facet}
	format := figure.NewFormatter(sweep.Table)
	for m, measured := range l.Metrics {
		mean := len(l.Keys) + m
		if slices.ContainsFunc(rows, func(row []figure.Cell) bool { return row[mean].IsNumber }) {
			sweep.Metrics = append(sweep.Metrics, measured.Name)
		}
		showMargins(rows, mean, mean+len(l.Metrics)+1, format)
	}
	if runs > 1 {
		sweep.Table.Remarks = []string{fmt.Sprintf("Means of %d runs, ± half the 95%% confidence interval.", runs)}
	}
	return sweep
}

func (l layout[R]) columns() []figure.Column {
	columns := slices.Clone(l.Keys)
	for _, m := range l.Metrics {
		columns = append(columns, m.Column)
	}
	columns = append(columns, figure.Column{Name: "runs", Label: "runs", Kind: figure.KindCount, Minor: true})
	for _, m := range l.Metrics {
		columns = append(columns, figure.Column{Name: marginName(m.Name), Label: m.Label + " ±", Kind: m.Kind, Minor: true})
	}
	return append(columns, l.Trailer...)
}

func (l layout[R]) row(p point[R]) []figure.Cell {
	var means, margins []figure.Cell
	samples := make([]float64, len(p.Runs))
	for _, m := range l.Metrics {
		for r, result := range p.Runs {
			samples[r] = m.Of(result)
		}
		e := trials.Mean(samples)
		means, margins = append(means, figure.Number(e.Mean)), append(margins, figure.Number(e.Margin))
	}
	return slices.Concat(p.Keys, means, []figure.Cell{figure.Number(len(p.Runs))}, margins, p.Trailer)
}

// showMargins gives the cells of one column the text "1.25 ± 0.04 s": both
// numbers on the column's scale, the unit once, and the signs in line.
func showMargins(rows [][]figure.Cell, mean, margin int, format figure.Formatter) {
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
