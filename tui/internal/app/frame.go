// Package app is the frame around the screens: the title and tabs, the line of
// keys, prompts, dialogs and exports.
//
// Every message redraws the whole screen from the state, onto a grid of cells,
// and the terminal is sent only the lines that changed. Drawing never waits:
// whatever takes time in proportion to the trace runs in the background.
package app

import (
	"context"
	"fmt"
	"slices"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/tui/internal/keymap"
	"github.com/vbrtui/vbrtui/tui/internal/sweep"
	"github.com/vbrtui/vbrtui/tui/internal/task"
	"github.com/vbrtui/vbrtui/tui/internal/widget"
)

const (
	minWidth, minHeight = 60, 20

	// tick is how often the screen follows work that is under way. It is also how
	// long the last frame stays while new work starts, so that quick work does
	// not blink.
	tick = 60 * time.Millisecond

	// patience is how long work takes before it earns a progress bar.
	patience = 150 * time.Millisecond
)

// content is what a Frame shows.
type content interface {
	// Advance takes in what background work has found, whatever the window's size.
	Advance()

	// Draw fills the title line and the page below.
	Draw(title, page canvas.Area)

	// Keys returns the keys that work now, those of the screen first.
	Keys() []keymap.Group

	// Terms explains words: those on screen, and after an empty entry the others.
	Terms() []widget.Entry
}

// A Frame is the bubbletea model: what every view has in common, from the line
// of hints to help and export.
type Frame struct {
	content content
	pool    *task.Pool
	look    canvas.Look

	width, height int
	shown         string
	heldSince     time.Time // when shown became out of date; zero if it is not
	refreshing    bool      // it is, because a file has grown
	ticking       bool
	commands      []tea.Cmd

	prompt  *widget.Prompt
	dialog  *widget.Dialog
	message message
	zones   []widget.Zone

	waiting func() bool // an action that lacks results; it reports when it is over
	export  *exporting  // being written
	leaving bool        // as soon as that is over
}

// A message replaces the hints until the next key.
type message struct {
	text  string
	style canvas.Style
}

// Tick is the message by which the screen follows work that is under way.
type Tick struct{}

// NewFrame returns a frame that is yet to be given its content.
func NewFrame(ctx context.Context, look canvas.Look) *Frame {
	return &Frame{pool: task.NewPool(ctx), look: look}
}

// Init starts nothing: the first message brings the window's size.
func (f *Frame) Init() tea.Cmd { return nil }

// View is already drawn, because drawing starts work, and only Update can
// return the commands for that.
func (f *Frame) View() string { return f.shown }

// Update takes a message, and keeps ticks coming while there is work.
func (f *Frame) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	commands := f.Step(msg)
	if f.pool.Busy() && !f.ticking {
		f.ticking = true
		commands = append(commands, tea.Tick(tick, func(time.Time) tea.Msg { return Tick{} }))
	}
	return f, tea.Batch(commands...)
}

// Step is Update without the clock: it returns the commands that a message starts.
func (f *Frame) Step(msg tea.Msg) []tea.Cmd {
	now := time.Now()
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		f.width, f.height, f.shown = msg.Width, msg.Height, ""
	case tea.KeyMsg:
		f.refreshing = false
		f.typed(msg)
	case tea.MouseMsg:
		f.refreshing = false
		f.pointed(msg)
	case task.Done:
		f.pool.Finish(msg)
	case Tick:
		f.ticking = false
	}
	f.content.Advance()
	if f.waiting != nil && f.waiting() {
		f.waiting = nil
	}
	f.advanceExport()
	frame := f.Render()
	commands := slices.Concat(f.commands, f.pool.EndFrame())
	f.commands = nil
	f.show(frame, now)
	return commands
}

// show replaces the frame, unless work that has only just started may yet fill it in.
// While a file grows, the last frame stays until the next is complete.
func (f *Frame) show(frame string, now time.Time) {
	if f.refreshing = f.refreshing && f.pool.Busy(); f.refreshing && f.shown != "" {
		return
	}
	if f.heldSince.IsZero() {
		f.heldSince = now
	}
	if f.shown == "" || !f.pool.BusySince(f.heldSince) || now.Sub(f.heldSince) >= tick {
		f.shown, f.heldSince = frame, time.Time{}
	}
}

