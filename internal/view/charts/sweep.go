package charts

import (
	"math"
	"slices"

	"github.com/vbrtui/vbrtui/internal/view/figure"
)

// Facets returns the values of a sweep's second parameter, in the table's
// order. A sweep without one has a single empty cell.
func Facets(s figure.Sweep) []figure.Cell {
	column := s.Table.Index(s.Facet)
	if column < 0 || s.Table.Len == 0 {
		return []figure.Cell{{}}
	}
	var facets []figure.Cell
	for i := range s.Table.Len {
		if cell := s.Table.Row(i)[column]; !slices.Contains(facets, cell) {
			facets = append(facets, cell)
		}
	}
	return facets
}

// Sweep charts one of a sweep's metrics at one of its [Facets]. Empty cells are gaps.
func Sweep(s figure.Sweep, metric string, facet figure.Cell) figure.Chart {
	t := s.Table
	name, x, y, f := t.Index(s.Series), t.Index(s.X), t.Index(metric), t.Index(s.Facet)
	axis := func(j int) figure.Axis { return figure.Axis{Label: t.Columns[j].Label, Kind: t.Columns[j].Kind} }
	c := figure.Chart{Title: t.Columns[y].Label + " against " + t.Columns[x].Label, X: axis(x), Y: axis(y)}
	if f >= 0 {
		value := facet.Text
		if value == "" {
			value = t.Columns[f].Kind.Format(facet.Value)
		}
		c.Title += " (" + t.Columns[f].Label + " " + value + ")"
	}
	var names []string
	points := map[string][]point{}
	for i := range t.Len {
		row := t.Row(i)
		series := row[name].Text
		if !slices.Contains(names, series) {
			names = append(names, series)
		}
		if row[x].IsNumber && (f < 0 || row[f] == facet) {
			points[series] = append(points[series], point{row[x].Value, valueOf(row[y])})
		}
	}
	for _, series := range names {
		c.Series = append(c.Series, curve(series, points[series]))
	}
	return c
}

func valueOf(c figure.Cell) float64 {
	if !c.IsNumber {
		return math.NaN()
	}
	return c.Value
}
