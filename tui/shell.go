package tui

import (
	"context"
	"fmt"
	"slices"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/vbrtui/vbrtui/tui/internal/canvas"
	"github.com/vbrtui/vbrtui/tui/internal/task"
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

// content is what a shell shows.
type content interface {
	// advance takes in what background work has found, whatever the window's size.
	advance()

	// draw fills the title line and the page below.
	draw(title, page canvas.Area)

	// keys returns the keys that work now, those of the screen first.
	keys() []keyGroup

	// terms returns the words that need explaining.
	terms() []entry
}

// A shell is the bubbletea model: what every view has in common, from the line
// of hints to help and export.
type shell struct {
	content content
	pool    *task.Pool
	look    canvas.Look

	width, height int
	frame         string
	heldSince     time.Time // when frame became out of date; zero if it is not
	ticking       bool
	commands      []tea.Cmd

	prompt  *prompt
	dialog  *dialog
	message message
	zones   []zone

	waiting func() bool // an action that lacks results; it reports when it is over
	export  *export     // being written
	leaving bool        // as soon as that is over
}

// A message replaces the hints until the next key.
type message struct {
	text  string
	style canvas.Style
}

type tickMsg struct{}

func newShell(ctx context.Context, look canvas.Look) *shell {
	return &shell{pool: task.NewPool(ctx), look: look}
}

func (s *shell) Init() tea.Cmd { return nil }

// View is already drawn, because drawing starts work, and only Update can
// return the commands for that.
func (s *shell) View() string { return s.frame }

func (s *shell) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	commands := s.update(msg)
	if s.pool.Busy() && !s.ticking {
		s.ticking = true
		commands = append(commands, tea.Tick(tick, func(time.Time) tea.Msg { return tickMsg{} }))
	}
	return s, tea.Batch(commands...)
}

func (s *shell) update(msg tea.Msg) []tea.Cmd {
	now := time.Now()
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		s.width, s.height, s.frame = msg.Width, msg.Height, ""
	case tea.KeyMsg:
		s.typed(msg)
	case tea.MouseMsg:
		s.pointed(msg)
	case task.Done:
		s.pool.Finish(msg)
	case tickMsg:
		s.ticking = false
	}
	s.content.advance()
	if s.waiting != nil && s.waiting() {
		s.waiting = nil
	}
	s.advanceExport()
	frame := s.render()
	commands := slices.Concat(s.commands, s.pool.EndFrame())
	s.commands = nil
	s.show(frame, now)
	return commands
}

// show replaces the frame, unless work that has only just started may yet fill it in.
func (s *shell) show(frame string, now time.Time) {
	if s.heldSince.IsZero() {
		s.heldSince = now
	}
	if s.frame == "" || !s.pool.BusySince(s.heldSince) || now.Sub(s.heldSince) >= tick {
		s.frame, s.heldSince = frame, time.Time{}
	}
}

func (s *shell) render() string {
	c := canvas.New(s.width, s.height, s.look)
	page := c.Area()
	s.zones = nil
	if s.width < minWidth || s.height < minHeight {
		page.Centre(fmt.Sprintf("This window is too small: %dx%d. Please make it at least %dx%d, or press q to quit.",
			s.width, s.height, minWidth, minHeight), canvas.Plain)
		return c.String()
	}
	last := page.Bottom(1)
	above := page
	title := page.Top(1)
	s.drawProgress(&title)
	s.content.draw(title, page)
	switch {
	case s.dialog != nil:
		s.dialog.draw(above)
		drawHints(last, s.dialog.bindings(s), nil)
	case s.prompt != nil:
		s.prompt.draw(above, last)
	case s.message.text != "":
		drawMessage(above, last, s.message)
	default:
		// The key that exports keeps its place, however many others there are.
		hints, fixed := flatten(s.keys()), s.exits()
		if i := slices.IndexFunc(hints, func(b binding) bool { return b.acts["e"] != nil }); i >= 0 {
			fixed = slices.Insert(fixed, 0, hints[i])
			hints = slices.Delete(hints, i, i+1)
		}
		drawHints(last, hints, fixed)
	}
	return c.String()
}

// drawProgress takes what it needs from the right of the title line.
func (s *shell) drawProgress(title *canvas.Area) {
	label, fraction, ok := s.pool.Progress(patience)
	if !ok {
		return
	}
	if fraction < 0 {
		title.W = title.TextRight(0, "  "+label+"…", canvas.Plain)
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
	drawOver(above.Bottom(len(lines)-1), lines, m.style)
	drawOver(last, lines[len(lines)-1:], m.style)
}

func drawOver(area canvas.Area, lines []string, style canvas.Style) {
	area.Fill(' ', canvas.Plain)
	for y, line := range lines {
		area.Text(0, y, line, style)
	}
}

func (s *shell) say(format string, args ...any) {
	s.message = message{fmt.Sprintf(format, args...), canvas.Bold}
}

func (s *shell) complain(err error) { s.message = message{err.Error(), canvas.Red | canvas.Bold} }

// await tries an action now and after every message, until it reports that it
// is over or a key is pressed.
func (s *shell) await(action func() bool) {
	if action() {
		return
	}
	const text = "Waiting for the results; any key gives up."
	s.say(text)
	s.waiting = func() bool {
		s.message = message{}
		if action() {
			return true
		}
		s.say(text)
		return false
	}
}

// quit lets an export finish first, unless it is asked twice.
func (s *shell) quit() {
	if s.export != nil && !s.leaving {
		s.leaving = true
		s.say("Finishing the export; q again abandons it.")
		return
	}
	s.commands = append(s.commands, tea.Quit)
}
