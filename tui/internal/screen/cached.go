package screen

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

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
	spent  []task.Slot[*caching.Selection, stretch] // one for each algorithm
	strips []task.Slot[stripKey, []explore.Slice]   // one for each algorithm
}

// stripGutter has room for the longest name of an algorithm.
const stripGutter = 13

type stripKey struct {
	afterKey
	stretch
	columns int
}

func newCachedScreen() *cachedScreen {
	n := len(caching.Algorithms())
	return &cachedScreen{
		slope: newSlopeScreen(), spent: make([]task.Slot[*caching.Selection, stretch], n), strips: make([]task.Slot[stripKey, []explore.Slice], n),
	}
}

func (s *cachedScreen) Keys(c Context) []keymap.Binding {
	view := "all orders"
	if s.sideBySide {
		view = "one order"
	}
	keys := append([]keymap.Binding{c.hint(setting.Cache), c.hint(setting.Delay)}, c.stepKeys()...)
	return append(keys, c.algorithmHint(),
		keymap.Ends("the first or the last step", func(by int) { c.goToStep(func(n int) int { return widget.Clamp(by*n, n) + 1 }) }),
		keymap.Press("v", "v", "view one algorithm's order, or all side by side", func() { s.sideBySide = !s.sideBySide }).Hinted(view),
		c.pictureHint())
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

// fit narrows the view to where the cache is spent, once every algorithm has chosen.
func (s *cachedScreen) fit(c Context) {
	from, to, known := c.Trace.Len(), 0, true
	for _, i := range c.Algorithms.Shown() {
		var spent task.Result[stretch]
		if selection := c.Selection(c.AlgorithmAt(i)); selection.OK() {
			picks := selection.Value.Picks
			spent = s.spent[i].Get(c.Pool, "charting", selection.Value, func(context.Context, task.Report[stretch]) (stretch, error) {
				within := stretch{from: math.MaxInt}
				for _, pick := range picks {
					within.from, within.to = min(within.from, pick.Frame), max(within.to, pick.Frame+1)
				}
				return within, nil
			})
		}
		from, to, known = min(from, spent.Value.from), max(to, spent.Value.to), known && spent.OK()
	}
	if to == 0 {
		from, to = 0, c.Trace.Len()
	}
	if margin := (to - from) / 12; known {
		c.View.Fit(max(from-margin, 0), min(to+margin, c.Trace.Len()))
	}
}

func (s *cachedScreen) Draw(c Context, area canvas.Area) {
	order := s.order(c)
	if order.Err != nil {
		DrawTrouble(area, order.Err)
		return
	}
	s.fit(c)
	steps := order.Value
	selected := min(c.Step, len(steps)) - 1
	widget.Headline(&area, s.verdict(c, order, selected))
	roomy := area.H >= widget.RoomyHeight
	rows := max(area.H*3/10, 5)
	if !roomy {
		const around = 4 // the strips' heading and axis, and the read-out
		rows += max(area.H-rows-around, 0) % len(c.Algorithms.Shown())
	}
	below := area.Bottom(min(rows, max(area.H/2, 2)))
	c.drawReadout(area.Bottom(1), c.needsAtCursor()...)
	if roomy {
		below.Top(1)
	}
	c.drawPicture(&area)
	if before := s.slope.before(c); roomy && before.OK() {
		slope := s.slope.both(c, before.Value.plot)
		slope.Gutter = stripGutter
		margin := slope.MarginIn(area)
		c.drawInTime(nil, area.Top(area.H*2/5), slope)
		area.Right(margin)
	}
	var peak *caching.Step
	if len(steps) > 0 {
		peak = &steps[widget.WrapAround(selected, len(steps))]
	}
	s.drawStrips(c, area, peak)
	table := s.orderTable(c, steps)
	if s.sideBySide {
		table = s.allOrders(c)
	}
	widget.Table{Table: table, Selected: selected, Choose: func(row int) {
		c.goToStep(func(n int) int { return min(row+1, n) })
	}}.Draw(c, below)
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

// drawStrips draws a strip for each algorithm, and t_peak after the given step.
func (s *cachedScreen) drawStrips(c Context, area canvas.Area, after *caching.Step) {
	heading := area.Top(1)
	heading.Text(0, 0, "share of the data that is cached", canvas.Faint)
	axis := plot.Axis(area.Bottom(2), stripGutter, c.timeRange(), figure.KindClock)
	peak := -1 // its column
	if after != nil && after.Rate > 0 {
		peak = axis.X.Cell(float64(c.Trace.Time(after.PeakFrame)))
		heading.TextRight(0, "◆ t_peak "+when(c.Trace, after.PeakFrame)+" after caching", canvas.Red)
	}
	labels := area.Left(stripGutter)
	labels.Right(1).Fill('│', canvas.Faint)
	c.track(nil, axis, area)
	shown := c.Algorithms.Shown()
	height := max(area.H/len(shown), 1)
	for _, i := range slices.Backward(shown) {
		label := labels.Bottom(height)
		c.Listen(widget.Button(label, func() { c.ChooseAlgorithm(i) }))
		if label.Text(2, height-1, c.Algorithms.Names[i], c.Algorithms.Pens[i].Colour); i == c.Algorithms.Chosen {
			label.Set(0, height-1, '▸', canvas.Bold)
		}
		strip := area.Bottom(height)
		bars := strip
		if height > 2 {
			bars.Top(1) // so that full bars do not run into those above
		}
		if s.drawStrip(c, bars, i); i == c.Algorithms.Chosen && (height > 2 || strings.ContainsRune(" ·", strip.Glyph(peak, 0))) {
			strip.Set(peak, 0, '◆', canvas.Red|canvas.Bold)
		}
	}
}

func (s *cachedScreen) drawStrip(c Context, strip canvas.Area, i int) {
	t := c.Trace
	var coverage task.Result[[]explore.Slice]
	if selection := c.Selection(c.AlgorithmAt(i)); selection.OK() {
		key := stripKey{afterKey{selection.Value, c.PicksMade(selection.Value)}, c.inView(), strip.W}
		coverage = s.strips[i].Get(c.Pool, "charting", key, func(context.Context, task.Report[[]explore.Slice]) ([]explore.Slice, error) {
			return explore.Coverage(t.Trace, key.selection.Picks[:key.picks], key.from, key.to, key.columns), nil
		})
	}
	if !coverage.Done {
		strip.Text(1, 0, "working…", canvas.Faint)
	}
	for x, slice := range coverage.Value {
		if x%4 == 0 {
			strip.Set(x, strip.H-1, '·', canvas.Faint)
		}
		for y, left := strip.H-1, slice.Share*float64(strip.H); left > 0; y, left = y-1, left-1 {
			strip.Set(x, y, plot.Eighth(left), c.Algorithms.Pens[i].Colour)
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
				row[j+1] = figure.Number(c.Trace.Number(picks[i].Frame))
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
