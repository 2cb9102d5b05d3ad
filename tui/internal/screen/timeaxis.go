package screen

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/plot"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace/unit"
	"github.com/vbrtui/vbrtui/tui/internal/state"
	"github.com/vbrtui/vbrtui/tui/internal/widget"
)

// This file is what the time charts share: the view, the cursor and its read-out.

// RangeColour marks a range wherever it shows.
const RangeColour = canvas.Magenta

func (c Context) timeRange() plot.Range {
	return plot.Range{From: float64(c.Trace.Time(c.View.From)), To: float64(c.Trace.Time(c.View.To)), Open: true}
}

func (c Context) cursorTime() float64 { return float64(c.Trace.Time(c.View.Cursor)) }

// A stretch is the frames of a trace from from up to to.
type stretch struct {
	trace    *state.Trace
	from, to int
}

func (c Context) inView() stretch { return stretch{c.Trace, c.View.From, c.View.To} }

// drawInTime draws a plot over its own range or else the frames in view, with the
// cursor on its axis. The lead is that of a [peaked] screen, or nil.
func (c Context) drawInTime(lead *plot.Curve, area canvas.Area, p plot.Plot) plot.Drawn {
	p.Range = cmp.Or(p.Range, c.timeRange())
	drawn := p.Draw(area)
	c.track(lead, drawn, drawn.Field)
	return drawn
}

// track puts the cursor on a time axis, and lets the mouse move it within a field.
func (c Context) track(lead *plot.Curve, drawn plot.Drawn, field canvas.Area) {
	if c.View.Marked {
		from, to := c.marked()
		drawn.Span(float64(c.Trace.Time(from)), float64(c.Trace.Time(to)), RangeColour|canvas.Bold)
	}
	drawn.Cursor(c.cursorTime())
	c.Columns = drawn.X
	point := func(x int) { c.View.MoveTo(c.frameIn(lead, drawn.X, x)) }
	c.Listen(widget.Zone{
		Area:  field,
		Click: func(x, _ int) { point(x) },
		Wheel: func(x, by int) {
			point(x)
			c.View.Zoom(-by)
		},
	})
}

// A peaked screen has a curve of steps, or with a point for each frame. Where a
// column holds many the cursor lands on the highest, so the read-out is what is drawn.
type peaked interface{ lead(c Context) *plot.Curve }

// frameIn returns the frame that stands for a column.
func (c Context) frameIn(lead *plot.Curve, s plot.Scale, column int) int {
	from, to := c.Trace.Curve.Search(s.Edge(column)), c.Trace.Curve.Search(s.Edge(column+1))
	switch {
	case from == to:
		return max(from-1, 0)
	case lead == nil:
		return from
	case lead.Style != figure.Steps:
		return lead.Peak(from, to)
	}
	first, end := lead.Search(s.Edge(column)), min(lead.Search(s.Edge(column+1)), lead.Len-1)
	if first >= end {
		return from
	}
	start, _ := lead.At(lead.Peak(first, end))
	return min(c.Trace.Curve.Search(start), to-1)
}

func field(term, text string) widget.Entry { return widget.Entry{Term: term, Text: text} }

// drawReadout describes the frame at the cursor, followed by as much as fits of what is given.
func (c Context) drawReadout(line canvas.Area, more ...widget.Entry) {
	t, k := c.Trace, c.View.Cursor
	widget.DrawFields(line, append([]widget.Entry{
		field("▲ frame", strconv.Itoa(t.Number(k))), field("at", notation.Clock(t.Time(k), 2)),
		field("", strings.TrimSpace(t.Types[k].String()+" "+notation.Size(t.Sizes[k]))),
	}, more...))
}

// slopeAt rounds up at the peak, where the slope is the rate that is needed.
func slopeAt(a *smoothing.Analysis, k int) string {
	if k == a.PeakFrame {
		return notation.RateUp(a.Rate)
	}
	return notation.Rate(a.Slope(k))
}

// bufferAt rounds up at t_max, as slopeAt does at the peak.
func bufferAt(a *smoothing.Analysis, k int) string {
	if k == a.BufferFrame {
		return notation.SizeUp(a.Buffer)
	}
	return notation.Size(a.Fill(k))
}

// needsAtCursor returns the slope and buffer, once they are known.
func (c Context) needsAtCursor() []widget.Entry {
	a := c.Analysis()
	if !a.OK() {
		return nil
	}
	return []widget.Entry{field("slope", slopeAt(a.Value, c.View.Cursor)), field("buffer", bufferAt(a.Value, c.View.Cursor))}
}

// when writes the time of a frame for a sentence.
func when(t *state.Trace, frame int) string { return Clock(t, t.Time(frame)) }

// Clock writes a time as finely as the length of a trace calls for.
func Clock(t *state.Trace, at unit.Seconds) string {
	if t.Duration() < 60 {
		return notation.Clock(at, 2)
	}
	return notation.Clock(at, 0)
}

// Between writes the times of the frames from from up to to.
func Between(t *state.Trace, from, to int) string {
	decimals := 0
	if t.Time(to)-t.Time(from) < 10 || t.Duration() < 60 {
		decimals = 2
	}
	return notation.Clock(t.Time(from), decimals) + " to " + notation.Clock(t.Time(to), decimals)
}
