package screen

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/vbrtui/vbrtui/caching"
	"github.com/vbrtui/vbrtui/internal/analysis/explore"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/internal/view/charts"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/plot"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/tui/internal/export"
	"github.com/vbrtui/vbrtui/tui/internal/keymap"
	"github.com/vbrtui/vbrtui/tui/internal/state/setting"
	"github.com/vbrtui/vbrtui/tui/internal/task"
	"github.com/vbrtui/vbrtui/tui/internal/widget"
)

// cachedScreen shows where each algorithm caches, and the frames in order.
type cachedScreen struct {
	slope      *deliveryScreen // whose chart it borrows where there is room
	sideBySide bool

	orders task.Slot[*caching.Selection, []caching.Step]
	strips []task.Slot[stripKey, []explore.Slice] // one for each algorithm
}

// stripGutter has room for the longest name of an algorithm.
const stripGutter = 13

type stripKey struct {
	afterKey
	stretch
	columns int
}

func newCachedScreen() *cachedScreen {
	return &cachedScreen{slope: newSlopeScreen(), strips: make([]task.Slot[stripKey, []explore.Slice], len(caching.Algorithms()))}
}

func (s *cachedScreen) Settings(c Context) []setting.Setting { return s.slope.Settings(c) }

func (s *cachedScreen) Keys(c Context) []keymap.Binding {
	view := "all orders"
	if s.sideBySide {
		view = "one order"
	}
	return append(c.stepKeys(),
		keymap.Ends("the first or the last step", func(by int) { c.goToStep(func(n int) int { return widget.Clamp(by*n, n) + 1 }) }),
		keymap.Press("v", "v", "view one algorithm's order, or all side by side", func() { s.sideBySide = !s.sideBySide }).Hinted(view))
}

