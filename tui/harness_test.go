package tui

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"github.com/vbrtui/vbrtui/caching"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/tui/internal/app"
	"github.com/vbrtui/vbrtui/tui/internal/task"
)

// A driver stands in for bubbletea. It runs background work on the spot, unless
// it is holding that back.
type driver struct {
	*app.Frame
	viewer  *app.Viewer // nil for a simulation
	look    canvas.Look
	t       testing.TB
	holding bool
	held    []tea.Cmd
	live    chan tea.Msg // from work that runs by itself
	sent    []tea.Msg    // to the terminal's side: quitting, copying
}

var unicodeColour = canvas.Look{Colour: true}

func oneSecond() caching.Options {
	delay, _ := notation.ParseSpan("1s")
	return caching.Options{Model: smoothing.Model{Delay: delay}}
}

func start(t testing.TB, look canvas.Look, options Options) (*driver, *app.Viewer) {
	v := newViewer(t.Context(), look, options)
	return &driver{Frame: v.Frame, viewer: v, look: look, t: t}, v
}

// open shows files at 80x24 with the command line's defaults.
func open(t testing.TB, paths ...string) (*driver, *app.Viewer) {
	d, v := start(t, unicodeColour, Options{Paths: paths, Caching: oneSecond()})
	return d.resize(80, 24), v
}

func (d *driver) send(msg tea.Msg) *driver {
	d.held = append(d.held, d.Step(msg)...)
	for !d.holding && len(d.held) > 0 {
		d.runOne()
	}
	return d
}

func (d *driver) runOne() {
	msg := d.held[0]()
	d.held = d.held[1:]
	if _, ok := msg.(task.Done); ok {
		d.held = append(d.held, d.Step(msg)...)
	} else {
		d.sent = append(d.sent, msg)
	}
}

func (d *driver) release() *driver {
	d.holding = false
	return d.send(app.Tick{})
}

func (d *driver) resize(width, height int) *driver {
	return d.send(tea.WindowSizeMsg{Width: width, Height: height})
}

var namedKeys = map[string]tea.KeyType{
	"left": tea.KeyLeft, "right": tea.KeyRight, "up": tea.KeyUp, "down": tea.KeyDown, "enter": tea.KeyEnter,
	"esc": tea.KeyEsc, "tab": tea.KeyTab, "space": tea.KeySpace, "pgdown": tea.KeyPgDown, "backspace": tea.KeyBackspace,
}

// press takes named keys and runs of characters, separated by spaces.
func (d *driver) press(keys string) *driver {
	for word := range strings.FieldsSeq(keys) {
		if named, ok := namedKeys[word]; ok {
			d.send(tea.KeyMsg{Type: named})
			continue
		}
		for _, r := range word {
			d.send(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{r}})
		}
	}
	return d
}

// text is the screen as it stands, whether or not the last frame is being held.
func (d *driver) text() string { return ansi.Strip(d.Render()) }

func (d *driver) shows(wanted ...string) *driver {
	d.t.Helper()
	for _, text := range wanted {
		if !strings.Contains(d.text(), text) {
			d.t.Fatalf("%q is not on the screen:\n%s", text, d.text())
		}
	}
	return d
}

func (d *driver) lacks(unwanted string) *driver {
	d.t.Helper()
	if strings.Contains(d.text(), unwanted) {
		d.t.Fatalf("%q is on the screen:\n%s", unwanted, d.text())
	}
	return d
}

func (d *driver) hasQuit() bool {
	for _, msg := range d.sent {
		if _, ok := msg.(tea.QuitMsg); ok {
			return true
		}
	}
	return false
}

var (
	notANumber = regexp.MustCompile(`NaN|Inf\b|%!|working…|working\.\.\.`)
	styling    = regexp.MustCompile("\x1b\\[[0-9;]*m")
	colouring  = regexp.MustCompile("\x1b\\[[0-9;]*3[0-9][0-9;]*m")
)

// check fails unless the screen keeps the promises that every screen makes.
func (d *driver) check(after string) {
	d.t.Helper()
	frame := d.View()
	width, height := d.Size()
	plain := styling.ReplaceAllString(frame, "")
	lines := strings.Split(plain, "\n")
	fault := ""
	switch {
	case len(lines) != height:
		fault = "the wrong number of lines"
	case notANumber.MatchString(plain):
		fault = notANumber.FindString(plain)
	case !d.look.Colour && colouring.MatchString(frame):
		fault = "colour"
	case d.look.ASCII && strings.ContainsFunc(plain, func(r rune) bool { return r > '~' }):
		fault = "a character beyond ASCII"
	}
	for _, line := range lines {
		if ansi.StringWidth(line) > width || notation.Printable(line) != line {
			fault = "a line that wraps or acts on the terminal: " + line
		}
	}
	if fault != "" {
		d.t.Fatalf("after %q, the screen has %s\n%s", after, fault, plain)
	}
}

func writeFile(t testing.TB, name, content string) string {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(name, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	return name
}

// workedExample needs 1250/3 bytes a second at a delay of 2 s; its peak frame is 7.
const workedExample = "# fps: 1\n# unit: bytes\n600\n100\n150\n500\n200\n900\n300\n1000\n100\n150\n300\n100\n450\n100\n100\n150\n"

// openExample opens the worked example from a new working folder.
func openExample(t *testing.T) (*driver, *app.Viewer) {
	t.Chdir(t.TempDir())
	d, v := open(t, writeFile(t, "example.txt", workedExample))
	return d.press("d 2s enter"), v
}

// until runs the work as bubbletea does, each piece on a goroutine, until a text
// shows. It is for work that waits, so the driver must be holding.
func (d *driver) until(text string) *driver {
	d.t.Helper()
	if d.live == nil {
		d.live = make(chan tea.Msg, 64)
	}
	giveUp := time.After(time.Minute)
	for {
		for _, work := range d.held {
			go func() { d.live <- work() }()
		}
		if d.held = nil; strings.Contains(ansi.Strip(d.View()), text) {
			return d
		}
		select {
		case msg := <-d.live:
			d.send(msg)
		case <-time.After(20 * time.Millisecond):
			d.send(app.Tick{})
		case <-giveUp:
			d.t.Fatalf("%q never showed:\n%s", text, d.text())
		}
	}
}
