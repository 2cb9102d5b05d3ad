package tui

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/internal/view/charts"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/report"
	"github.com/vbrtui/vbrtui/tui/internal/canvas"
	"github.com/vbrtui/vbrtui/tui/internal/plot"
)

// sweepScreen shows a simulation: metrics against the swept parameter, over a
// table of every series at the cursor.
type sweepScreen struct {
	*shell
	sweep  figure.Sweep
	inputs []string

	series roster
	order  []int // of the table's rows
	facets []figure.Cell
	places []float64 // the values of the swept parameter, ascending

	metric, facet, place int
}

func newSweepScreen(sh *shell, sweep figure.Sweep, inputs []string) *sweepScreen {
	s := &sweepScreen{shell: sh, sweep: sweep, inputs: inputs, facets: charts.Facets(sweep)}
	sh.content = s
	for i := range sweep.Table.Len {
		row := sweep.Table.Row(i)
		if name := s.cell(row, sweep.Series).Text; !slices.Contains(s.series.names, name) {
			s.series.add(name, len(s.series.names) < len(palette)-1-len(sweep.Yardsticks) || slices.Contains(sweep.Yardsticks, name))
		}
		s.places = append(s.places, s.cell(row, sweep.X).Value)
	}
	slices.Sort(s.places)
	s.places = slices.Compact(s.places)
	s.place, s.order = len(s.places)/2, s.series.all()
	return s
}

// cell returns an empty cell for a column that the sweep does not have.
func (s *sweepScreen) cell(row []figure.Cell, column string) figure.Cell {
	if j := s.sweep.Table.Index(column); j >= 0 {
		return row[j]
	}
	return figure.Cell{}
}

func (s *sweepScreen) column(name string) figure.Column {
	return s.sweep.Table.Columns[s.sweep.Table.Index(name)]
}

func (*sweepScreen) advance() {}

// metrics returns n of them, from the chosen one on.
func (s *sweepScreen) metrics(n int) []string {
	all := s.sweep.Metrics
	return slices.Concat(all[s.metric:], all[:s.metric])[:min(n, len(all))]
}

func (s *sweepScreen) keys() []keyGroup {
	move := func(by int) { s.place = clamp(s.place+by, len(s.places)) }
	x, series := s.column(s.sweep.X).Label, s.column(s.sweep.Series).Label
	metric := either("M shift+tab", "m tab", "m", "chart the next metric; M the one before, 1-9 by number", func(by int) {
		s.metric = wrapAround(s.metric+by, len(s.sweep.Metrics))
	})
	for i := range min(len(s.sweep.Metrics), 9) {
		metric = metric.also(fmt.Sprint(i+1), func() { s.metric = i })
	}
	keys := []binding{
		leftRight("move the cursor along the "+x, move).also("- _", func() { move(-1) }).also("+ =", func() { move(+1) }).hinted("cursor"),
		ends("go to either end", func(by int) { move(by * len(s.places)) }),
		upDown("choose the "+series, func(by int) { s.series.chosen = s.series.neighbour(s.order, by) }).hinted("choose"),
		metric.hinted("metric"),
	}
	if len(s.facets) > 1 {
		keys = append(keys, either("F", "f", "f", "the next "+s.column(s.sweep.Facet).Label, func(by int) {
			s.facet = wrapAround(s.facet+by, len(s.facets))
		}))
	}
	keys = append(append(keys, s.series.switches()...), press("s", "s", "sort by the first metric at the cursor; again reverses it", s.sort).hinted("sort"))
	return []keyGroup{
		{"This screen", keys},
		{"Taking it away", s.exportKeys(
			func() (sheet, error) {
				return s.sheet(s.metrics(2), s.facets[s.facet:s.facet+1], s.series.shown()), nil
			},
			func() export { return s.sheet(s.sweep.Metrics, s.facets, nil).folder() },
		)},
	}
}

// sort puts the highest first, or if it is already, the lowest. Gaps go last.
// The order then stays, so that rows do not jump as the cursor moves.
func (s *sweepScreen) sort() {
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
	s.series.chosen = s.order[0]
}

// terms lists the metrics by number, with their names in an export.
func (s *sweepScreen) terms() []entry {
	var terms []entry
	for i, name := range s.sweep.Metrics {
		terms = append(terms, entry{fmt.Sprint("metric ", i+1), fmt.Sprintf("%s (%s in CSV)", s.column(name).Label, name)})
	}
	if remarks := s.sweep.Table.Remarks; len(remarks) > 0 {
		terms = append(terms, entry{}, entry{text: strings.Join(remarks, " ")})
	}
	return terms
}

