// Package terminal runs a bubbletea model on the real terminal, and gives the
// terminal back as it found it however the run ends.
//
// It deals with all that is not a screen's business: where keys come from,
// Ctrl-C, Ctrl-Z, signals, a connection that drops, and panics. Importing it
// also stops bubbletea's start-up query (see package startup).
package terminal

import (
	"context"
	"fmt"
	"os"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/vbrtui/vbrtui/tui/internal/startup"
)

func init() { startup.Finish() }

// Options say how to set up the terminal.
type Options struct {
	Mouse bool // report clicks, drags and the wheel
}

// Run shows the model on the alternate screen of standard output until it
// quits or Ctrl-C is pressed, and returns it as it then stands. Keys come from
// the terminal even where standard input is a pipe. The model never sees Ctrl-C
// or Ctrl-Z.
//
// If ctx ends, a signal asks the process to end, or the terminal goes away, the
// error is [context.Canceled]. A panic in the model or in one of its commands is
// raised again once the terminal is restored, where it can be read.
func Run(ctx context.Context, model tea.Model, options Options) (tea.Model, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	signals := watchSignals(ctx, cancel)
	defer signals.stop()
	keys, release := openKeyboard(cancel)
	defer release()

	g := &guard{model: model, options: options, signals: signals, abort: cancel}
	settings := []tea.ProgramOption{
		tea.WithContext(ctx), tea.WithInput(keys), tea.WithOutput(os.Stdout), tea.WithAltScreen(),
		tea.WithoutSignalHandler(), tea.WithFilter(assumeSize),
	}
	if options.Mouse {
		settings = append(settings, tea.WithMouseCellMotion())
	}
	_, err := tea.NewProgram(g, settings...).Run()
	if report := g.panicked.Load(); report != nil {
		panic(*report)
	}
	switch {
	case ctx.Err() != nil:
		return g.model, context.Canceled
	case err != nil:
		return g.model, fmt.Errorf("cannot use the terminal: %w", err)
	}
	return g.model, nil
}

// assumeSize gives 80x24 to a terminal that does not know its size, as serial
// lines and some containers do not.
func assumeSize(_ tea.Model, msg tea.Msg) tea.Msg {
	if size, ok := msg.(tea.WindowSizeMsg); ok && (size.Width <= 0 || size.Height <= 0) {
		return tea.WindowSizeMsg{Width: 80, Height: 24}
	}
	return msg
}
