package screen

import (
	"context"
	"fmt"

	"github.com/vbrtui/vbrtui/caching"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/internal/view/charts"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/plot"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/tui/internal/export"
	"github.com/vbrtui/vbrtui/tui/internal/keymap"
	"github.com/vbrtui/vbrtui/tui/internal/state"
	"github.com/vbrtui/vbrtui/tui/internal/state/setting"
	"github.com/vbrtui/vbrtui/tui/internal/task"
	"github.com/vbrtui/vbrtui/tui/internal/widget"
)

// A deliveryScreen shows one curve of the analysis before and after caching.
// The slope and buffer screens are two of these.
type deliveryScreen struct {
	quantity
	beforeOnly bool

	befores task.Slot[*smoothing.Analysis, plot.Plot]
	afters  task.Slot[afterKey, delivered]
}

// A quantity is what tells one delivery screen from another.
type quantity struct {
	file     string // the name of its exports
	chart    func(*trace.Trace, ...charts.Delivery) figure.Chart
	fromZero bool
	at       func(a *smoothing.Analysis, frame int) string

	// verdict and outcome say what is needed before and after caching.
	verdict, outcome func(t *state.Trace, needs smoothing.Needs) string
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

func (*deliveryScreen) Settings(c Context) []setting.Setting {
	return []setting.Setting{setting.Delay(c.State), setting.Cache(c.State), setting.Algorithm(c.State), setting.Prefix(c.State)}
}

func (s *deliveryScreen) Keys(c Context) []keymap.Binding {
	return append(c.stepKeys(), keymap.Press("v", "v", "show or hide the curve after caching", func() { s.beforeOnly = !s.beforeOnly }).Hinted("overlay"))
}

func (s *deliveryScreen) plot(c Context, name string, a *smoothing.Analysis, pen plot.Pen) plot.Plot {
	p := plot.New(s.chart(c.Trace.Trace, charts.Delivery{Name: name, Analysis: a}), func(int, string) plot.Pen { return pen })
	for i := range p.Marks {
		if p.Marks[i].Colour = pen.Colour; pen == afterPen {
			p.Marks[i].Label += " after"
		}
	}
	p.FromZero = s.fromZero
	return p
}

func (s *deliveryScreen) before(c Context) task.Result[plot.Plot] {
	a := c.Analysis()
	if !a.OK() {
		return task.Lacking[plot.Plot](a)
	}
	return s.befores.Get(c.Pool, "charting", a.Value, func(context.Context, task.Report[plot.Plot]) (plot.Plot, error) {
		return s.plot(c, beforeName, a.Value, beforePen), nil
	})
}

// cached returns the curve after caching, which is nil if that changes nothing.
func (s *deliveryScreen) cached(c Context) task.Result[delivered] {
	selection := c.Selection(c.Algorithm())
	if !selection.OK() {
		return task.Lacking[delivered](selection)
	}
	key := afterKey{selection.Value, c.PicksMade(selection.Value)}
	if len(selection.Value.Picks) <= c.Model.Prefix {
		return task.Result[delivered]{Done: true}
	}
	return s.afters.Get(c.Pool, "charting", key, func(context.Context, task.Report[delivered]) (delivered, error) {
		a, err := key.selection.Analyze(key.picks)
		if err != nil {
			return delivered{}, err
		}
		return delivered{a, s.plot(c, afterName(key.selection.Algorithm), a, afterPen)}, nil
	})
}

func afterName(a caching.Algorithm) string { return "cached by " + string(a) }

// after returns the analysis after caching, if it is ready and on show.
func (s *deliveryScreen) after(c Context) *smoothing.Analysis {
	if s.beforeOnly {
		return nil
	}
	return s.cached(c).Value.Analysis
}

func (s *deliveryScreen) lead(c Context) *plot.Curve {
	if before := s.before(c); before.OK() {
		return before.Value.Layers[0].Curve
	}
	return nil
}

func (s *deliveryScreen) Draw(c Context, area canvas.Area) {
	t := c.Trace
	a := c.Analysis()
	if !a.OK() {
		DrawTrouble(area, a.Err)
		return
	}
	widget.Sentence(&area, s.verdict(t, a.Value.Needs), canvas.Bold)
	var outcome string
	var more []widget.Entry
	if after := s.after(c); after != nil {
		outcome = s.cacheSpent(c) + s.outcome(t, after.Needs)
		more = []widget.Entry{{Term: s.file, Text: s.at(a.Value, c.View.Cursor)}, {Term: "after", Text: s.at(after, c.View.Cursor)}}
	}
	if widget.Sentence(&area, outcome, afterPen.Colour); area.H >= widget.RoomyHeight {
		area.Top(1)
	}
	c.drawReadout(area.Bottom(1), more...)
	s.drawChart(c, area, plot.Gutter)
}

// cacheSpent opens a sentence on what caching achieves.
func (s *deliveryScreen) cacheSpent(c Context) string {
	if selection := c.Selection(c.Algorithm()).Value; c.Step > 0 {
		return fmt.Sprintf("At step %s of %s: ", notation.Count(c.PicksMade(selection)), notation.Count(len(selection.Picks)))
	}
	return fmt.Sprintf("With %s cached: ", c.Budget)
}

func (s *deliveryScreen) drawChart(c Context, area canvas.Area, gutter int) {
	before := s.before(c)
	if !before.OK() {
		DrawTrouble(area, before.Err)
		return
	}
	p := before.Value
	p.Gutter = gutter
	if s.after(c) != nil {
		after := s.cached(c).Value.plot
		p.Layers = append(p.Layers[:1:1], after.Layers...)
		p.Marks = append(p.Marks[:len(p.Marks):len(p.Marks)], after.Marks...)
	}
	c.drawInTime(s.lead(c), area, p).Point(p.Layers[0].At(c.View.Cursor))
}

func (s *deliveryScreen) Figures(c Context) (export.Figures, error) {
	t := c.Trace
	before := c.Analysis()
	if err := export.Ready(before); err != nil {
		return export.Figures{}, err
	}
	table, deliveries := tables.Frames(t.Trace, before.Value), []charts.Delivery{{Name: beforeName, Analysis: before.Value}}
	if !s.beforeOnly {
		if err := export.Ready(s.cached(c)); err != nil {
			return export.Figures{}, err
		}
	}
	if after := s.after(c); after != nil {
		table = widget.Beside(table, widget.Only(tables.Frames(t.Trace, after), []string{"slope_bps", "buffer_bytes"}), "cached_")
		deliveries = append(deliveries, charts.Delivery{Name: afterName(c.Algorithm()), Analysis: after})
	}
	return export.New(s.file, table).Chart(s.file, s.chart(t.Trace, deliveries...)).CopiedFrom(c.View.From), nil
}
