// Package screen holds a file for each screen, and the table that lists them.
//
// A screen is handed a [Context] and an area. It keeps only what is its own,
// such as which of its views is chosen, and knows nothing of the frame.
package screen

import (
	"errors"
	"strings"

	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/tui/internal/export"
	"github.com/vbrtui/vbrtui/tui/internal/keymap"
	"github.com/vbrtui/vbrtui/tui/internal/state"
	"github.com/vbrtui/vbrtui/tui/internal/state/setting"
	"github.com/vbrtui/vbrtui/tui/internal/widget"
)

// A Screen is one way of looking at the open files.
type Screen interface {
	// Draw starts with a line that says in plain words what the screen shows.
	Draw(c Context, area canvas.Area)

	Keys(c Context) []keymap.Binding

	// Settings returns those that bear on the screen, the most telling first.
	Settings(c Context) []setting.Setting

	// Figures returns what the screen exports, once that is worked out.
	Figures(c Context) (export.Figures, error)
}

// A Tab is a screen and what the frame must know of it.
type Tab struct {
	Name string
	Screen

	InTime   bool // it has a time axis, and the keys that move along it
	Planning bool // see [state.State.Planning]
}

// Tabs returns new screens, in the order of their keys.
func Tabs() []Tab {
	return []Tab{
		{Name: "Trace", Screen: &traceScreen{}, InTime: true},
		{Name: "Slope", Screen: newSlopeScreen(), InTime: true},
		{Name: "Buffer", Screen: newBufferScreen(), InTime: true},
		{Name: "Compare", Screen: &compareScreen{}},
		{Name: "Cached", Screen: newCachedScreen(), InTime: true},
		{Name: "Plan", Screen: &planScreen{}, InTime: true, Planning: true},
		{Name: "Sizes", Screen: &sizesScreen{}},
		{Name: "Files", Screen: &filesScreen{sortBy: -1}, InTime: true},
	}
}

// A Context is all that a screen can reach.
type Context struct {
	state.Current
	Host
}

// A Host is what a screen may ask of the frame around it.
type Host interface {
	widget.Host

	// ShowTrace goes to the Trace screen.
	ShowTrace()
}

func (c Context) width() int {
	width, _ := c.Size()
	return width
}

// DrawTrouble stands in for a result that is not there: it failed, or if err
// is nil, it is on its way.
func DrawTrouble(area canvas.Area, err error) {
	if err == nil {
		area.Centre("working…", canvas.Faint)
		return
	}
	area.Centre(Explain(err), canvas.Red)
}

// Explain words an error as a sentence, with the keys that mend it.
func Explain(err error) string {
	// Plan meets no solution only with an unlimited buffer, where the cause is the same.
	if errors.Is(err, smoothing.ErrNoFiniteRate) || state.IsHopeless(err) {
		return "With no delay, no rate gets the first frame there in time: press d or P."
	}
	text := err.Error()
	return strings.ToUpper(text[:1]) + text[1:] + "."
}
