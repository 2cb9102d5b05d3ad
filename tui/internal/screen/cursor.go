package screen

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/internal/analysis/explore"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/internal/view/plot"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace/unit"
	"github.com/vbrtui/vbrtui/tui/internal/keymap"
	"github.com/vbrtui/vbrtui/tui/internal/state"
	"github.com/vbrtui/vbrtui/tui/internal/widget"
)

func (c Context) timeRange() plot.Range {
	t := c.Trace
	view := c.View
	return plot.Range{From: float64(t.Time(view.From)), To: float64(t.Time(view.To)), Open: true}
}

func (c Context) cursorTime() float64 { return float64(c.Trace.Time(c.View.Cursor)) }

// drawInTime draws a plot over the frames in view, with the cursor on its axis.
func (c Context) drawInTime(lead *plot.Curve, area canvas.Area, p plot.Plot) plot.Drawn {
	p.Range = c.timeRange()
	drawn := p.Draw(area)
	c.track(lead, drawn, drawn.Field)
	return drawn
}

// track puts the cursor on a time axis, and lets the mouse move it within a field.
func (c Context) track(lead *plot.Curve, drawn plot.Drawn, field canvas.Area) {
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

// A peaked screen has a curve with a point for each frame. Where a column holds
// many frames the cursor lands on the highest, so the read-out is what is drawn.
type peaked interface{ lead(c Context) *plot.Curve }

// frameIn returns the frame that stands for a column.
func (c Context) frameIn(lead *plot.Curve, s plot.Scale, column int) int {
	t := c.Trace
	from, to := t.Curve.Search(s.Edge(column)), t.Curve.Search(s.Edge(column+1))
	if from == to {
		return max(from-1, 0)
	}
	if lead != nil {
		return lead.Peak(from, to)
	}
	return from
}

// moveCursor goes a column, or a frame where that is further.
func (c Context) moveCursor(on Screen, by int) {
	var lead *plot.Curve
	if p, ok := on.(peaked); ok {
		lead = p.lead(c)
	}
	view := c.View
	s := plot.NewScale(c.timeRange(), c.Columns.Cells())
	target := view.Cursor + by
	if next := c.frameIn(lead, s, s.Cell(c.cursorTime())+by); view.Span() > s.Cells() && (next-target)*by > 0 {
		target = next
	}
	view.MoveTo(target)
}

// TimeKeys returns the keys that move the cursor and the view on a screen.
func (c Context) TimeKeys(on Screen) []keymap.Binding {
	view := c.View
	return []keymap.Binding{
		keymap.LeftRight("move the cursor", func(by int) { c.moveCursor(on, by) }).Hinted("cursor"),
		keymap.Either("- _", "+ =", "+ -", "zoom in or out, down to single frames", view.Zoom).Hinted("zoom"),
		wholeTraceKey(view),
		keymap.Either("H shift+left pgup", "L shift+right pgdown", "H L", "pan by half the view", view.Pan),
		keymap.Ends("go to the first or last frame", func(by int) { view.MoveTo(by * view.Frames) }),
		keymap.Press("t : /", "t", "go to a time or a frame", func() {
			c.Ask(widget.Prompt{Label: "go to", Example: "1:33, 90s, or a frame number", Accept: c.goTo})
		}),
		keymap.Press("p", "p", "go to t_peak", func() { c.jump(on, func(n smoothing.Needs) int { return n.PeakFrame }) }).Hinted("t_peak"),
		keymap.Press("m", "m", "go to t_max", func() { c.jump(on, func(n smoothing.Needs) int { return n.BufferFrame }) }),
		keymap.Press("x", "x", "go to the largest frame", func() { view.MoveTo(c.Trace.Whole.LargestFrame) }),
		keymap.Either("N", "n", "n N", "go to the next or previous stall on the link in Plan", func(by int) { c.goToStall(by) }),
	}
}

func wholeTraceKey(view *state.View) keymap.Binding {
	key := keymap.Press("0", "0", "show the whole film", func() { view.Place(0, view.Frames) })
	if view.Zoomed() {
		return key.Hinted("all")
	}
	return key
}

func (c Context) goTo(text string) error {
	t := c.Trace
	frame, err := notation.ParseCount(strings.TrimSuffix(strings.ReplaceAll(text, ",", ""), "f"))
	if err == nil && frame >= t.Len() {
		return fmt.Errorf("the last frame is %d; for a time, write 1:33 or 90s", t.Len()-1)
	}
	if err != nil {
		span, err := notation.ParseSpan(text)
		if err != nil {
			return fmt.Errorf("%q is not a place: write a time as 1:33 or 90s, or a frame as 960", text)
		}
		at := span.Seconds(t.FrameRate)
		if at > t.Duration() {
			return errors.New("the film ends at " + notation.Clock(t.Duration(), 2))
		}
		frame = explore.FrameAt(t.Trace, at)
	}
	c.View.MoveTo(frame)
	return nil
}

// jump goes to a frame that the analysis names. From there, it goes to that
// frame as it is after caching.
func (c Context) jump(on Screen, frame func(smoothing.Needs) int) {
	c.Await(func() bool {
		before := c.Analysis()
		switch {
		case before.Err != nil:
			c.Say("%s", Explain(before.Err))
		case before.OK():
			target := frame(before.Value.Needs)
			if s, ok := on.(*deliveryScreen); ok && target == c.View.Cursor {
				if after := s.after(c); after != nil {
					target = frame(after.Needs)
				}
			}
			c.View.MoveTo(target)
		}
		return before.Done
	})
}

// drawReadout describes the frame at the cursor, followed by what is given. The
// slope and buffer come last, if there is room.
func (c Context) drawReadout(line canvas.Area, more ...widget.Entry) {
	t := c.Trace
	k := c.View.Cursor
	fields := []widget.Entry{
		{Term: "▲ frame", Text: fmt.Sprint(k)}, {Term: "at", Text: notation.Clock(t.Time(k), 2)},
		{Term: "", Text: strings.TrimSpace(t.Types[k].String() + " " + notation.Size(t.Sizes[k]))},
	}
	fields = append(fields, more...)
	if a := c.Analysis(); a.OK() {
		for _, e := range []widget.Entry{{Term: "slope", Text: notation.Rate(a.Value.Slope(k))}, {Term: "buffer", Text: notation.Size(a.Value.Fill(k))}} {
			if !slices.Contains(more, e) {
				fields = append(fields, e)
			}
		}
	}
	widget.DrawFields(line, fields)
}

// when writes the time of a frame for a sentence.
func when(t *state.Trace, frame int) string { return clock(t, t.Time(frame)) }

func clock(t *state.Trace, at unit.Seconds) string {
	if t.Duration() < 60 {
		return notation.Clock(at, 2)
	}
	return notation.Clock(at, 0)
}