// goToStep goes to a step chosen from how many there are, and to its frame.
func (c Context) goToStep(choose func(steps int) int) {
	c.Await(func() bool {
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

func (s *cachedScreen) order(c Context) task.Result[[]caching.Step] {
	selection := c.Selection(c.Algorithm())
	if !selection.OK() {
		return task.Lacking[[]caching.Step](selection)
	}
	return s.orders.Get(c.Pool, "ordering", selection.Value, func(ctx context.Context, r task.Report[[]caching.Step]) ([]caching.Step, error) {
		return selection.Value.Steps(ctx, r.Progress)
	})
}

func (s *cachedScreen) Draw(c Context, area canvas.Area) {
	order := s.order(c)
	if order.Err != nil {
		DrawTrouble(area, order.Err)
		return
	}
	steps := order.Value
	selected := min(c.Step, len(steps)) - 1
	widget.Headline(&area, s.verdict(c, order, selected))
	if area.H >= widget.RoomyHeight {
		s.slope.drawChart(c, area.Top(area.H/3), stripGutter)
		area.Top(1)
	}
	var peak *caching.Step
	if len(steps) > 0 {
		peak = &steps[widget.WrapAround(selected, len(steps))]
	}
	s.drawStrips(c, &area, peak)
	c.drawReadout(area.Top(1))
	if area.H >= widget.RoomyHeight/2 {
		area.Top(1)
	}
	table := s.orderTable(c, steps)
	if s.sideBySide {
		table = s.allOrders(c)
	}
	widget.Table{Table: table, Selected: selected, Choose: func(row int) {
		c.goToStep(func(n int) int { return min(row+1, n) })
	}}.Draw(c, area)
}

func (s *cachedScreen) verdict(c Context, order task.Result[[]caching.Step], selected int) string {
	steps := order.Value
	switch {
	case !order.Done:
		return "Choosing the frames to cache…"
	case len(steps) == 0:
		return fmt.Sprintf("With %s of cache, %s holds nothing: press ] for more.", c.Budget, c.Algorithm())
	case selected < 0:
		last := steps[len(steps)-1]
		return fmt.Sprintf("With %s of cache, %s holds %s in %s.", c.Budget, c.Algorithm(), notation.Size(last.Cached), notation.Plural(len(steps), "frame"))
	}
	step := steps[selected]
	return fmt.Sprintf("After step %s of %s: %s", notation.Count(selected+1), notation.Count(len(steps)),
		rateOutcome(c.Trace, smoothing.Needs{Rate: step.Rate, PeakFrame: step.PeakFrame}))
}

// drawStrips takes from the top of area a strip for each algorithm, one for
// t_peak after the given step, and their axis.
func (s *cachedScreen) drawStrips(c Context, area *canvas.Area, after *caching.Step) {
	t := c.Trace
	heading := area.Top(1)
	heading.Text(heading.Text(0, 0, "where each caches", canvas.Bold), 0, " (a full bar is everything there)", canvas.Plain)
	shown := c.Algorithms.Shown()
	strips := area.Top(len(shown) + 1)
	axis := plot.Axis(area.Top(2), stripGutter, c.timeRange(), figure.KindClock)
	labels := strips.Left(stripGutter)
	labels.Right(1).Fill('│', canvas.Faint)
	c.track(nil, axis, strips)
	for y, i := range shown {
		if labels.Text(2, y, c.Algorithms.Names[i], c.Algorithms.Pens[i].Colour); i == c.Algorithms.Chosen {
			labels.Set(0, y, '▸', canvas.Bold)
		}
		c.Listen(widget.Button(labels.Row(y), func() { c.ChooseAlgorithm(i) }))
		s.drawStrip(c, strips.Row(y), i)
	}
	labels.Text(2, len(shown), "t_peak", canvas.Plain)
	if after != nil && after.Rate > 0 {
		line, x, text := strips.Row(len(shown)), axis.X.Cell(float64(t.Time(after.PeakFrame))), when(t, after.PeakFrame)
		line.Set(x, 0, '◆', canvas.Red|canvas.Bold)
		if x+2+len(text) > line.W {
			x -= len(text) + 3
		}
		line.Text(x+2, 0, text, canvas.Red)
	}
}

func (s *cachedScreen) drawStrip(c Context, line canvas.Area, i int) {
	t := c.Trace
	var coverage task.Result[[]explore.Slice]
	if selection := c.Selection(c.AlgorithmAt(i)); selection.OK() {
		key := stripKey{afterKey{selection.Value, c.PicksMade(selection.Value)}, c.inView(), line.W}
		coverage = s.strips[i].Get(c.Pool, "charting", key, func(context.Context, task.Report[[]explore.Slice]) ([]explore.Slice, error) {
			return explore.Coverage(t.Trace, key.selection.Picks[:key.picks], key.from, key.to, key.columns), nil
		})
	}
	if !coverage.Done {
		line.Text(1, 0, "working…", canvas.Faint)
	}
	for x, slice := range coverage.Value {
		if slice.Share > 0 {
			line.Set(x, 0, plot.Eighth(slice.Share), c.Algorithms.Pens[i].Colour)
		}
	}
}

func (s *cachedScreen) orderTable(c Context, steps []caching.Step) figure.Table {
	t := c.Trace
	times := figure.Table{
		Columns: []figure.Column{{Name: "time_s", Label: "at", Kind: figure.KindClock}, {Name: "t_peak_s", Label: "t_peak", Kind: figure.KindClock}},
		Row: func(i int) []figure.Cell {
			return []figure.Cell{figure.Number(t.Time(steps[i].Frame)), figure.Number(t.Time(steps[i].PeakFrame))}
		},
	}
	table := widget.Only(widget.Beside(tables.Select(t.Trace, steps), times, ""),
		[]string{"step", "frame", "time_s", "type", "size_bytes", "held_bytes", "cached_bytes", "cbr_bps", "buffer_bytes", "t_peak_s"})
	// Where frames are split, how much of each is held matters more than the running total.
	split := c.Algorithm() == caching.Staging || c.Algorithm() == caching.Bound
	for j, column := range table.Columns {
		table.Columns[j].Minor = slices.Contains([]string{"time_s", "t_peak_s", "cached_bytes"}, column.Name) || column.Name == "held_bytes" && !split
	}
	return table
}

// allOrders has a column of frames for each algorithm.
func (s *cachedScreen) allOrders(c Context) figure.Table {
	table := figure.Table{Columns: []figure.Column{{Name: "step", Label: "step", Kind: figure.KindIndex}}}
	var orders [][]caching.Pick
	for _, a := range c.ShownAlgorithms() {
		if selection := c.Selection(a); selection.OK() {
			table.Columns = append(table.Columns, figure.Column{Name: string(a) + "_frame", Label: string(a), Kind: figure.KindIndex})
			table.Len, orders = max(table.Len, len(selection.Value.Picks)), append(orders, selection.Value.Picks)
		}
	}
	table.Row = func(i int) []figure.Cell {
		row := make([]figure.Cell, 1+len(orders))
		row[0] = figure.Number(i + 1)
		for j, picks := range orders {
			if i < len(picks) {
				row[j+1] = figure.Number(picks[i].Frame)
			}
		}
		return row
	}
	return table
}

func (s *cachedScreen) Figures(c Context) (export.Figures, error) {
	t := c.Trace
	order := s.order(c)
	err := export.Ready(order)
	var selections []*caching.Selection
	for _, a := range c.ShownAlgorithms() {
		selection := c.Selection(a)
		selections, err = append(selections, selection.Value), cmp.Or(err, export.Ready(selection))
	}
	if err != nil {
		return export.Figures{}, err
	}
	orders := export.New("select-"+string(c.Algorithm()), tables.Select(t.Trace, order.Value))
	if s.sideBySide {
		orders = export.New("orders", s.allOrders(c))
	}
	return orders.Chart("coverage", charts.Coverage(t.Trace, selections...)), nil
}
