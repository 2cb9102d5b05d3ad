package screen

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/internal/analysis/explore"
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

// A grouping is what one point of the trace stands for.
type grouping string

const (
	bySecond grouping = "second" // or by frame, once each has a column
	byGOP    grouping = "GOP"
	byFrame  grouping = "frame"
)

var groupings = [...]grouping{bySecond, byGOP, byFrame}

// traceScreen shows the bitrate or the frames' sizes, and statistics of what is in view.
type traceScreen struct {
	grouping int

	plots   [len(groupings)]task.Slot[*state.Trace, grouped]
	merged  task.Slot[mergeKey, *plot.Curve]
	stats   task.Slot[stretch, viewStats]
	passage task.Slot[*smoothing.Analysis, blamed]
}

type grouped struct {
	bins  []trace.Bin // none by frame
	chart figure.Chart
	plot  plot.Plot
}

type mergeKey struct {
	fine *plot.Curve
	n    int
}

type viewStats struct {
	trace.Stats
	busiest trace.Bin // of any second, wherever it starts
}

// blamed is the passage to blame, and the sentence that names it.
type blamed struct {
	trace.Bin
	verdict string
}

func (s *traceScreen) lead(c Context) *plot.Curve {
	if g := s.grouped(c, groupings[s.grouping]); g.OK() && g.Value.bins != nil {
		return g.Value.plot.Layers[0].Curve
	}
	return c.Trace.Curve
}

func (s *traceScreen) Keys(c Context) []keymap.Binding {
	return []keymap.Binding{
		c.hint(setting.Delay), c.pictureHint(),
		keymap.Either("V", "v", "v", "view the bitrate by second or by GOP, or the size of each frame", func(by int) {
			s.grouping = widget.WrapAround(s.grouping+by, len(groupings))
		}).Hinted("by " + string(groupings[widget.WrapAround(s.grouping+1, len(groupings))])),
		keymap.UpDown("zoom in or out; far enough in, the frames show by type", func(by int) { c.View.Zoom(-by) }),
	}
}

// typePen tells frame types apart by shade as well as colour.
func typePen(_ int, name string) plot.Pen {
	switch {
	case strings.HasPrefix(name, "P "):
		return plot.Pen{Colour: canvas.Green, Stroke: plot.MediumBar}
	case strings.HasPrefix(name, "B "):
		return plot.Pen{Colour: canvas.Magenta, Stroke: plot.LightBar}
	default:
		return plot.Pen{Colour: canvas.Cyan, Stroke: plot.FullBar}
	}
}

func (s *traceScreen) grouped(c Context, by grouping) task.Result[grouped] {
	t := c.Trace
	return s.plots[slices.Index(groupings[:], by)].Get(c.Pool, "charting", t, func(context.Context, task.Report[grouped]) (g grouped, err error) {
		switch by {
		case byFrame:
			g.chart = charts.FrameSizes(t.Trace)
			g.plot = plot.New(g.chart, typePen)
			return g, nil
		case bySecond:
			g.bins, err = state.SecondBins(t.Trace)
		case byGOP:
			g.bins, err = t.GOPs()
		}
		if err != nil {
			return g, err
		}
		g.chart = charts.Bitrate(string(by), charts.Stream{Name: "bitrate", Bins: g.bins})
		g.plot = plot.New(g.chart, func(int, string) plot.Pen { return plot.Pen{Colour: canvas.Cyan, Stroke: plot.Filled} })
		g.plot.Y.Label += " by " + string(by)
		g.plot.Marks[0].Colour = canvas.Plain
		return g, nil
	})
}

func (s *traceScreen) blamed(c Context) task.Result[blamed] {
	a, t := c.Analysis(), c.Trace
	if !a.OK() {
		return task.Lacking[blamed](a)
	}
	return s.passage.Get(c.Pool, "analysing", a.Value, func(context.Context, task.Report[blamed]) (blamed, error) {
		return blamed{explore.Blame(t.Trace, a.Value), tables.Summary(t.Trace, a.Value)[0]}, nil
	})
}

