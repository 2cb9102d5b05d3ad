// Package tui is the interactive view of vbrtui.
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
	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/tui/internal/app"
	"github.com/vbrtui/vbrtui/tui/internal/state"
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
	v := newViewer(ctx, options.canvas(), options)
	if _, err := terminal.Run(ctx, v.Frame, terminal.Options{Mouse: options.Mouse}); err != nil {
		return err
	}
	return errors.Join(v.State.Faults...)
}

func newViewer(ctx context.Context, look canvas.Look, o Options) *app.Viewer {
	return app.NewViewer(ctx, look, state.Options{
		Paths: o.Paths, Stdin: o.Stdin, Reading: o.Reading, Caching: o.Caching, Algorithms: o.Algorithms, Budgets: o.Budgets,
	}, o.Version)
}

// RunSweep shows the result of a simulation until the user quits. No export
// replaces one of the inputs.
func RunSweep(ctx context.Context, sweep figure.Sweep, inputs []string, look Look) error {
	if sweep.Table.Len == 0 || len(sweep.Metrics) == 0 {
		return errors.New("the simulation measured nothing that could be charted")
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	_, err := terminal.Run(ctx, app.NewSweep(ctx, look.canvas(), sweep, inputs), terminal.Options{Mouse: look.Mouse})
	return err
}

func (l Look) canvas() canvas.Look {
	look := canvas.Detect()
	look.ASCII = look.ASCII || l.ASCII
	return look
}