// Render draws the screen as it stands, even while View holds the last one.
func (f *Frame) Render() string {
	c := canvas.New(f.width, f.height, f.look)
	page := c.Area()
	f.zones = nil
	if f.width < minWidth || f.height < minHeight {
		page.Centre(fmt.Sprintf("This window is too small: %dx%d. Please make it at least %dx%d, or press q to quit.",
			f.width, f.height, minWidth, minHeight), canvas.Plain)
		return c.String()
	}
	last := page.Bottom(1)
	above := page
	title := page.Top(1)
	f.drawProgress(&title)
	f.content.Draw(title, page)
	switch {
	case f.dialog != nil:
		f.dialog.Draw(above)
		widget.DrawHints(last, f.dialogKeys(), nil)
	case f.prompt != nil:
		f.prompt.Draw(above, last)
	case f.message.text != "":
		drawMessage(above, last, f.message)
	default:
		// The key that exports keeps its place, however many others there are.
		hints, fixed := keymap.Flatten(f.keys()), f.exits()
		if i := slices.IndexFunc(hints, func(b keymap.Binding) bool { return b.Acts["e"] != nil }); i >= 0 {
			fixed = slices.Insert(fixed, 0, hints[i])
			hints = slices.Delete(hints, i, i+1)
		}
		f.zones = append(f.zones, widget.DrawHints(last, hints, fixed)...)
	}
	return c.String()
}

// drawProgress takes what it needs from the right of the title line.
func (f *Frame) drawProgress(title *canvas.Area) {
	label, fraction, ok := f.pool.Progress(patience)
	if !ok {
		return
	}
	if fraction < 0 {
		title.W = title.TextRight(0, "  "+label+"…", canvas.Faint)
		return
	}
	const gauge = 12
	title.Right(5).Text(0, 0, fmt.Sprintf(" %3d%%", int(fraction*100)), canvas.Plain)
	title.Right(gauge).Gauge(fraction, canvas.Cyan)
	title.W = title.TextRight(0, "  "+label+" ", canvas.Plain)
}

// drawMessage starts on the last line, and covers those above if it needs more.
func drawMessage(above, last canvas.Area, m message) {
	lines := last.Wrap(m.text)
	widget.DrawOver(above.Bottom(len(lines)-1), lines, m.style)
	widget.DrawOver(last, lines[len(lines)-1:], m.style)
}

// Say shows a message until the next key.
func (f *Frame) Say(format string, args ...any) {
	f.message = message{fmt.Sprintf(format, args...), canvas.Bold}
}

func (f *Frame) complain(err error) { f.message = message{err.Error(), canvas.Red | canvas.Bold} }

// Await tries an action now and after every message, until it reports that it
// is over or a key is pressed.
func (f *Frame) Await(action func() bool) {
	if action() {
		return
	}
	const text = "Waiting for the results; any key gives up."
	f.Say(text)
	f.waiting = func() bool {
		f.message = message{}
		if action() {
			return true
		}
		f.Say(text)
		return false
	}
}

// quit lets an export finish first, unless it is asked twice.
func (f *Frame) quit() {
	if f.export != nil && !f.leaving {
		f.leaving = true
		f.Say("Finishing the export; q again abandons it.")
		return
	}
	f.commands = append(f.commands, tea.Quit)
}

// Ask opens a prompt.
func (f *Frame) Ask(p widget.Prompt) { f.prompt = p.Open() }

// Listen makes a part of what is being drawn answer the mouse.
func (f *Frame) Listen(z widget.Zone) { f.zones = append(f.zones, z) }

// Size returns that of the terminal.
func (f *Frame) Size() (width, height int) { return f.width, f.height }

// NewSweep returns a frame around the result of a simulation.
func NewSweep(ctx context.Context, look canvas.Look, result figure.Sweep, inputs []string) *Frame {
	f := NewFrame(ctx, look)
	f.content = sweep.New(f, result, inputs)
	return f
}