func (s *traceScreen) Draw(c Context, area canvas.Area) {
	passage := s.blamed(c)
	if passage.Err != nil {
		passage.Value.verdict = Explain(passage.Err)
	}
	widget.Headline(&area, passage.Value.verdict)
	s.drawStats(c, area.Bottom(2))
	readout := area.Bottom(1)
	c.drawPicture(&area)

	const tall = 44
	by := groupings[s.grouping]
	eachHasAColumn := c.View.Span() <= area.W-plot.Gutter
	switch {
	case area.H >= tall || area.H >= widget.RoomyHeight && (eachHasAColumn || by == byFrame):
		s.drawBoth(c, area, by, eachHasAColumn)
	case by == byFrame || by == bySecond && eachHasAColumn:
		s.drawPlot(c, area, s.sizesPlot(c, eachHasAColumn))
	default:
		s.drawPlot(c, area, s.bitratePlot(c, area, by))
	}

	var more []widget.Entry
	if by != byFrame {
		if bins := s.grouped(c, by).Value.bins; bins != nil {
			i, _ := slices.BinarySearchFunc(bins, c.View.Cursor, func(b trace.Bin, k int) int { return b.First + b.Frames - 1 - k })
			more = []widget.Entry{field("this "+string(by), notation.Rate(bins[i].Rate()))}
		}
	}
	c.drawReadout(readout, append(more, c.needsAtCursor()...)...)
}

// drawBoth has the bitrate above the frames.
func (s *traceScreen) drawBoth(c Context, area canvas.Area, by grouping, asBars bool) {
	height := area.H * 3 / 5
	if asBars || by == byFrame {
		height = area.H * 2 / 5
	}
	if by == byFrame {
		by = bySecond
	}
	bitrate, sizes := s.bitratePlot(c, area, by), s.sizesPlot(c, asBars)
	plot.Align(area, &bitrate.Value, &sizes.Value)
	s.drawPlot(c, area.Top(height), bitrate)
	area.Top(1)
	s.drawPlot(c, area, sizes)
}

// bitratePlot has the mean, the CBR rate and the passage to blame.
func (s *traceScreen) bitratePlot(c Context, area canvas.Area, by grouping) task.Result[plot.Plot] {
	g := s.grouped(c, by)
	if !g.OK() {
		return task.Lacking[plot.Plot](g)
	}
	p := s.fitted(c, area, g.Value, by)
	if a := c.Analysis(); a.OK() && a.Value.Rate > 0 {
		p.Marks = append(slices.Clone(p.Marks), level("CBR "+notation.RateUp(a.Value.Rate), float64(a.Value.Rate), canvas.Yellow))
		p.Stretches = s.blameStretch(c, true)
	}
	// A burst that straddles two bins would seem to be a hidden peak.
	if stats, curve := s.statsInView(c), g.Value.plot.Layers[0].Curve; stats.OK() && by == bySecond {
		busiest, within := stats.Value.busiest, c.timeRange()
		_, highest := curve.At(curve.Peak(max(curve.Search(within.From)-1, 0), curve.Search(within.To)))
		if float64(busiest.Rate()) > 1.1*highest {
			place := figure.Mark{Label: "busiest second " + notation.Rate(busiest.Rate()), X: float64(busiest.Start), Y: float64(busiest.Rate())}
			p.Marks = append(slices.Clone(p.Marks), plot.Mark{Mark: place, Colour: canvas.Cyan})
		}
	}
	return task.Result[plot.Plot]{Value: p, Done: true}
}

// fitted merges bins that are too many for the columns, and keeps their peaks as
// grey dots. Filled up to each column's highest, nearly all would stand above the mean.
func (s *traceScreen) fitted(c Context, area canvas.Area, g grouped, by grouping) plot.Plot {
	const peaks = "highest"
	p, fine, within := g.plot, g.plot.Layers[0], c.timeRange()
	columns, name := max(area.W-plot.Gutter-len(peaks)-1, 1), "average"
	if area.Look().Braille() {
		columns, name = 2*columns, "" // an area needs no name to tell it from dots
	}
	n := explore.MergeCount(fine.Search(within.To)-fine.Search(within.From), columns)
	if n == 1 {
		return p
	}
	merged := s.merged.Get(c.Pool, "charting", mergeKey{fine.Curve, n}, func(context.Context, task.Report[*plot.Curve]) (*plot.Curve, error) {
		return plot.NewCurve(charts.Bitrate("", charts.Stream{Bins: explore.Merge(g.bins, n)}).Series[0]), nil
	})
	if !merged.OK() {
		return p
	}
	p.Layers = []plot.Layer{
		{Curve: named(merged.Value, name), Pen: fine.Pen},
		{Curve: named(fine.Curve, peaks), Pen: plot.Pen{Colour: canvas.Faint, Stroke: plot.Peaks}},
	}
	p.Y.Label, p.Margin = fmt.Sprintf("bitrate by %s, and its highest %s", notation.Plural(n, string(by)), by), len(peaks)+1
	return p
}

