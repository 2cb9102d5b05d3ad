// Package sweep is the screen of a simulation, which has a table of results and
// no open files.
package sweep

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/internal/view/charts"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/plot"
	"github.com/vbrtui/vbrtui/internal/view/report"
	"github.com/vbrtui/vbrtui/tui/internal/export"
	"github.com/vbrtui/vbrtui/tui/internal/keymap"
	"github.com/vbrtui/vbrtui/tui/internal/widget"
)

// Screen shows a simulation: metrics against the swept parameter, over a
// table of every series at the cursor.
type Screen struct {
	host   Host
	sweep  figure.Sweep
	inputs []string

	series widget.Legend
	order  []int // of the table's rows
	facets []figure.Cell
	places []float64 // the values of the swept parameter, ascending

	metric, facet, place int
}

// A Host is what the screen may ask of the frame around it.
type Host interface {
	widget.Host

	// ExportKeys returns the keys that export the screen, or everything.
	ExportKeys(screen func() (export.Figures, error), everything func() export.Job) []keymap.Binding
}

// New returns the screen of a sweep. No export replaces one of the inputs.
func New(host Host, sweep figure.Sweep, inputs []string) *Screen {
	s := &Screen{host: host, sweep: sweep, inputs: inputs, facets: charts.Facets(sweep)}
	for i := range sweep.Table.Len {
		row := sweep.Table.Row(i)
		if name := s.cell(row, sweep.Series).Text; !slices.Contains(s.series.Names, name) {
			s.series.Add(name, len(s.series.Names) < widget.Colours-1-len(sweep.Yardsticks) || slices.Contains(sweep.Yardsticks, name))
		}
		s.places = append(s.places, s.cell(row, sweep.X).Value)
	}
	slices.Sort(s.places)
	s.places = slices.Compact(s.places)
	s.place, s.order = len(s.places)/2, s.series.All()
	return s
}

// cell returns an empty cell for a column that the sweep does not have.
func (s *Screen) cell(row []figure.Cell, column string) figure.Cell {
	if j := s.sweep.Table.Index(column); j >= 0 {
		return row[j]
	}
	return figure.Cell{}
}

func (s *Screen) column(name string) figure.Column {
	return s.sweep.Table.Columns[s.sweep.Table.Index(name)]
}

// Advance has nothing to take in: the simulation is over.
func (*Screen) Advance() {}

// metrics returns n of them, from the chosen one on.
func (s *Screen) metrics(n int) []string {
	all := s.sweep.Metrics
	return slices.Concat(all[s.metric:], all[:s.metric])[:min(n, len(all))]
}

// Keys returns those of the screen, and those that export.
func (s *Screen) Keys() []keymap.Group {
	move := func(by int) { s.place = widget.Clamp(s.place+by, len(s.places)) }
	x, series := s.column(s.sweep.X).Label, s.column(s.sweep.Series).Label
	metric := keymap.Either("M shift+tab", "m tab", "m", "chart the next metric; M the one before, 1-9 by number", func(by int) {
		s.metric = widget.WrapAround(s.metric+by, len(s.sweep.Metrics))
	})
	for i := range min(len(s.sweep.Metrics), 9) {
		metric = metric.Also(fmt.Sprint(i+1), func() { s.metric = i })
	}
	keys := []keymap.Binding{
		keymap.LeftRight("move the cursor along the "+x, move).Also("- _", func() { move(-1) }).Also("+ =", func() { move(+1) }).Hinted("cursor"),
		keymap.Ends("go to either end", func(by int) { move(by * len(s.places)) }),
		keymap.UpDown("choose the "+series, func(by int) { s.series.Chosen = s.series.Neighbour(s.order, by) }).Hinted("choose"),
		metric.Hinted("metric"),
	}
	if len(s.facets) > 1 {
		keys = append(keys, keymap.Either("F", "f", "f", "the next "+s.column(s.sweep.Facet).Label, func(by int) {
			s.facet = widget.WrapAround(s.facet+by, len(s.facets))
		}))
	}
	keys = append(append(keys, s.series.Switches()...), keymap.Press("s", "s", "sort by the first metric at the cursor; again reverses it", s.sort).Hinted("sort"))
	return []keymap.Group{
		{Title: "This screen", Bindings: keys},
		{Title: "Taking it away", Bindings: s.host.ExportKeys(
			func() (export.Figures, error) {
				return s.figures(s.metrics(2), s.facets[s.facet:s.facet+1], s.series.Shown()), nil
			},
			func() export.Job { return s.figures(s.sweep.Metrics, s.facets, nil).Folder() },
		)},
	}
}

