package state

import (
	"github.com/vbrtui/vbrtui/tui/internal/widget"
)

// A View is the frames in view and the cursor among them. Counting in frames
// lets it outlast a resize and a change of frame rate.
type View struct {
	Frames   int // in the trace
	From, To int // To is the first frame out of view
	Cursor   int
}

// fewestInView is as far as the zoom goes.
const fewestInView = 8

func wholeView(frames int) View { return View{Frames: frames, To: frames} }

// Span returns how many frames are in view.
func (v *View) Span() int { return v.To - v.From }

// Zoomed reports whether any frame is out of view.
func (v *View) Zoomed() bool { return v.Span() < v.Frames }

// Place shows about span frames from about from on, as far as the trace allows.
func (v *View) Place(from, span int) {
	span = min(max(span, fewestInView), v.Frames)
	v.From = min(max(from, 0), v.Frames-span)
	v.To = v.From + span
	v.Cursor = min(max(v.Cursor, v.From), v.To-1)
}

// MoveTo sets the cursor. If that is out of view, the view jumps to have it in
// the middle: following it by the column would redraw the chart at every key.
func (v *View) MoveTo(frame int) {
	if v.Cursor = widget.Clamp(frame, v.Frames); v.Cursor < v.From || v.Cursor >= v.To {
		v.Place(v.Cursor-v.Span()/2, v.Span())
	}
}

// Zoom halves (+1) or doubles (-1) the view around the cursor.
func (v *View) Zoom(by int) {
	span := v.Span() * 2
	if by > 0 {
		span = (v.Span() + 1) / 2
	}
	span = max(span, fewestInView)
	v.Place(v.Cursor-span/2, span)
}

// Pan moves the view by half its width, and the cursor with it.
func (v *View) Pan(by int) {
	from, cursor := v.From, v.Cursor
	v.Place(from+by*max(v.Span()/2, 1), v.Span())
	v.Cursor = cursor + v.From - from
}
