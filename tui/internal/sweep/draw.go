package sweep

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/internal/view/charts"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/plot"
	"github.com/vbrtui/vbrtui/tui/internal/widget"
)

// Draw fills the title line and the page.
func (s *Screen) Draw(title, page canvas.Area) {
	title.Text(title.Text(0, 0, " vbrtui ", canvas.Reverse|canvas.Bold)+1, 0, s.sweep.Table.Title, canvas.Bold)
	s.drawChoices(page.Top(1))
	table := s.table()
	widget.Headline(&page, s.verdict(table))
	if remarks := s.sweep.Table.Remarks; len(remarks) > 0 {
		lines := page.Wrap(strings.Join(remarks, " "))
		if shown := max(page.H/12, 1); len(lines) > shown {
			const rest = "… (? has the rest)"
			lines = append(lines[:shown-1], page.Sub(page.Width(rest), 0, page.W, 1).Wrap(lines[shown-1])[0]+rest)
		}
		widget.DrawOver(page.Bottom(len(lines)), lines, canvas.Faint)
	}
	s.series.Table(table, s.order, func(i int) { s.series.Chosen = i }).Draw(s.host, page.Bottom(1+min(table.Len, page.H/3)))

	const roomForTwo, narrowColumn = 110, 13
	charted := 1
	if s.tabled = page.W / narrowColumn; page.W >= roomForTwo {
		charted = 2
	}
	var plots []plot.Plot
	for _, metric := range s.metrics(charted) {
		p := s.series.Plot(charts.Sweep(s.sweep, metric, s.facets[s.facet]))
		p.Y.Log = p.Y.Kind != figure.KindFraction
		// Grey curves go behind the others, and the table alone names them.
		var grey []plot.Layer
		p.Layers = slices.DeleteFunc(p.Layers, func(l plot.Layer) bool {
			if l.Colour == canvas.Faint {
				l.Name, grey = "", append(grey, l)
			}
			return l.Colour == canvas.Faint
		})
		p.Layers = append(grey, p.Layers...)
		plots = append(plots, p)
	}
	// Values that crowd towards the low end were chosen by ratios.
	first, last := s.places[0], s.places[len(s.places)-1]
	log := last >= 10*first && s.places[len(s.places)/2] < first+(last-first)/2.5
	widget.SideBySide{Plots: plots, Places: s.places, Log: log, Cursor: s.places[s.place], Choose: func(i int) { s.place = i }}.Draw(s.host, page)
}

func (s *Screen) drawChoices(line canvas.Area) {
	choice := func(key, name, value string) {
		widget.DrawKey(line, key, name)
		line.Left(line.Text(widget.KeyWidth(line, key, name)+1, 0, value, canvas.Bold) + 2)
	}
	choice("m", fmt.Sprintf("metric %d/%d", s.metric+1, len(s.sweep.Metrics)), s.column(s.sweep.Metrics[s.metric]).Label)
	choice("←→", s.column(s.sweep.X).Label, s.column(s.sweep.X).Kind.Format(s.places[s.place]))
	if s.sweep.Facet != "" {
		choice("f", s.column(s.sweep.Facet).Label, s.facetName(s.facets[s.facet]))
	}
}

func (s *Screen) facetName(facet figure.Cell) string {
	if facet.Text != "" {
		return facet.Text
	}
	return s.column(s.sweep.Facet).Kind.Format(facet.Value)
}

// verdict holds the chosen series to the yardsticks on the table's first metric,
// or else gives its extremes.
func (s *Screen) verdict(table figure.Table) string {
	var rows [][]figure.Cell
	for i := range table.Len {
		if row := table.Row(i); row[1].IsNumber {
			rows = append(rows, row)
		}
	}
	metric := table.Columns[1]
	if len(rows) == 0 {
		return "There is no figure for " + metric.Label + " here."
	}
	byValue := func(a, b []figure.Cell) int { return cmp.Compare(a[1].Value, b[1].Value) }
	low, high := slices.MinFunc(rows, byValue), slices.MaxFunc(rows, byValue)
	if byValue(low, high) == 0 {
		return fmt.Sprintf("No difference in %s: %s for all.", metric.Label, metric.Kind.Format(low[1].Value))
	}
	var against []string
	for i, name := range s.series.Names {
		if cell := table.Row(i)[1]; s.isYardstick(i) && cell.IsNumber {
			against = append(against, name+"'s "+metric.Kind.Format(cell.Value))
		}
	}
	if chosen := table.Row(s.series.Chosen); len(against) > 0 && chosen[1].IsNumber && !s.isYardstick(s.series.Chosen) {
		return fmt.Sprintf("In %s, %s has %s, against %s.", metric.Label, chosen[0].Text, metric.Kind.Format(chosen[1].Value), strings.Join(against, " and "))
	}
	return fmt.Sprintf("In %s, %s is highest (%s) and %s lowest (%s).", metric.Label,
		high[0].Text, metric.Kind.Format(high[1].Value), low[0].Text, metric.Kind.Format(low[1].Value))
}
