// Package sweeps lays out the results of the simulators: as a table with a row for
// each point, for scripts and the interactive view, and as a summary and charts
// that say who won.
package sweeps

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/internal/analysis/trials"
	"github.com/vbrtui/vbrtui/internal/view/figure"
)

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

// A goal is which way a metric is better.
type goal int

const (
	neither goal = iota
	most
	least
)

// A metric is one number measured in each run.
type metric[R any] struct {
	figure.Column
	Goal goal
	Of   func(R) float64 // NaN where it does not apply
}

func measure[R any](name, label string, kind figure.Kind, g goal, of func(R) float64) metric[R] {
	return metric[R]{figure.Column{Name: name, Label: label, Kind: kind, Minor: true}, g, of}
}

// A layout describes the table of a sweep whose trials each return an R.
type layout[R any] struct {
	Keys    []figure.Column // what tells the rows apart
	Metrics []metric[R]     // those of the first release
	Trailer []figure.Column // anything else that is said of a row, after their margins
	Later   []metric[R]     // each with its margin, last, so that no column moves

	Series, X, Facet string // names of keys, as in [figure.Sweep]
}

// A point is one row of a sweep.
type point[R any] struct {
	Keys    []figure.Cell
	Runs    []R // none leaves every metric empty
	Trailer []figure.Cell
}

func (l layout[R]) metricNames() (names []string) {
	for _, m := range slices.Concat(l.Metrics, l.Later) {
		names = append(names, m.Name)
	}
	return names
}

// outcome returns a table of the keys, the mean of each metric, the number of
// runs and each metric's margin. The columns do not depend on the number of
// runs; with only one, the margins are empty. People see "mean ± margin".
func (l layout[R]) outcome(points []point[R]) *Outcome {
	columns, rows := l.columns(), make([][]figure.Cell, len(points))
	o := &Outcome{
		Sweep: figure.Sweep{Table: figure.NewTable(columns, rows), Series: l.Series, X: l.X, Facet: l.Facet},
		goals: map[string]goal{}, samples: map[string][][]float64{},
	}
	runs := o.Table.Index("runs")
	for i, p := range points {
		rows[i] = make([]figure.Cell, len(columns))
		copy(rows[i], p.Keys)
		copy(rows[i][runs+1+len(l.Metrics):], p.Trailer)
		rows[i][runs], o.runs = figure.Number(len(p.Runs)), max(o.runs, len(p.Runs))
	}
	for _, m := range slices.Concat(l.Metrics, l.Later) {
		mean, margin := o.Table.Index(m.Name), o.Table.Index(marginName(m.Name))
		for i, p := range points {
			samples := make([]float64, len(p.Runs))
			for r, result := range p.Runs {
				samples[r] = m.Of(result)
			}
			e := trials.Mean(samples)
			rows[i][mean], rows[i][margin] = figure.Number(e.Mean), figure.Number(e.Margin)
			o.samples[m.Name] = append(o.samples[m.Name], samples)
		}
		if slices.ContainsFunc(rows, func(row []figure.Cell) bool { return row[mean].IsNumber }) {
			o.Metrics, o.goals[m.Name] = append(o.Metrics, m.Name), m.Goal
		}
	}
	format := figure.NewFormatter(o.Table)
	for _, name := range o.Metrics {
		showMargins(rows, o.Table.Index(name), o.Table.Index(marginName(name)), format)
		columns[o.Table.Index(name)].Minor = false
	}
	if o.runs > 1 {
		o.Table.Remarks = []string{runsRemark(o.runs)}
	}
	return o
}

func runsRemark(runs int) string {
	return fmt.Sprintf("Means of %d runs, ± half the 95%% confidence interval.", runs)
}

func (l layout[R]) columns() []figure.Column {
	margin := func(m metric[R]) figure.Column {
		return figure.Column{Name: marginName(m.Name), Label: m.Label + " ±", Kind: m.Kind, Minor: true}
	}
	columns := slices.Clone(l.Keys)
	for _, m := range l.Metrics {
		columns = append(columns, m.Column)
	}
	columns = append(columns, figure.Column{Name: "runs", Label: "runs", Kind: figure.KindCount, Minor: true})
	for _, m := range l.Metrics {
		columns = append(columns, margin(m))
	}
	columns = append(columns, l.Trailer...)
	for _, m := range l.Later {
		columns = append(columns, m.Column, margin(m))
	}
	return columns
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
