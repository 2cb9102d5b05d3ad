// Package tui is the interactive view of vbrtui.
//
// Every message redraws the whole screen from the state, onto a grid of cells,
// and the terminal is sent only the lines that changed. Drawing never waits:
// whatever takes time in proportion to the trace is asked for by a key that
// holds all it depends on, and runs in the background (see package task). So a
// change of setting needs no bookkeeping, and no stale result can be shown.
//
// The figures come from the library, and the tables and charts from the
// packages that the command line uses, so an export equals its output.
package tui

import (
	"context"
	"errors"
	"io"

	"github.com/vbrtui/vbrtui/caching"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/tui/internal/canvas"
	"github.com/vbrtui/vbrtui/tui/internal/terminal"
)

// Look is how to use the terminal, beyond what its environment says.
type Look struct {
	ASCII bool // even where the locale is UTF-8
	Mouse bool
}

// Options are what [Run] opens, and the settings that it starts with.
type Options struct {
	Look

	Paths   []string  // with none, it offers the samples and a file picker
	Stdin   io.Reader // what the path "-" reads
	Reading trace.Options

	Caching    caching.Options
	Algorithms []caching.Algorithm // those switched on; none means the usual ones
	Budgets    []notation.Budget   // one is the budget to start at; several replace the usual sweep

	Version string // recorded in exported reports
}

// Run shows traces until the user quits. Paths that could not be read make the
// error, joined as by [errors.Join]; if that is all of them, it returns at once.
func Run(ctx context.Context, options Options) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	v := newViewer(newShell(ctx, options.canvas()), options)
	if _, err := terminal.Run(ctx, v.shell, terminal.Options{Mouse: options.Mouse}); err != nil {
		return err
	}
	return errors.Join(v.faults...)
}

// RunSweep shows the result of a simulation until the user quits. No export
// replaces one of the inputs.
func RunSweep(ctx context.Context, sweep figure.Sweep, inputs []string, look Look) error {
	if sweep.Table.Len == 0 || len(sweep.Metrics) == 0 {
		return errors.New("the simulation measured nothing that could be charted")
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	s := newSweepScreen(newShell(ctx, look.canvas()), sweep, inputs)
	_, err := terminal.Run(ctx, s.shell, terminal.Options{Mouse: look.Mouse})
	return err
}

func (l Look) canvas() canvas.Look {
	return canvas.Look{Colour: terminal.Colour(), ASCII: l.ASCII || !terminal.Unicode()}
}
