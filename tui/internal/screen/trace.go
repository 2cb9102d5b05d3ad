package screen

import (
	"context"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/internal/view/charts"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/plot"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/tui/internal/export"
	"github.com/vbrtui/vbrtui/tui/internal/keymap"
	"github.com/vbrtui/vbrtui/tui/internal/state"
	"github.com/vbrtui/vbrtui/tui/internal/state/setting"
	"github.com/vbrtui/vbrtui/tui/internal/task"
	"github.com/vbrtui/vbrtui/tui/internal/widget"
)

// A grouping is what one bar of the trace stands for.
type grouping string

const (
	byFrame  grouping = "frame"
	bySecond grouping = "second"
	byGOP    grouping = "GOP"
)

var groupings = []grouping{byFrame, bySecond, byGOP}

// traceScreen shows the sizes or the bitrate, and statistics of what is in view.
type traceScreen struct {
	grouping int

	plots [3]task.Slot[*state.Trace, grouped] // one for each grouping
	stats task.Slot[stretch, trace.Stats]
}

// A stretch is the frames of a trace from from up to to.
type stretch struct {
	trace    *state.Trace
	from, to int
}

func (c Context) inView() stretch { return stretch{c.Trace, c.View.From, c.View.To} }

type grouped struct {
	bins  []trace.Bin // none by frame
	chart figure.Chart
	plot  plot.Plot
}

func (*traceScreen) Settings(c Context) []setting.Setting {
	return []setting.Setting{setting.Delay(c.State)}
}

func (s *traceScreen) lead(c Context) *plot.Curve { return c.Trace.Curve }

func (s *traceScreen) Keys(c Context) []keymap.Binding {
	return []keymap.Binding{
		keymap.Either("V", "v", "v", "view the trace by frame, by second or by GOP", func(by int) {
			s.grouping = widget.WrapAround(s.grouping+by, len(groupings))
		}).Hinted("by " + string(groupings[widget.WrapAround(s.grouping+1, len(groupings))])),
		keymap.UpDown("zoom in or out", func(by int) { c.View.Zoom(-by) }),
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

func (s *traceScreen) grouped(c Context, i int) task.Result[grouped] {
	t := c.Trace
	return s.plots[i].Get(c.Pool, "charting", t, func(context.Context, task.Report[grouped]) (g grouped, err error) {
		switch by := groupings[i]; by {
		case byFrame:
			g.chart = charts.FrameSizes(t.Trace)
		case bySecond:
			g.bins, err = state.SecondBins(t.Trace)
		case byGOP:
			g.bins, err = t.GOPs()
		}
		if err != nil {
			return g, err
		}
		if g.bins != nil {
			g.chart = charts.Bitrate(string(groupings[i]), charts.Stream{Name: "bitrate", Bins: g.bins})
		}
		g.plot = plot.New(g.chart, typePen)
		g.plot.FromZero = true
		if g.bins != nil {
			g.plot.Y.Label += " by " + string(groupings[i])
		}
		return g, nil
	})
}

func (s *traceScreen) Draw(c Context, area canvas.Area) {
	verdict := []string{""}
	if a := c.Analysis(); a.OK() {
		verdict = tables.Verdict(c.Trace.Trace, a.Value.Needs)
	} else if a.Err != nil {
		verdict[0] = Explain(a.Err)
	}
	widget.Headline(&area, verdict[0])
	s.drawStats(c, area.Bottom(4))
	readout := area.Bottom(1)
	if area.H >= widget.RoomyHeight {
		// There is room for frames and bitrate together.
		s.drawGrouped(c, area.Top(area.H/2), 0)
		area.Top(1)
		s.drawGrouped(c, area, max(s.grouping, 1))
	} else {
		s.drawGrouped(c, area, s.grouping)
	}
	var more []widget.Entry
	if bins := s.grouped(c, s.grouping).Value.bins; bins != nil {
		i, _ := slices.BinarySearchFunc(bins, c.View.Cursor, func(b trace.Bin, k int) int { return b.First + b.Frames - 1 - k })
		more = []widget.Entry{{Term: "this " + string(groupings[s.grouping]), Text: notation.Rate(bins[i].Rate())}}
	}
	c.drawReadout(readout, more...)
}

func (s *traceScreen) drawGrouped(c Context, area canvas.Area, i int) {
	if g := s.grouped(c, i); g.OK() {
		if drawn := c.drawInTime(c.Trace.Curve, area, g.Value.plot); groupings[i] == byFrame {
			s.tagTypes(c, drawn)
		}
	} else {
		DrawTrouble(area, g.Err)
	}
}

// tagTypes names each frame's type, once every frame has a column to itself.
func (s *traceScreen) tagTypes(c Context, drawn plot.Drawn) {
	t := c.Trace
	view := c.View
	for k := view.From; k < view.To && view.Span() <= drawn.X.Cells(); k++ {
		if kind := t.Types[k]; kind != trace.TypeUnknown {
			drawn.Tag(float64(t.Time(k)), t.Sizes[k].Bytes(), rune(kind), canvas.Plain)
		}
	}
}

func (s *traceScreen) drawStats(c Context, area canvas.Area) {
	t := c.Trace
	in, stats := c.inView(), t.Whole
	title := "whole film"
	if c.View.Zoomed() {
		title = "in view, " + clock(t, t.Time(in.from)) + " to " + clock(t, t.Time(in.to))
		r := s.stats.Get(c.Pool, "counting", in, func(context.Context, task.Report[trace.Stats]) (trace.Stats, error) {
			return t.Stats(in.from, in.to), nil
		})
		stats = r.Value
	}
	widget.Rule(area.Top(1), title)
	if stats.Frames == 0 {
		return
	}
	columns := [][]widget.Entry{
		{{Term: "frames", Text: notation.Count(stats.Frames)}, {Term: "time", Text: clock(t, t.Time(in.to)-t.Time(in.from))}, {Term: "size", Text: notation.Size(stats.Total)}},
		{{Term: "smallest", Text: notation.Size(stats.Min)}, {Term: "mean frame", Text: notation.Size(stats.Mean)}, {Term: "largest", Text: notation.Size(stats.Max)}},
		{{Term: "deviation", Text: notation.Size(stats.StdDev)}, {Term: "mean rate", Text: notation.Rate(stats.MeanRate)}, {Term: "peak rate", Text: notation.Rate(stats.PeakRate)}},
	}
	for i, width := range []int{16, 20, 22} {
		column := area.Left(width)
		for y, e := range columns[i] {
			column.Text(0, y, e.Term, canvas.Plain)
			column.TextRight(y, e.Text, canvas.Bold)
		}
		area.Left(min(max((c.width()-58)/2, 1), 6))
	}
}

func (s *traceScreen) Figures(c Context) (export.Figures, error) {
	g := s.grouped(c, s.grouping)
	if err := export.Ready(g); err != nil {
		return export.Figures{}, err
	}
	if bins := g.Value.bins; bins != nil {
		name := "bitrate-by-" + strings.ToLower(string(groupings[s.grouping]))
		return export.New(name, tables.Bitrate(bins)).Chart(name, g.Value.chart), nil
	}
	a := c.Analysis()
	if err := export.Ready(a); err != nil {
		return export.Figures{}, err
	}
	return export.New("frames", tables.Frames(c.Trace.Trace, a.Value)).Chart("frames", g.Value.chart).CopiedFrom(c.View.From), nil
}
