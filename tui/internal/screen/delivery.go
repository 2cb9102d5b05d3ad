package screen

import (
	"context"
	"fmt"
	"slices"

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

	befores task.Slot[*smoothing.Analysis, delivered]
	afters  task.Slot[afterKey, delivered]
}

// A quantity is what tells one delivery screen from another.
type quantity struct {
	file     string // the name of its exports
	chart    func(*trace.Trace, ...charts.Delivery) figure.Chart
	fromZero bool // or else the curve's first rise may start below the axis
	at       func(a *smoothing.Analysis, frame int) string

	// verdict and outcome say what is needed before and after caching.
	verdict func(summary []string) string // picks a line of tables.Summary
	outcome func(t *state.Trace, needs smoothing.Needs) string
}

type afterKey struct {
	selection *caching.Selection
	picks     int
}

type delivered struct {
	*smoothing.Analysis
	plot    plot.Plot
	verdict string // before caching only
}

var (
	beforePen = plot.Pen{Colour: canvas.Cyan, Letter: 'b'}
	afterPen  = plot.Pen{Colour: canvas.Magenta, Letter: 'c'}
)

func (s *deliveryScreen) Keys(c Context) []keymap.Binding {
	overlay := keymap.Press("v", "v", "show or hide the curve after caching", func() { s.beforeOnly = !s.beforeOnly })
	hints := []keymap.Binding{c.hint(setting.Cache), c.algorithmHint(), c.hint(setting.Delay)}
	return slices.Concat(hints, c.stepKeys(), []keymap.Binding{overlay.Hinted("overlay"), c.pictureHint()})
}

// algorithmHint has only the algorithm's name, which says what it is.
func (c Context) algorithmHint() keymap.Binding { return c.hint(setting.Algorithm).Hinted("") }

func (s *deliveryScreen) plot(c Context, name string, a *smoothing.Analysis, pen plot.Pen) plot.Plot {
	p := plot.New(s.chart(c.Trace.Trace, charts.Delivery{Name: name, Analysis: a}), func(int, string) plot.Pen { return pen })
	for i := range p.Marks {
		p.Marks[i].Colour = pen.Colour
	}
	p.FromZero, p.SkipRise, p.Stretches = s.fromZero, !s.fromZero, nil
	return p
}

func (s *deliveryScreen) before(c Context) task.Result[delivered] {
	a := c.Analysis()
	if !a.OK() {
		return task.Lacking[delivered](a)
	}
	return s.befores.Get(c.Pool, "charting", a.Value, func(context.Context, task.Report[delivered]) (delivered, error) {
		return delivered{a.Value, s.plot(c, "before", a.Value, beforePen), s.verdict(tables.Summary(c.Trace.Trace, a.Value))}, nil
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
		return delivered{Analysis: a, plot: s.plot(c, "cached", a, afterPen)}, nil
	})
}

// after returns the analysis after caching, if it is ready and on show.
func (s *deliveryScreen) after(c Context) *smoothing.Analysis {
	if s.beforeOnly {
		return nil
	}
	return s.cached(c).Value.Analysis
}

func (s *deliveryScreen) lead(c Context) *plot.Curve {
	if before := s.before(c); before.OK() {
		return before.Value.plot.Layers[0].Curve
	}
	return nil
}

func (s *deliveryScreen) Draw(c Context, area canvas.Area) {
	before := s.before(c)
	if !before.OK() {
		DrawTrouble(area, before.Err)
		return
	}
	widget.Sentence(&area, before.Value.verdict, canvas.Bold)
	outcome, more := "", c.needsAtCursor()
	if after := s.after(c); after != nil {
		outcome = s.cacheSpent(c) + s.outcome(c.Trace, after.Needs)
		more = []widget.Entry{field(s.file, s.at(before.Value.Analysis, c.View.Cursor)), field("cached", s.at(after, c.View.Cursor))}
	}
	if widget.Sentence(&area, outcome, afterPen.Colour); area.H >= widget.RoomyHeight {
		area.Top(1)
	}
	c.drawReadout(area.Bottom(1), more...)
	c.drawPicture(&area)
	p := s.both(c, before.Value.plot)
	c.drawInTime(s.lead(c), area, p).Point(p.Layers[0].At(c.View.Cursor))
}

// cacheSpent opens a sentence on what caching achieves.
func (s *deliveryScreen) cacheSpent(c Context) string {
	if selection := c.Selection(c.Algorithm()).Value; c.Step > 0 {
		return fmt.Sprintf("At step %s of %s: ", notation.Count(c.PicksMade(selection)), notation.Count(len(selection.Picks)))
	}
	return fmt.Sprintf("With %s cached: ", c.Budget)
}

// both adds the curve after caching, if it is on show.
func (s *deliveryScreen) both(c Context, before plot.Plot) plot.Plot {
	if s.after(c) != nil {
		after := s.cached(c).Value.plot
		before.Layers, before.Marks = slices.Concat(before.Layers, after.Layers), slices.Concat(before.Marks, after.Marks)
	}
	return before
}

func (s *deliveryScreen) Figures(c Context) (export.Figures, error) {
	t := c.Trace
	before := c.Analysis()
	if err := export.Ready(before); err != nil {
		return export.Figures{}, err
	}
	table, deliveries := tables.Frames(t.Trace, before.Value), []charts.Delivery{{Name: "before caching", Analysis: before.Value}}
	if !s.beforeOnly {
		if err := export.Ready(s.cached(c)); err != nil {
			return export.Figures{}, err
		}
	}
	if after := s.after(c); after != nil {
		table = widget.Beside(table, widget.Only(tables.Frames(t.Trace, after), []string{"slope_bps", "buffer_bytes"}), "cached_")
		// Scripts find the cached columns straight after the others.
		var names []string
		for _, column := range table.Columns {
			names = append(names, column.Name)
		}
		own, cached := names[:len(names)-2], names[len(names)-2:]
		table = widget.Only(table, slices.Insert(slices.Clone(own), table.Index("buffer_bytes")+1, cached...))
		deliveries = append(deliveries, charts.Delivery{Name: "cached by " + string(c.Algorithm()), Analysis: after})
	}
	return export.New(s.file, table).Chart(s.file, s.chart(t.Trace, deliveries...)).CopiedFrom(c.View.From), nil
}

func (c Context) stepKeys() []keymap.Binding {
	const stride = 25
	return []keymap.Binding{
		keymap.UpDown("step through the algorithm's order, a frame at a time", func(by int) {
			c.goToStep(func(n int) int { return widget.WrapAround(c.Step+by, n+1) })
		}).Hinted("step"),
		keymap.Either("K shift+up", "J shift+down", "K J", fmt.Sprintf("go %d steps", stride), func(by int) {
			c.goToStep(func(n int) int { return widget.Clamp(c.Step-1+by*stride, n) + 1 })
		}),
		keymap.Press("esc", "Esc", "stop stepping, and show the whole budget spent", func() { c.Step = 0 }),
	}
}

// goToStep goes to a step chosen from how many there are, and to its frame.
func (c Context) goToStep(choose func(steps int) int) {
	c.await(func(c Context) bool {
		r := c.Selection(c.Algorithm())
		if r.OK() && len(r.Value.Picks) > 0 {
			picks := r.Value.Picks
			c.Step = min(c.Step, len(picks))
			if c.Step = choose(len(picks)); c.Step > 0 {
				c.View.MoveTo(picks[c.Step-1].Frame)
			}
		}
		return r.Done
	})
}
