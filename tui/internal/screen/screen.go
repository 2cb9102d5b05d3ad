// Package screen holds a file for each screen, and the table that lists them.
//
// A screen is handed a [Context] and an area. It keeps only what is its own,
// such as which of its views is chosen, and knows nothing of the frame.
package screen

import (
	"errors"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/vbrtui/vbrtui/internal/analysis/check"
	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/plot"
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

	// Keys returns the screen's own, and hints at the settings that bear on it.
	// The most telling come first, as the line of keys holds only a few.
	Keys(c Context) []keymap.Binding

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

	// Explain opens a box of text over the screen.
	Explain(title string, entries []widget.Entry)
}

// latest returns c for an action that outlasts its frame, while the file may grow.
func (c Context) latest() Context {
	if now, ready := c.State.Current(); ready {
		c.Current = now
	}
	return c
}

// await is [widget.Host.Await] for an action that needs results.
func (c Context) await(action func(c Context) bool) {
	c.Await(func() bool { return action(c.latest()) })
}

func (c Context) hint(of func(*state.State) setting.Setting) keymap.Binding {
	return of(c.State).Hint(c.State, c)
}

func level(label string, y float64, colour canvas.Style) plot.Mark {
	return plot.Mark{Mark: figure.Mark{Label: label, X: math.NaN(), Y: y}, Colour: colour}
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
	text := strings.TrimSuffix(err.Error(), ".")
	if !strings.HasPrefix(text, "ffmpeg") {
		first, size := utf8.DecodeRuneInString(text)
		text = string(unicode.ToUpper(first)) + text[size:]
	}
	if _, outside := errors.AsType[state.OutOfRangeError](err); outside {
		return text + ". Press R for the whole."
	}
	if errors.Is(err, check.ErrNoLimits) {
		return text + ". Set them with r and b, or press v to plan a link."
	}
	return text + "."
}

// named returns a curve under another name.
func named(curve *plot.Curve, name string) *plot.Curve {
	renamed := *curve
	renamed.Name = name
	return &renamed
}
