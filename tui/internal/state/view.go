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

	Marked bool // the start of a range has been marked
	Mark   int

	first  int // the number of the trace's first frame in the whole file
	within Range
	fitted bool // the zoom is a screen's choice
	placed bool // it is the user's, since the screen was entered
}

// fewestInView is as far as the zoom goes.
const fewestInView = 8

// track keeps the cursor on its frame when the trace changes. A new range is
// shown whole, and what was at the end of a growing file stays there.
func (v *View) track(first, frames int, within Range) {
	if first == v.first && frames == v.Frames && within == v.within {
		return
	}
	old, shift := *v, v.first-first
	v.first, v.Frames, v.within = first, frames, within
	v.Cursor, v.Mark = old.Cursor+shift, widget.Clamp(old.Mark+shift, frames)
	if within == old.within && old.Cursor > 0 && old.Cursor == old.Frames-1 {
		v.Cursor = frames - 1
	}
	switch {
	case within != old.within || !old.Zoomed():
		v.show(0, frames)
	case old.To == old.Frames:
		v.show(frames-old.Span(), old.Span())
	default:
		v.show(old.From+shift, old.Span())
	}
}

// Span returns how many frames are in view.
func (v *View) Span() int { return v.To - v.From }

// Zoomed reports whether any frame is out of view.
func (v *View) Zoomed() bool { return v.Span() < v.Frames }

func (v *View) show(from, span int) {
	span = min(max(span, fewestInView), v.Frames)
	v.From = min(max(from, 0), v.Frames-span)
	v.To = v.From + span
	v.Cursor = min(max(v.Cursor, v.From), v.To-1)
}

// Place shows about span frames from about from on, as far as the trace allows.
func (v *View) Place(from, span int) {
	v.fitted, v.placed = false, true
	v.show(from, span)
}

// Fit narrows the view to some frames and the cursor, unless the user has zoomed.
func (v *View) Fit(from, to int) {
	if v.placed || v.Zoomed() && !v.fitted {
		return
	}
	from, to = min(from, v.Cursor), max(to, v.Cursor+1)
	v.fitted = true
	v.show(from, to-from)
}

// Unfit undoes [View.Fit], for another screen.
func (v *View) Unfit() {
	if v.fitted {
		v.show(0, v.Frames)
	}
	v.fitted, v.placed = false, false
}

// MoveTo sets the cursor. If that is out of view, the view jumps to have it in
// the middle: following it by the column would redraw the chart at every key.
// A fitted view gives way to the whole.
func (v *View) MoveTo(frame int) {
	switch v.Cursor = widget.Clamp(frame, v.Frames); {
	case v.From <= v.Cursor && v.Cursor < v.To:
	case v.fitted:
		v.Place(0, v.Frames)
	default:
		v.show(v.Cursor-v.Span()/2, v.Span())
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

// Unfit gives every file's view back to the user.
func (s *State) Unfit() {
	for _, f := range s.Files {
		f.view.Unfit()
	}
}
