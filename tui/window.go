package tui

// A window is the frames in view and the cursor among them. Counting in frames
// lets it outlast a resize and a change of frame rate.
type window struct {
	frames   int // in the trace
	from, to int // to is the first frame out of view
	cursor   int
}

// fewestInView is as far as the zoom goes.
const fewestInView = 8

func wholeWindow(frames int) window { return window{frames: frames, to: frames} }

func (w *window) span() int { return w.to - w.from }

func (w *window) zoomed() bool { return w.span() < w.frames }

// place shows about span frames from about from on, as far as the trace allows.
func (w *window) place(from, span int) {
	span = min(max(span, fewestInView), w.frames)
	w.from = min(max(from, 0), w.frames-span)
	w.to = w.from + span
	w.cursor = min(max(w.cursor, w.from), w.to-1)
}

// moveTo sets the cursor. If that is out of view, the view jumps to have it in
// the middle: following it by the column would redraw the chart at every key.
func (w *window) moveTo(frame int) {
	if w.cursor = clamp(frame, w.frames); w.cursor < w.from || w.cursor >= w.to {
		w.place(w.cursor-w.span()/2, w.span())
	}
}

// zoom halves (+1) or doubles (-1) the view around the cursor.
func (w *window) zoom(by int) {
	span := w.span() * 2
	if by > 0 {
		span = (w.span() + 1) / 2
	}
	span = max(span, fewestInView)
	w.place(w.cursor-span/2, span)
}

// pan moves the view by half its width, and the cursor with it.
func (w *window) pan(by int) {
	from, cursor := w.from, w.cursor
	w.place(from+by*max(w.span()/2, 1), w.span())
	w.cursor = cursor + w.from - from
}
