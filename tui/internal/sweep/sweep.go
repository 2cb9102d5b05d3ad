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
	tabled               int   // about how many metrics there was room for
	coloured             []int // the series that have a colour, the oldest first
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
			s.series.Add(name, false)
		}
		s.places = append(s.places, s.cell(row, sweep.X).Value)
	}
	slices.Sort(s.places)
	s.places = slices.Compact(s.places)
	s.place, s.tabled = len(s.places)/2, 1
	s.showTheBest()
	return s
}

// showTheBest switches on the yardsticks and as many of the best others as can
// be read together, and lists them first.
func (s *Screen) showTheBest() {
	const readable = 5
	rank := func(i int) uint { return uint(slices.Index(s.sweep.Ranking, s.series.Names[i])) } // last if it has none
	s.order = s.series.All()
	slices.SortStableFunc(s.order, func(i, j int) int { return cmp.Compare(rank(i), rank(j)) })
	var others []int
	for _, i := range s.order {
		if s.series.On[i] = s.isYardstick(i); !s.series.On[i] {
			others = append(others, i)
		}
	}
	yardsticks := len(s.order) - len(others)
	best := others[:min(max(readable-yardsticks, 1), len(others))]
	for _, i := range best {
		s.series.On[i], s.series.Chosen = true, others[0]
	}
	s.series.First = slices.Clone(s.series.On)
	off := func(i int) bool { return !s.series.On[i] }
	s.order = append(slices.DeleteFunc(s.order, off), others[len(best):]...)
	for i := range s.series.Pens {
		s.series.Pens[i].Colour = canvas.Faint
	}
	s.Advance()
}

func (s *Screen) isYardstick(i int) bool {
	return slices.Contains(s.sweep.Yardsticks, s.series.Names[i])
}

// Advance keeps the colours of the curves on show apart. Those that were there
// first keep theirs, and once all are taken, any but the chosen one is grey.
func (s *Screen) Advance() {
	shown, pens := s.series.Shown(), s.series.Pens
	var coloured []int
	for _, i := range slices.Concat([]int{s.series.Chosen}, s.coloured, s.order) {
		if slices.Contains(shown, i) && !slices.Contains(coloured, i) && len(coloured) < widget.Colours {
			coloured = append(coloured, i)
		}
	}
	for i := range pens {
		if !slices.Contains(coloured, i) {
			pens[i].Colour = canvas.Faint
		}
	}
	for _, i := range coloured {
		for n := 0; pens[i].Colour == canvas.Faint; n++ {
			if !slices.ContainsFunc(pens, func(p plot.Pen) bool { return p.Colour == plot.Colour(n) }) {
				pens[i].Colour = plot.Colour(n)
			}
		}
	}
	// The newest are the first to go grey.
	s.coloured = slices.DeleteFunc(s.coloured, func(i int) bool { return !slices.Contains(coloured, i) })
	for _, i := range coloured {
		if !slices.Contains(s.coloured, i) {
			s.coloured = append(s.coloured, i)
		}
	}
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

// Terms explains the metrics in view, the curves on show and the other words,
// and then the rest. A metric also has its number and its name in an export.
func (s *Screen) Terms() []widget.Entry {
	here := []widget.Entry{{Term: "On this screen"}}
	elsewhere := []widget.Entry{{}, {Term: "Other terms"}}
	add := func(e widget.Entry, onScreen bool) {
		if onScreen {
			here = append(here, e)
		} else {
			elsewhere = append(elsewhere, e)
		}
	}
	terms := slices.Clone(s.sweep.Terms)
	for i, name := range s.sweep.Metrics {
		e := widget.Entry{Term: s.column(name).Label, Text: fmt.Sprintf("(metric %d; %s in CSV)", i+1, name)}
		if j := slices.IndexFunc(terms, func(t figure.Term) bool { return t.Name == e.Term }); j >= 0 {
			e.Text = terms[j].Meaning + " " + e.Text
			terms = slices.Delete(terms, j, j+1)
		}
		add(e, slices.Contains(s.metrics(s.tabled), name))
	}
	for _, t := range terms {
		i := slices.Index(s.series.Names, t.Name)
		add(widget.Entry{Term: t.Name, Text: t.Meaning}, i < 0 || slices.Contains(s.series.Shown(), i))
	}
	if remarks := s.sweep.Table.Remarks; len(remarks) > 0 {
		here = append(here, widget.Entry{Text: strings.Join(remarks, " ")})
	}
	if len(elsewhere) == 2 {
		return here
	}
	return append(here, elsewhere...)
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
