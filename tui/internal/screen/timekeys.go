package screen

import (
	"fmt"
	"strings"

	"github.com/vbrtui/vbrtui/internal/analysis/explore"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/plot"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/tui/internal/keymap"
	"github.com/vbrtui/vbrtui/tui/internal/state"
	"github.com/vbrtui/vbrtui/tui/internal/widget"
)

// TimeKeys returns the keys that move the cursor and the view on a screen.
func (c Context) TimeKeys(on Screen) []keymap.Binding {
	view := c.View
	return []keymap.Binding{
		keymap.LeftRight("move the cursor", func(by int) { c.moveCursor(on, by) }).Hinted("cursor"),
		keymap.Either("- _", "+ =", "+ -", "zoom in or out, down to single frames", view.Zoom).Hinted("zoom"),
		unzoomKey(view),
		keymap.Either("H shift+left pgup", "L shift+right pgdown", "H L", "pan by half the view", view.Pan),
		keymap.Ends("go to the first or last frame", func(by int) { view.MoveTo(by * view.Frames) }),
		keymap.Press("t : /", "t", "go to a time or a frame", func() {
			c.Ask(widget.Prompt{Label: "go to", Example: "1:33, 90s, or a frame number", Accept: func(text string) error { return c.latest().goTo(text) }})
		}),
		keymap.Press("p", "p", "go to t_peak", func() { c.jump(on, func(n smoothing.Needs) int { return n.PeakFrame }) }).Hinted("t_peak"),
		keymap.Press("m", "m", "go to t_max", func() { c.jump(on, func(n smoothing.Needs) int { return n.BufferFrame }) }),
		keymap.Press("x", "x", "go to the largest frame", func() { view.MoveTo(c.Trace.Whole.LargestFrame) }),
		keymap.Either("N", "n", "n N", "go to the next or previous stall on the link in Plan", c.goToStall),
		keymap.Press("I", "I", "show or hide the picture at the cursor (a video, with ffmpeg)", c.switchPicture),
	}
}

func unzoomKey(view *state.View) keymap.Binding {
	key := keymap.Press("0", "0", "zoom all the way out", func() { view.Place(0, view.Frames) })
	if view.Zoomed() {
		return key.Hinted("all")
	}
	return key
}

// moveCursor goes a column, or a frame where that is further.
func (c Context) moveCursor(on Screen, by int) {
	var lead *plot.Curve
	if p, ok := on.(peaked); ok {
		lead = p.lead(c)
	}
	s := plot.NewScale(c.timeRange(), c.Columns.Cells())
	target := c.View.Cursor + by
	if next := c.frameIn(lead, s, s.Cell(c.cursorTime())+by); c.View.Span() > s.Cells() && (next-target)*by > 0 {
		target = next
	}
	c.View.MoveTo(target)
}

// goTo takes a time or a frame number of the whole file.
func (c Context) goTo(text string) error {
	t, whole := c.Trace, "the film"
	if t.IsPart() {
		whole = "the range"
	}
	if number, err := notation.ParseCount(strings.TrimSuffix(strings.ReplaceAll(text, ",", ""), "f")); err == nil {
		if number < t.Number(0) || number >= t.Number(t.Len()) {
			return fmt.Errorf("%s has frames %d to %d; for a time, write 1:33 or 90s", whole, t.Number(0), t.Number(t.Len()-1))
		}
		c.View.MoveTo(number - t.Number(0))
		return nil
	}
	span, err := notation.ParseSpan(text)
	if err != nil {
		return fmt.Errorf("%q is not a place: write a time as 1:33 or 90s, or a frame as 960", text)
	}
	at := span.Seconds(t.FrameRate)
	if at < t.Time(0) || at > t.Time(t.Len()) {
		return fmt.Errorf("%s runs from %s", whole, Between(t, 0, t.Len()))
	}
	c.View.MoveTo(explore.FrameAt(t.Trace, at))
	return nil
}

// jump goes to a frame that the analysis names. From there, it goes to that
// frame as it is after caching.
func (c Context) jump(on Screen, frame func(smoothing.Needs) int) {
	c.await(func(c Context) bool {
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

// marked returns the frames from the mark to the cursor, both among them.
func (c Context) marked() (from, to int) {
	return min(c.View.Mark, c.View.Cursor), max(c.View.Mark, c.View.Cursor) + 1
}

// RangeKeys returns the keys that set the range. Those that mark its ends need a cursor.
func (c Context) RangeKeys(withCursor bool) []keymap.Binding {
	view := c.View
	narrow := func(from, to int) {
		view.Marked = false
		c.Narrow(from, to)
		c.Step = 0
		c.Say("Every figure and export is now for %s. R undoes that.", Between(c.Trace, from, to))
	}
	take := keymap.Press("R", "R", "make the view the range; when not zoomed, go back to the whole", func() { narrow(view.From, view.To) }).Hinted("as range")
	if !view.Zoomed() {
		whole := WholeKey(c.State)
		if take.Acts, take.Hint = whole.Acts, whole.Hint; !c.Range.IsSet() {
			take = take.Also("R", func() { c.Say("Zoom in with + and press R, or mark a range with ( and ).") })
		}
	}
	if !withCursor {
		return []keymap.Binding{take}
	}
	return []keymap.Binding{
		keymap.Press("(", "(", "mark the start of a range at the cursor; there again, forget it", func() {
			if view.Marked, view.Mark = !view.Marked || view.Mark != view.Cursor, view.Cursor; view.Marked {
				c.Say("A range starts at %s: move to its last frame, and press ).", when(c.Trace, view.Mark))
			}
		}),
		keymap.Press(")", ")", "mark its end: every figure and export is then for that range", func() {
			if !view.Marked {
				view.Mark = 0
			}
			narrow(c.marked())
		}),
		take,
	}
}

// WholeKey returns the key that gives up the range.
func WholeKey(s *state.State) keymap.Binding {
	key := keymap.Press("R", "R", "go back to the whole of every file", func() { s.Range, s.Step = state.Range{}, 0 })
	if s.Range.IsSet() {
		return key.Hinted("whole")
	}
	return key
}
