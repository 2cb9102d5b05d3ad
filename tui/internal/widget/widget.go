// Package widget holds the parts that screens are made of: tables, legends,
// lines of text, the prompt, the dialog and the file picker. A widget knows
// nothing of the open files or the settings.
package widget

import (
	"github.com/vbrtui/vbrtui/internal/view/canvas"
)

// A Host is the frame around a screen or widget, and all that either may ask of it.
type Host interface {
	// Say shows a message until the next key.
	Say(format string, args ...any)

	// Ask opens a prompt.
	Ask(Prompt)

	// Await tries an action now and after every message, until it reports that
	// it is over or a key is pressed.
	Await(action func() bool)

	// Listen makes a part of what is being drawn answer the mouse.
	Listen(Zone)

	// Size returns that of the terminal.
	Size() (width, height int)
}

// A Zone is a part of the last frame that answers the mouse.
type Zone struct {
	Area  canvas.Area
	Click func(x, y int)
	Still bool            // a drag does not count as a click
	Wheel func(x, by int) // by is -1 for up; nil for the arrow keys
}

// Button returns a zone that answers a click.
func Button(area canvas.Area, do func()) Zone {
	return Zone{Area: area, Still: true, Click: func(int, int) { do() }}
}

// Clamp keeps i among n things.
func Clamp(i, n int) int { return max(min(i, n-1), 0) }

// WrapAround keeps i among n things by going round.
func WrapAround(i, n int) int { return (i%n + n) % n }
