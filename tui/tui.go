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
	Lines bool // draw curves in lines, even where braille dots would show
	Mouse bool
}

// Options are what [Run] opens, and the settings that it starts with.
type Options struct {
	Look

	Paths   []string  // files, folders, playlists or URLs; with none, it offers the samples and a file picker
	Stdin   io.Reader // what the path "-" reads
	Reading trace.Options
	Follow  bool // keep reading files that are still being written

	Caching    caching.Options
	Algorithms []caching.Algorithm // those switched on; none means the usual ones
	Budgets    []notation.Budget   // one is the budget to start at; several replace the usual sweep

	Check *CheckOptions // if set, it opens on the verdict of the check command

	Version string // recorded in exported reports
}

// CheckOptions say how a verdict is reached. The limits are the rate and buffer
// of [Options].Caching, or the stream's own where those are zero.
type CheckOptions struct {
	Fill    float64 // the share of the buffer that starts playback; 0 starts it as the encoder would
	ByDelay bool    // the delay starts it instead
	Stored  bool    // count the sizes as stored, and not as the encoder did

	// MaybeBits says that the buffer was a bare number, which ffmpeg would read as bits.
	MaybeBits bool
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
	var check state.Check
	if c := o.Check; c != nil {
		check = state.Check{On: true, Fill: c.Fill, ByDelay: c.ByDelay, Stored: c.Stored}
		if c.MaybeBits {
			check.BareBuffer = o.Caching.Buffer
		}
	}
	return app.NewViewer(ctx, look, state.Options{
		Paths: o.Paths, Stdin: o.Stdin, Reading: o.Reading, Follow: o.Follow,
		Check: check, Caching: o.Caching, Algorithms: o.Algorithms, Budgets: o.Budgets,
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
	look.ASCII, look.Lines = look.ASCII || l.ASCII, look.Lines || l.Lines
	return look
}