// sort puts the highest first, or if it is already, the lowest. Gaps go last.
// The order then stays, so that rows do not jump as the cursor moves.
func (s *Screen) sort() {
	table := s.table()
	towards := func(sign float64) func(i, j int) int {
		key := func(i int) float64 {
			if cell := table.Row(i)[1]; cell.IsNumber {
				return sign * cell.Value
			}
			return math.Inf(1)
		}
		return func(i, j int) int { return cmp.Compare(key(i), key(j)) }
	}
	if slices.IsSortedFunc(s.order, towards(-1)) {
		slices.SortStableFunc(s.order, towards(+1))
	} else {
		slices.SortStableFunc(s.order, towards(-1))
	}
	s.series.Chosen = s.order[0]
}

// Terms lists the metrics by number, with their names in an export.
func (s *Screen) Terms() []widget.Entry {
	var terms []widget.Entry
	for i, name := range s.sweep.Metrics {
		terms = append(terms, widget.Entry{Term: fmt.Sprint("metric ", i+1), Text: fmt.Sprintf("%s (%s in CSV)", s.column(name).Label, name)})
	}
	if remarks := s.sweep.Table.Remarks; len(remarks) > 0 {
		terms = append(terms, widget.Entry{}, widget.Entry{Text: strings.Join(remarks, " ")})
	}
	return terms
}

// table has a row for each series at the cursor, empty where it was not run.
func (s *Screen) table() figure.Table {
	t := s.sweep.Table
	rows := make([][]figure.Cell, len(s.series.Names))
	for i, name := range s.series.Names {
		rows[i] = make([]figure.Cell, len(t.Columns))
		rows[i][t.Index(s.sweep.Series)] = figure.Text(name)
	}
	for i := range t.Len {
		if row := t.Row(i); s.cell(row, s.sweep.X).Value == s.places[s.place] && s.cell(row, s.sweep.Facet) == s.facets[s.facet] {
			rows[slices.Index(s.series.Names, s.cell(row, s.sweep.Series).Text)] = row
		}
	}
	return widget.Only(figure.NewTable(t.Columns, rows), append([]string{s.sweep.Series}, s.metrics(len(s.sweep.Metrics))...))
}

// Draw fills the title line and the page.
func (s *Screen) Draw(title, page canvas.Area) {
	title.Text(title.Text(0, 0, " vbrtui ", canvas.Reverse|canvas.Bold)+1, 0, s.sweep.Table.Title, canvas.Bold)
	s.drawChoices(page.Top(1))
	table := s.table()
	widget.Headline(&page, s.verdict(table))
	if remarks := s.sweep.Table.Remarks; len(remarks) > 0 {
		lines := page.Wrap(strings.Join(remarks, " "))
		if shown := page.H / 8; len(lines) > shown {
			const rest = "… (? has the rest)"
			lines = append(lines[:shown-1], page.Sub(page.Width(rest), 0, page.W, 1).Wrap(lines[shown-1])[0]+rest)
		}
		widget.DrawOver(page.Bottom(len(lines)), lines, canvas.Faint)
	}
	s.series.Table(table, s.order, func(i int) { s.series.Chosen = i }).Draw(s.host, page.Bottom(1+min(table.Len, page.H*2/5)))

	var plots []plot.Plot
	for _, metric := range s.metrics(2) {
		plots = append(plots, s.series.Plot(charts.Sweep(s.sweep, metric, s.facets[s.facet])))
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

// verdict gives the extremes of the table's first metric.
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
	return fmt.Sprintf("In %s, %s is highest (%s) and %s lowest (%s).", metric.Label,
		high[0].Text, metric.Kind.Format(high[1].Value), low[0].Text, metric.Kind.Format(low[1].Value))
}

// figures has the whole table, and charts of some of the series, or of all if none are given.
func (s *Screen) figures(metrics []string, facets []figure.Cell, series []int) export.Figures {
	all := export.New("sweep", s.sweep.Table)
	all.Stem, all.Caption, all.Inputs = "vbrtui", s.sweep.Table.Title, s.inputs
	for _, facet := range facets {
		for _, metric := range metrics {
			c, name := charts.Sweep(s.sweep, metric, facet), "sweep-"+metric
			if s.sweep.Facet != "" {
				name += "-" + report.Slug(s.facetName(facet))
			}
			c.Series = slices.DeleteFunc(c.Series, func(curve figure.Series) bool {
				return series != nil && !slices.Contains(series, slices.Index(s.series.Names, curve.Name))
			})
			all = all.Chart(name, c)
		}
	}
	return all
}
