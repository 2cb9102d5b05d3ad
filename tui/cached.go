package tui

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/vbrtui/vbrtui/caching"
	"github.com/vbrtui/vbrtui/internal/analysis/explore"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/charts"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/tui/internal/canvas"
	"github.com/vbrtui/vbrtui/tui/internal/plot"
	"github.com/vbrtui/vbrtui/tui/internal/task"
)

// cachedScreen shows where each algorithm caches, and the frames in order.
type cachedScreen struct {
	*viewer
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

func newCachedScreen(v *viewer) *cachedScreen {
	return &cachedScreen{viewer: v, slope: newSlopeScreen(v), strips: make([]task.Slot[stripKey, []explore.Slice], len(v.algorithms.names))}
}

func (*cachedScreen) name() string { return "Cached" }

func (s *cachedScreen) dials() []dial { return s.slope.dials() }

func (s *cachedScreen) keys(f *film) []binding {
	view := "all orders"
	if s.sideBySide {
		view = "one order"
	}
	return append(s.stepKeys(f),
		ends("the first or the last step", func(by int) { s.goToStep(f, func(n int) int { return clamp(by*n, n) + 1 }) }),
		press("v", "v", "view one algorithm's order, or all side by side", func() { s.sideBySide = !s.sideBySide }).hinted(view))
}

// picksMade returns how much of a selection the user has stepped through.
func (v *viewer) picksMade(selection *caching.Selection) int {
	if v.step > 0 && selection.Algorithm == v.algorithm() {
		return min(v.step, len(selection.Picks))
	}
	return len(selection.Picks)
}

// goToStep goes to a step chosen from how many there are, and to its frame.
func (v *viewer) goToStep(f *film, choose func(steps int) int) {
	v.await(func() bool {
		r := v.selection(f, v.algorithm())
		if r.OK() && len(r.Value.Picks) > 0 {
			picks := r.Value.Picks
			v.step = min(v.step, len(picks))
			if v.step = choose(len(picks)); v.step > 0 {
				v.window().moveTo(picks[v.step-1].Frame)
			}
		}
		return r.Done
	})
}

func (v *viewer) stepKeys(f *film) []binding {
	const stride = 25
	return []binding{
		upDown("step through the algorithm's order, a frame at a time", func(by int) {
			v.goToStep(f, func(n int) int { return wrapAround(v.step+by, n+1) })
		}).hinted("step"),
		either("K shift+up", "J shift+down", "K J", fmt.Sprintf("go %d steps", stride), func(by int) {
			v.goToStep(f, func(n int) int { return clamp(v.step-1+by*stride, n) + 1 })
		}),
		press("esc", "Esc", "stop stepping, and show the whole budget spent", func() { v.step = 0 }),
	}
}

func (s *cachedScreen) order(f *film) task.Result[[]caching.Step] {
	selection := s.selection(f, s.algorithm())
	if !selection.OK() {
		return lacking[[]caching.Step](selection)
	}
	return s.orders.Get(s.pool, "ordering", selection.Value, func(ctx context.Context, r task.Report[[]caching.Step]) ([]caching.Step, error) {
		return selection.Value.Steps(ctx, r.Progress)
	})
}

func (s *cachedScreen) draw(f *film, area canvas.Area) {
	order := s.order(f)
	if order.Err != nil {
		drawTrouble(area, order.Err)
		return
	}
	steps := order.Value
	selected := min(s.step, len(steps)) - 1
	headline(&area, s.verdict(f, order, selected))
	if area.H >= roomyHeight {
		s.slope.drawChart(f, area.Top(area.H/3), stripGutter)
		area.Top(1)
	}
	var peak *caching.Step
	if len(steps) > 0 {
		peak = &steps[wrapAround(selected, len(steps))]
	}
	s.drawStrips(f, &area, peak)
	s.drawReadout(f, area.Top(1))
	if area.H >= roomyHeight/2 {
		area.Top(1)
	}
	table := s.orderTable(f, steps)
	if s.sideBySide {
		table = s.allOrders(f)
	}
	s.drawGrid(area, grid{Table: table, selected: selected, choose: func(row int) {
		s.goToStep(f, func(n int) int { return min(row+1, n) })
	}})
}

func (s *cachedScreen) verdict(f *film, order task.Result[[]caching.Step], selected int) string {
	steps := order.Value
	switch {
	case !order.Done:
		return "Choosing the frames to cache…"
	case len(steps) == 0:
		return fmt.Sprintf("With %s of cache, %s holds nothing: press ] for more.", s.budget, s.algorithm())
	case selected < 0:
		last := steps[len(steps)-1]
		return fmt.Sprintf("With %s of cache, %s holds %s in %s.", s.budget, s.algorithm(), notation.Size(last.Cached), notation.Plural(len(steps), "frame"))
	}
	step := steps[selected]
	return fmt.Sprintf("After step %s of %s: %s", notation.Count(selected+1), notation.Count(len(steps)),
		rateOutcome(f, smoothing.Needs{Rate: step.Rate, PeakFrame: step.PeakFrame}))
}

// drawStrips takes from the top of area a strip for each algorithm, one for
// t_peak after the given step, and their axis.
func (s *cachedScreen) drawStrips(f *film, area *canvas.Area, after *caching.Step) {
	heading := area.Top(1)
	heading.Text(heading.Text(0, 0, "where each caches", canvas.Bold), 0, " (a full bar is everything there)", canvas.Plain)
	shown := s.algorithms.shown()
	strips := area.Top(len(shown) + 1)
	axis := plot.Axis(area.Top(2), stripGutter, s.timeRange(f), figure.KindClock)
	labels := strips.Left(stripGutter)
	labels.Right(1).Fill('│', canvas.Faint)
	s.track(f, axis, strips)
	for y, i := range shown {
		if labels.Text(2, y, s.algorithms.names[i], s.algorithms.pens[i].Colour); i == s.algorithms.chosen {
			labels.Set(0, y, '▸', canvas.Bold)
		}
		s.onClick(labels.Row(y), func() { s.chooseAlgorithm(i) })
		s.drawStrip(f, strips.Row(y), i)
	}
	labels.Text(2, len(shown), "t_peak", canvas.Plain)
	if after != nil && after.Rate > 0 {
		line, x, text := strips.Row(len(shown)), axis.X.Cell(float64(f.Time(after.PeakFrame))), when(f, after.PeakFrame)
		line.Set(x, 0, '◆', canvas.Red|canvas.Bold)
		if x+2+len(text) > line.W {
			x -= len(text) + 3
		}
		line.Text(x+2, 0, text, canvas.Red)
	}
}

func (s *cachedScreen) drawStrip(f *film, line canvas.Area, i int) {
	var coverage task.Result[[]explore.Slice]
	if selection := s.selection(f, s.algorithmAt(i)); selection.OK() {
		key := stripKey{afterKey{selection.Value, s.picksMade(selection.Value)}, s.inView(f), line.W}
		coverage = s.strips[i].Get(s.pool, "charting", key, func(context.Context, task.Report[[]explore.Slice]) ([]explore.Slice, error) {
			return explore.Coverage(f.Trace, key.selection.Picks[:key.picks], key.from, key.to, key.columns), nil
		})
	}
	if !coverage.Done {
		line.Text(1, 0, "working…", canvas.Faint)
	}
	for x, slice := range coverage.Value {
		if slice.Share > 0 {
			line.Set(x, 0, plot.Eighth(slice.Share), s.algorithms.pens[i].Colour)
		}
	}
}

func (s *cachedScreen) orderTable(f *film, steps []caching.Step) figure.Table {
	times := figure.Table{
		Columns: []figure.Column{{Name: "time_s", Label: "at", Kind: figure.KindClock}, {Name: "t_peak_s", Label: "t_peak", Kind: figure.KindClock}},
		Row: func(i int) []figure.Cell {
			return []figure.Cell{figure.Number(f.Time(steps[i].Frame)), figure.Number(f.Time(steps[i].PeakFrame))}
		},
	}
	t := only(beside(tables.Select(f.Trace, steps), times, ""),
		[]string{"step", "frame", "time_s", "type", "size_bytes", "held_bytes", "cached_bytes", "cbr_bps", "buffer_bytes", "t_peak_s"})
	// Where frames are split, how much of each is held matters more than the running total.
	split := s.algorithm() == caching.Staging || s.algorithm() == caching.Bound
	for j, c := range t.Columns {
		t.Columns[j].Minor = slices.Contains([]string{"time_s", "t_peak_s", "cached_bytes"}, c.Name) || c.Name == "held_bytes" && !split
	}
	return t
}

// allOrders has a column of frames for each algorithm.
func (s *cachedScreen) allOrders(f *film) figure.Table {
	t := figure.Table{Columns: []figure.Column{{Name: "step", Label: "step", Kind: figure.KindIndex}}}
	var orders [][]caching.Pick
	for _, a := range s.shownAlgorithms() {
		if selection := s.selection(f, a); selection.OK() {
			t.Columns = append(t.Columns, figure.Column{Name: string(a) + "_frame", Label: string(a), Kind: figure.KindIndex})
			t.Len, orders = max(t.Len, len(selection.Value.Picks)), append(orders, selection.Value.Picks)
		}
	}
	t.Row = func(i int) []figure.Cell {
		row := make([]figure.Cell, 1+len(orders))
		row[0] = figure.Number(i + 1)
		for j, picks := range orders {
			if i < len(picks) {
				row[j+1] = figure.Number(picks[i].Frame)
			}
		}
		return row
	}
	return t
}

func (s *cachedScreen) sheet(f *film) (sheet, error) {
	order := s.order(f)
	err := ready(order)
	var selections []*caching.Selection
	for _, a := range s.shownAlgorithms() {
		selection := s.selection(f, a)
		selections, err = append(selections, selection.Value), cmp.Or(err, ready(selection))
	}
	if err != nil {
		return sheet{}, err
	}
	orders := newSheet("select-"+string(s.algorithm()), tables.Select(f.Trace, order.Value))
	if s.sideBySide {
		orders = newSheet("orders", s.allOrders(f))
	}
	return orders.chart("coverage", charts.Coverage(f.Trace, selections...)), nil
}