// sizesPlot has a bar for each frame or, where they would make a wall, a line for each type.
func (s *traceScreen) sizesPlot(c Context, asBars bool) task.Result[plot.Plot] {
	g := s.grouped(c, byFrame)
	if !g.OK() {
		return task.Lacking[plot.Plot](g)
	}
	p := g.Value.plot
	p.FromZero, p.Stretches, p.Layers = true, s.blameStretch(c, false), slices.Clone(p.Layers)
	for i := 0; i < len(p.Layers) && !asBars; i++ {
		p.Layers[i].Stroke = plot.Highs
	}
	return task.Result[plot.Plot]{Value: p, Done: true}
}

func (s *traceScreen) blameStretch(c Context, tint bool) []plot.Stretch {
	b := s.blamed(c)
	if !b.OK() || b.Value.Size == 0 {
		return nil
	}
	// A tint that covered nearly all the view would set nothing apart.
	covered := min(b.Value.First+b.Value.Frames, c.View.To) - max(b.Value.First, c.View.From)
	tint = tint && covered < c.View.Span()*4/5
	passage := figure.Stretch{Label: "passage to blame", From: float64(b.Value.Start), To: float64(b.Value.Start + b.Value.Duration)}
	return []plot.Stretch{{Stretch: passage, Colour: canvas.Red, Tint: tint}}
}

// drawPlot names the type of each frame that has a bar to itself, where no colour does.
func (s *traceScreen) drawPlot(c Context, area canvas.Area, p task.Result[plot.Plot]) {
	if !p.OK() {
		DrawTrouble(area, p.Err)
		return
	}
	t, drawn := c.Trace, c.drawInTime(s.lead(c), area, p.Value)
	if p.Value.Layers[0].Stroke < plot.FullBar || c.View.Span() > drawn.X.Cells() || area.Look().Colour {
		return
	}
	for k := c.View.From; k < c.View.To; k++ {
		if kind := t.Types[k]; kind != trace.TypeUnknown {
			drawn.Tag(float64(t.Time(k)), t.Sizes[k].Bytes(), rune(kind), canvas.Plain)
		}
	}
}

func (s *traceScreen) statsInView(c Context) task.Result[viewStats] {
	in := c.inView()
	return s.stats.Get(c.Pool, "counting", in, func(context.Context, task.Report[viewStats]) (viewStats, error) {
		return viewStats{in.trace.Stats(in.from, in.to), explore.PeakSecond(in.trace.Trace, in.from, in.to)}, nil
	})
}

func (s *traceScreen) drawStats(c Context, area canvas.Area) {
	r, title := s.statsInView(c), "in all:"
	if !r.OK() {
		return
	}
	if c.View.Zoomed() {
		title = Between(c.Trace, c.View.From, c.View.To) + ":"
	}
	stats, within := r.Value, c.timeRange()
	rates := []widget.Entry{field(title+" mean", notation.Rate(stats.MeanRate))}
	if within.To-within.From >= 1 {
		rates = append(rates, field("busiest second", notation.Rate(stats.busiest.Rate())))
	}
	widget.DrawFields(area.Row(0), append(rates, field("size", notation.Size(stats.Total))))
	area.Text(0, 1, fmt.Sprintf("%s of %s to %s, on average %s ± %s", notation.Plural(stats.Frames, "frame"),
		notation.Size(stats.Min), notation.Size(stats.Max), notation.Size(stats.Mean), notation.Size(stats.StdDev)), canvas.Faint)
}

// Figures has the frames first, unless the view is by GOP.
func (s *traceScreen) Figures(c Context) (export.Figures, error) {
	by := groupings[s.grouping]
	g, sizes, a := s.grouped(c, by), s.grouped(c, byFrame), c.Analysis()
	if err := export.Ready(g); err != nil {
		return export.Figures{}, err
	}
	var figures export.Figures
	if by != byGOP {
		if err := cmp.Or(export.Ready(sizes), export.Ready(a)); err != nil {
			return figures, err
		}
		figures = export.New("frames", tables.Frames(c.Trace.Trace, a.Value)).Chart("frames", sizes.Value.chart).CopiedFrom(c.View.From)
	}
	if name := "bitrate-by-" + strings.ToLower(string(by)); by != byFrame {
		figures = figures.Table(name, tables.Bitrate(g.Value.bins)).Chart(name, g.Value.chart)
	}
	return figures, nil
}
