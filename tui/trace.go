package tui

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/charts"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
	"github.com/vbrtui/vbrtui/tui/internal/canvas"
	"github.com/vbrtui/vbrtui/tui/internal/plot"
	"github.com/vbrtui/vbrtui/tui/internal/task"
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
	*viewer
	grouping int

	plots [3]task.Slot[*film, grouped] // one for each grouping
	stats task.Slot[stretch, trace.Stats]
}

// A stretch is the frames of a film from from up to to.
type stretch struct {
	film     *film
	from, to int
}

func (v *viewer) inView(f *film) stretch { return stretch{f, v.window().from, v.window().to} }

type grouped struct {
	bins  []trace.Bin // none by frame
	chart figure.Chart
	plot  plot.Plot
}

func (*traceScreen) name() string { return "Trace" }

func (s *traceScreen) dials() []dial { return []dial{s.delayDial()} }

func (s *traceScreen) lead(f *film) *plot.Curve { return f.sizes }

func (s *traceScreen) keys(*film) []binding {
	return []binding{
		either("V", "v", "v", "view the trace by frame, by second or by GOP", func(by int) {
			s.grouping = wrapAround(s.grouping+by, len(groupings))
		}).hinted("by " + string(groupings[wrapAround(s.grouping+1, len(groupings))])),
		upDown("zoom in or out", func(by int) { s.window().zoom(-by) }),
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

func secondBins(t *trace.Trace) ([]trace.Bin, error) { return t.Bins(unit.Span{Time: time.Second}) }

func (s *traceScreen) grouped(f *film, i int) task.Result[grouped] {
	return s.plots[i].Get(s.pool, "charting", f, func(context.Context, task.Report[grouped]) (g grouped, err error) {
		switch by := groupings[i]; by {
		case byFrame:
			g.chart = charts.FrameSizes(f.Trace)
		case bySecond:
			g.bins, err = secondBins(f.Trace)
		case byGOP:
			g.bins, err = f.GOPs()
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

func (s *traceScreen) draw(f *film, area canvas.Area) {
	verdict := []string{""}
	if a := s.analysis(f); a.OK() {
		verdict = tables.Verdict(f.Trace, a.Value.Needs)
	} else if a.Err != nil {
		verdict[0] = explain(a.Err)
	}
	headline(&area, verdict[0])
	s.drawStats(f, area.Bottom(4))
	readout := area.Bottom(1)
	if area.H >= roomyHeight {
		// There is room for frames and bitrate together.
		s.drawGrouped(f, area.Top(area.H/2), 0)
		area.Top(1)
		s.drawGrouped(f, area, max(s.grouping, 1))
	} else {
		s.drawGrouped(f, area, s.grouping)
	}
	var more []entry
	if bins := s.grouped(f, s.grouping).Value.bins; bins != nil {
		i, _ := slices.BinarySearchFunc(bins, s.window().cursor, func(b trace.Bin, k int) int { return b.First + b.Frames - 1 - k })
		more = []entry{{"this " + string(groupings[s.grouping]), notation.Rate(bins[i].Rate())}}
	}
	s.drawReadout(f, readout, more...)
}

func (s *traceScreen) drawGrouped(f *film, area canvas.Area, i int) {
	if g := s.grouped(f, i); g.OK() {
		if drawn := s.drawInTime(f, area, g.Value.plot); groupings[i] == byFrame {
			s.tagTypes(f, drawn)
		}
	} else {
		drawTrouble(area, g.Err)
	}
}

// tagTypes names each frame's type, once every frame has a column to itself.
func (s *traceScreen) tagTypes(f *film, drawn plot.Drawn) {
	w := s.window()
	for k := w.from; k < w.to && w.span() <= drawn.X.Cells(); k++ {
		if kind := f.Types[k]; kind != trace.TypeUnknown {
			drawn.Tag(float64(f.Time(k)), f.Sizes[k].Bytes(), rune(kind), canvas.Plain)
		}
	}
}

func (s *traceScreen) drawStats(f *film, area canvas.Area) {
	in, stats := s.inView(f), f.whole
	title := "whole film"
	if s.window().zoomed() {
		title = "in view, " + clock(f, f.Time(in.from)) + " to " + clock(f, f.Time(in.to))
		r := s.stats.Get(s.pool, "counting", in, func(context.Context, task.Report[trace.Stats]) (trace.Stats, error) {
			return f.Stats(in.from, in.to), nil
		})
		stats = r.Value
	}
	rule(area.Top(1), title)
	if stats.Frames == 0 {
		return
	}
	columns := [][]entry{
		{{"frames", notation.Count(stats.Frames)}, {"time", clock(f, f.Time(in.to)-f.Time(in.from))}, {"size", notation.Size(stats.Total)}},
		{{"smallest", notation.Size(stats.Min)}, {"mean frame", notation.Size(stats.Mean)}, {"largest", notation.Size(stats.Max)}},
		{{"deviation", notation.Size(stats.StdDev)}, {"mean rate", notation.Rate(stats.MeanRate)}, {"peak rate", notation.Rate(stats.PeakRate)}},
	}
	for i, width := range []int{16, 20, 22} {
		column := area.Left(width)
		for y, e := range columns[i] {
			column.Text(0, y, e.term, canvas.Plain)
			column.TextRight(y, e.text, canvas.Bold)
		}
		area.Left(min(max((s.width-58)/2, 1), 6))
	}
}

// rule draws a heading over a part of a screen.
func rule(line canvas.Area, title string) {
	line.Left(line.Text(0, 0, title, canvas.Bold) + 1)
	line.Fill('─', canvas.Faint)
}

func (s *traceScreen) sheet(f *film) (sheet, error) {
	g := s.grouped(f, s.grouping)
	if err := ready(g); err != nil {
		return sheet{}, err
	}
	if bins := g.Value.bins; bins != nil {
		name := "bitrate-by-" + strings.ToLower(string(groupings[s.grouping]))
		return newSheet(name, tables.Bitrate(bins)).chart(name, g.Value.chart), nil
	}
	a := s.analysis(f)
	if err := ready(a); err != nil {
		return sheet{}, err
	}
	return newSheet("frames", tables.Frames(f.Trace, a.Value)).chart("frames", g.Value.chart).copiedFrom(s.window().from), nil
}
