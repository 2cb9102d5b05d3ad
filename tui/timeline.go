package tui

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/internal/analysis/explore"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace/unit"
	"github.com/vbrtui/vbrtui/tui/internal/canvas"
	"github.com/vbrtui/vbrtui/tui/internal/plot"
)

// This file is what the time charts share: the zoom, the cursor and its read-out.

func (v *viewer) window() *window { return &v.document().window }

func (v *viewer) timeRange(f *film) plot.Range {
	w := v.window()
	return plot.Range{From: float64(f.Time(w.from)), To: float64(f.Time(w.to)), Open: true}
}

func (v *viewer) cursorTime(f *film) float64 { return float64(f.Time(v.window().cursor)) }

// drawInTime draws a plot over the frames in view, with the cursor on its axis.
func (v *viewer) drawInTime(f *film, area canvas.Area, p plot.Plot) plot.Drawn {
	p.Range = v.timeRange(f)
	drawn := p.Draw(area)
	v.track(f, drawn, drawn.Field)
	return drawn
}

// track puts the cursor on a time axis, and lets the mouse move it within a field.
func (v *viewer) track(f *film, drawn plot.Drawn, field canvas.Area) {
	drawn.Cursor(v.cursorTime(f))
	v.columns = drawn.X
	point := func(x int) { v.window().moveTo(v.frameIn(f, drawn.X, x)) }
	v.zones = append(v.zones, zone{
		area:  field,
		click: func(x, _ int) { point(x) },
		wheel: func(x, by int) {
			point(x)
			v.window().zoom(-by)
		},
	})
}

// A peaked screen has a curve with a point for each frame. Where a column holds
// many frames the cursor lands on the highest, so the read-out is what is drawn.
type peaked interface{ lead(f *film) *plot.Curve }

// frameIn returns the frame that stands for a column.
func (v *viewer) frameIn(f *film, s plot.Scale, column int) int {
	from, to := f.sizes.Search(s.Edge(column)), f.sizes.Search(s.Edge(column+1))
	if from == to {
		return max(from-1, 0)
	}
	if p, ok := v.screens[v.active].(peaked); ok {
		if curve := p.lead(f); curve != nil {
			return curve.Peak(from, to)
		}
	}
	return from
}

// moveCursor goes a column, or a frame where that is further.
func (v *viewer) moveCursor(f *film, by int) {
	w := v.window()
	s := plot.NewScale(v.timeRange(f), v.columns.Cells())
	target := w.cursor + by
	if next := v.frameIn(f, s, s.Cell(v.cursorTime(f))+by); w.span() > s.Cells() && (next-target)*by > 0 {
		target = next
	}
	w.moveTo(target)
}

func (v *viewer) timeKeys(f *film) []binding {
	w := v.window()
	return []binding{
		leftRight("move the cursor", func(by int) { v.moveCursor(f, by) }).hinted("cursor"),
		either("- _", "+ =", "+ -", "zoom in or out, down to single frames", w.zoom).hinted("zoom"),
		wholeFilmKey(w),
		either("H shift+left pgup", "L shift+right pgdown", "H L", "pan by half the view", w.pan),
		ends("go to the first or last frame", func(by int) { w.moveTo(by * w.frames) }),
		press("t : /", "t", "go to a time or a frame", func() {
			v.ask(prompt{label: "go to", example: "1:33, 90s, or a frame number", accept: func(text string) error { return v.goTo(f, text) }})
		}),
		press("p", "p", "go to t_peak", func() { v.jump(f, func(n smoothing.Needs) int { return n.PeakFrame }) }).hinted("t_peak"),
		press("m", "m", "go to t_max", func() { v.jump(f, func(n smoothing.Needs) int { return n.BufferFrame }) }),
		press("x", "x", "go to the largest frame", func() { w.moveTo(f.whole.LargestFrame) }),
		either("N", "n", "n N", "go to the next or previous stall on the link in Plan", func(by int) { v.plan.goToStall(f, by) }),
	}
}

func wholeFilmKey(w *window) binding {
	key := press("0", "0", "show the whole film", func() { w.place(0, w.frames) })
	if w.zoomed() {
		return key.hinted("all")
	}
	return key
}

func (v *viewer) goTo(f *film, text string) error {
	frame, err := notation.ParseCount(strings.TrimSuffix(strings.ReplaceAll(text, ",", ""), "f"))
	if err == nil && frame >= f.Len() {
		return fmt.Errorf("the last frame is %d; for a time, write 1:33 or 90s", f.Len()-1)
	}
	if err != nil {
		span, err := notation.ParseSpan(text)
		if err != nil {
			return fmt.Errorf("%q is not a place: write a time as 1:33 or 90s, or a frame as 960", text)
		}
		at := span.Seconds(f.FrameRate)
		if at > f.Duration() {
			return errors.New("the film ends at " + notation.Clock(f.Duration(), 2))
		}
		frame = explore.FrameAt(f.Trace, at)
	}
	v.window().moveTo(frame)
	return nil
}

// jump goes to a frame that the analysis names. From there, it goes to that
// frame as it is after caching.
func (v *viewer) jump(f *film, frame func(smoothing.Needs) int) {
	v.await(func() bool {
		before := v.analysis(f)
		switch {
		case before.Err != nil:
			v.say("%s", explain(before.Err))
		case before.OK():
			target := frame(before.Value.Needs)
			if s, ok := v.screens[v.active].(*deliveryScreen); ok && target == v.window().cursor {
				if after := s.after(f); after != nil {
					target = frame(after.Needs)
				}
			}
			v.window().moveTo(target)
		}
		return before.Done
	})
}

// drawReadout describes the frame at the cursor, followed by what is given. The
// slope and buffer come last, if there is room.
func (v *viewer) drawReadout(f *film, line canvas.Area, more ...entry) {
	k := v.window().cursor
	fields := []entry{
		{"▲ frame", fmt.Sprint(k)}, {"at", notation.Clock(f.Time(k), 2)},
		{"", strings.TrimSpace(f.Types[k].String() + " " + notation.Size(f.Sizes[k]))},
	}
	fields = append(fields, more...)
	if a := v.analysis(f); a.OK() {
		for _, e := range []entry{{"slope", notation.Rate(a.Value.Slope(k))}, {"buffer", notation.Size(a.Value.Fill(k))}} {
			if !slices.Contains(more, e) {
				fields = append(fields, e)
			}
		}
	}
	drawFields(line, fields)
}

// drawFields draws as many labelled values as fit on a line.
func drawFields(line canvas.Area, fields []entry) {
	x := 0
	for _, field := range fields {
		if field.term != "" {
			field.term += " "
		}
		if x+line.Width(field.term+field.text) <= line.W {
			x = line.Text(line.Text(x, 0, field.term, canvas.Plain), 0, field.text, canvas.Bold) + 2
		}
	}
}

// when writes the time of a frame for a sentence.
func when(f *film, frame int) string { return clock(f, f.Time(frame)) }

func clock(f *film, at unit.Seconds) string {
	if f.Duration() < 60 {
		return notation.Clock(at, 2)
	}
	return notation.Clock(at, 0)
}
