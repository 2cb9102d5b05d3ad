package terminal

import (
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"sync/atomic"

	tea "github.com/charmbracelet/bubbletea"
)

// A guard stands between bubbletea and the model. It takes the messages that
// concern the terminal, and catches panics: bubbletea would print a command's
// on the alternate screen, and then wipe it.
type guard struct {
	model   tea.Model
	options Options
	signals *signals
	abort   func()

	panicked atomic.Pointer[string] // the first panic, with its stack
}

func (g *guard) Init() tea.Cmd {
	defer g.catch()
	return g.protect(g.model.Init())
}

func (g *guard) Update(msg tea.Msg) (next tea.Model, cmd tea.Cmd) {
	next = g // even after a panic
	defer g.catch()
	switch msg := msg.(type) {
	case tea.KeyMsg:
		if msg.Type == tea.KeyCtrlC {
			return g, tea.Quit
		}
		if msg.Type == tea.KeyCtrlZ {
			return g, g.suspend()
		}
	case tea.ResumeMsg:
		g.signals.start()
		if g.options.Mouse {
			return g, tea.EnableMouseCellMotion // bubbletea forgets to
		}
		return g, nil
	case copyMsg:
		// A file is locked for the whole of a write, and a frame is one write too.
		_, _ = os.Stdout.WriteString(string(msg)) // a dead terminal shows at the keyboard
		return g, nil
	}
	g.model, cmd = g.model.Update(msg)
	return g, g.protect(cmd)
}

func (g *guard) View() string {
	defer g.catch()
	return g.model.View()
}

func (g *guard) suspend() tea.Cmd {
	if !hasJobControl() {
		return nil
	}
	g.signals.surrender()
	return tea.Exec(stop{}, func(error) tea.Msg { return tea.ResumeMsg{} })
}

// A stop is what bubbletea runs while it has let go of the terminal.
type stop struct{}

func (stop) Run() error          { return stopJob() }
func (stop) SetStdin(io.Reader)  {}
func (stop) SetStdout(io.Writer) {}
func (stop) SetStderr(io.Writer) {}

// protect returns cmd with its panics caught, and those of any batch it makes.
func (g *guard) protect(cmd tea.Cmd) tea.Cmd {
	if cmd == nil {
		return nil
	}
	return func() tea.Msg {
		defer g.catch()
		msg := cmd()
		if batch, ok := msg.(tea.BatchMsg); ok {
			protected := make(tea.BatchMsg, len(batch))
			for i, part := range batch {
				protected[i] = g.protect(part)
			}
			return protected
		}
		return msg
	}
}

// catch is deferred: it notes a panic and ends the run.
func (g *guard) catch() {
	if cause := recover(); cause != nil {
		report := fmt.Sprintf("%v\n\n%s", cause, debug.Stack())
		g.panicked.CompareAndSwap(nil, &report)
		g.abort()
	}
}
