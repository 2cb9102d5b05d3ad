package tui

import (
	"context"
	"fmt"

	"github.com/vbrtui/vbrtui/caching"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/charts"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/tui/internal/canvas"
	"github.com/vbrtui/vbrtui/tui/internal/plot"
	"github.com/vbrtui/vbrtui/tui/internal/task"
)

// A deliveryScreen shows one curve of the analysis before and after caching.
// The slope and buffer screens are two of these.
type deliveryScreen struct {
	*viewer
	quantity
	beforeOnly bool

	befores task.Slot[*smoothing.Analysis, plot.Plot]
	afters  task.Slot[afterKey, delivered]
}

// A quantity is what tells one delivery screen from another.
type quantity struct {
	title    string
	file     string // the name of its exports
	chart    func(*trace.Trace, ...charts.Delivery) figure.Chart
	fromZero bool
	at       func(a *smoothing.Analysis, frame int) string

	// verdict and outcome say what is needed before and after caching.
	verdict, outcome func(f *film, needs smoothing.Needs) string
}

type afterKey struct {
	selection *caching.Selection
	picks     int
}

type delivered struct {
	*smoothing.Analysis
	plot plot.Plot
}

var (
	beforePen = plot.Pen{Colour: canvas.Cyan}
	afterPen  = plot.Pen{Colour: canvas.Magenta, Letter: 'c'}
)

const beforeName = "before caching"

func (s *deliveryScreen) name() string { return s.title }

func (s *deliveryScreen) dials() []dial {
	return []dial{s.delayDial(), s.cacheDial(), s.algorithmDial(), s.prefixDial()}
}

func (s *deliveryScreen) keys(f *film) []binding {
	return append(s.stepKeys(f), press("v", "v", "show or hide the curve after caching", func() { s.beforeOnly = !s.beforeOnly }).hinted("overlay"))
}

func (s *deliveryScreen) plot(f *film, name string, a *smoothing.Analysis, pen plot.Pen) plot.Plot {
	p := plot.New(s.chart(f.Trace, charts.Delivery{Name: name, Analysis: a}), func(int, string) plot.Pen { return pen })
	for i := range p.Marks {
		if p.Marks[i].Colour = pen.Colour; pen == afterPen {
			p.Marks[i].Label += " after"
		}
	}
	p.FromZero = s.fromZero
	return p
}

func (s *deliveryScreen) before(f *film) task.Result[plot.Plot] {
	a := s.analysis(f)
	if !a.OK() {
		return lacking[plot.Plot](a)
	}
	return s.befores.Get(s.pool, "charting", a.Value, func(context.Context, task.Report[plot.Plot]) (plot.Plot, error) {
		return s.plot(f, beforeName, a.Value, beforePen), nil
	})
}

// cached returns the curve after caching, which is nil if that changes nothing.
func (s *deliveryScreen) cached(f *film) task.Result[delivered] {
	selection := s.selection(f, s.algorithm())
	if !selection.OK() {
		return lacking[delivered](selection)
	}
	key := afterKey{selection.Value, s.picksMade(selection.Value)}
	if len(selection.Value.Picks) <= s.model.Prefix {
		return task.Result[delivered]{Done: true}
	}
	return s.afters.Get(s.pool, "charting", key, func(context.Context, task.Report[delivered]) (delivered, error) {
		a, err := key.selection.Analyze(key.picks)
		if err != nil {
			return delivered{}, err
		}
		return delivered{a, s.plot(f, afterName(key.selection.Algorithm), a, afterPen)}, nil
	})
}

func afterName(a caching.Algorithm) string { return "cached by " + string(a) }

// after returns the analysis after caching, if it is ready and on show.
func (s *deliveryScreen) after(f *film) *smoothing.Analysis {
	if s.beforeOnly {
		return nil
	}
	return s.cached(f).Value.Analysis
}

func (s *deliveryScreen) lead(f *film) *plot.Curve {
	if before := s.before(f); before.OK() {
		return before.Value.Layers[0].Curve
	}
	return nil
}

func (s *deliveryScreen) draw(f *film, area canvas.Area) {
	a := s.analysis(f)
	if !a.OK() {
		drawTrouble(area, a.Err)
		return
	}
	sentence(&area, s.verdict(f, a.Value.Needs), canvas.Bold)
	var outcome string
	var more []entry
	if after := s.after(f); after != nil {
		outcome = s.cacheSpent(f) + s.outcome(f, after.Needs)
		more = []entry{{s.file, s.at(a.Value, s.window().cursor)}, {"after", s.at(after, s.window().cursor)}}
	}
	if sentence(&area, outcome, afterPen.Colour); area.H >= roomyHeight {
		area.Top(1)
	}
	s.drawReadout(f, area.Bottom(1), more...)
	s.drawChart(f, area, plot.Gutter)
}

// cacheSpent opens a sentence on what caching achieves.
func (s *deliveryScreen) cacheSpent(f *film) string {
	if selection := s.selection(f, s.algorithm()).Value; s.step > 0 {
		return fmt.Sprintf("At step %s of %s: ", notation.Count(s.picksMade(selection)), notation.Count(len(selection.Picks)))
	}
	return fmt.Sprintf("With %s cached: ", s.budget)
}

func (s *deliveryScreen) drawChart(f *film, area canvas.Area, gutter int) {
	before := s.before(f)
	if !before.OK() {
		drawTrouble(area, before.Err)
		return
	}
	p := before.Value
	p.Gutter = gutter
	if s.after(f) != nil {
		after := s.cached(f).Value.plot
		p.Layers = append(p.Layers[:1:1], after.Layers...)
		p.Marks = append(p.Marks[:len(p.Marks):len(p.Marks)], after.Marks...)
	}
	s.drawInTime(f, area, p).Point(p.Layers[0].At(s.window().cursor))
}

func (s *deliveryScreen) sheet(f *film) (sheet, error) {
	before := s.analysis(f)
	if err := ready(before); err != nil {
		return sheet{}, err
	}
	table, deliveries := tables.Frames(f.Trace, before.Value), []charts.Delivery{{Name: beforeName, Analysis: before.Value}}
	if !s.beforeOnly {
		if err := ready(s.cached(f)); err != nil {
			return sheet{}, err
		}
	}
	if after := s.after(f); after != nil {
		table = beside(table, only(tables.Frames(f.Trace, after), []string{"slope_bps", "buffer_bytes"}), "cached_")
		deliveries = append(deliveries, charts.Delivery{Name: afterName(s.algorithm()), Analysis: after})
	}
	return newSheet(s.file, table).chart(s.file, s.chart(f.Trace, deliveries...)).copiedFrom(s.window().from), nil
}

// beside returns left with the columns of right added, their names prefixed.
func beside(left, right figure.Table, prefix string) figure.Table {
	both := figure.Table{Columns: left.Columns, Len: left.Len}
	for _, c := range right.Columns {
		c.Name = prefix + c.Name
		both.Columns = append(both.Columns, c)
	}
	both.Row = func(i int) []figure.Cell { return append(left.Row(i), right.Row(i)...) }
	return both
}