// table has a row for each series at the cursor, empty where it was not run.
func (s *sweepScreen) table() figure.Table {
	t := s.sweep.Table
	rows := make([][]figure.Cell, len(s.series.names))
	for i, name := range s.series.names {
		rows[i] = make([]figure.Cell, len(t.Columns))
		rows[i][t.Index(s.sweep.Series)] = figure.Text(name)
	}
	for i := range t.Len {
		if row := t.Row(i); s.cell(row, s.sweep.X).Value == s.places[s.place] && s.cell(row, s.sweep.Facet) == s.facets[s.facet] {
			rows[slices.Index(s.series.names, s.cell(row, s.sweep.Series).Text)] = row
		}
	}
	return only(figure.NewTable(t.Columns, rows), append([]string{s.sweep.Series}, s.metrics(len(s.sweep.Metrics))...))
}

func (s *sweepScreen) draw(title, page canvas.Area) {
	title.Text(title.Text(0, 0, " vbrtui ", canvas.Reverse|canvas.Bold)+1, 0, s.sweep.Table.Title, canvas.Bold)
	s.drawChoices(page.Top(1))
	table := s.table()
	headline(&page, s.verdict(table))
	if remarks := s.sweep.Table.Remarks; len(remarks) > 0 {
		lines := page.Wrap(strings.Join(remarks, " "))
		if shown := page.H / 8; len(lines) > shown {
			const rest = "… (? has the rest)"
			lines = append(lines[:shown-1], page.Sub(page.Width(rest), 0, page.W, 1).Wrap(lines[shown-1])[0]+rest)
		}
		drawOver(page.Bottom(len(lines)), lines, canvas.Faint)
	}
	s.drawGrid(page.Bottom(1+min(table.Len, page.H*2/5)), s.series.grid(table, s.order, func(i int) { s.series.chosen = i }))

	var plots []plot.Plot
	for _, metric := range s.metrics(2) {
		plots = append(plots, s.series.plot(charts.Sweep(s.sweep, metric, s.facets[s.facet])))
	}
	// Values that crowd towards the low end were chosen by ratios.
	first, last := s.places[0], s.places[len(s.places)-1]
	log := last >= 10*first && s.places[len(s.places)/2] < first+(last-first)/2.5
	s.drawPair(page, pair{plots: plots, places: s.places, log: log, cursor: s.places[s.place], choose: func(i int) { s.place = i }})
}

func (s *sweepScreen) drawChoices(line canvas.Area) {
	choice := func(key, name, value string) {
		drawKey(line, key, name)
		line.Left(line.Text(keyWidth(line, key, name)+1, 0, value, canvas.Bold) + 2)
	}
	choice("m", fmt.Sprintf("metric %d/%d", s.metric+1, len(s.sweep.Metrics)), s.column(s.sweep.Metrics[s.metric]).Label)
	choice("←→", s.column(s.sweep.X).Label, s.column(s.sweep.X).Kind.Format(s.places[s.place]))
	if s.sweep.Facet != "" {
		choice("f", s.column(s.sweep.Facet).Label, s.facetName(s.facets[s.facet]))
	}
}

func (s *sweepScreen) facetName(facet figure.Cell) string {
	if facet.Text != "" {
		return facet.Text
	}
	return s.column(s.sweep.Facet).Kind.Format(facet.Value)
}

// verdict gives the extremes of the table's first metric.
func (s *sweepScreen) verdict(table figure.Table) string {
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

// sheet has the whole table, and charts of some of the series, or of all if none are given.
func (s *sweepScreen) sheet(metrics []string, facets []figure.Cell, series []int) sheet {
	all := newSheet("sweep", s.sweep.Table)
	all.stem, all.caption, all.inputs = "vbrtui", s.sweep.Table.Title, s.inputs
	for _, facet := range facets {
		for _, metric := range metrics {
			c, name := charts.Sweep(s.sweep, metric, facet), "sweep-"+metric
			if s.sweep.Facet != "" {
				name += "-" + report.Slug(s.facetName(facet))
			}
			c.Series = slices.DeleteFunc(c.Series, func(curve figure.Series) bool {
				return series != nil && !slices.Contains(series, slices.Index(s.series.names, curve.Name))
			})
			all = all.chart(name, c)
		}
	}
	return all
}
