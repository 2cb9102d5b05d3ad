package tui

import (
	"context"
	"io"
	"path/filepath"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
	"github.com/vbrtui/vbrtui/traces"
	"github.com/vbrtui/vbrtui/tui/internal/plot"
	"github.com/vbrtui/vbrtui/tui/internal/task"
)

// A source is where a trace comes from.
type source struct {
	path   string // "-" for standard input
	sample bool   // the path is among the built-in samples
}

// label is the source's name in tables and errors.
func (s source) label() string { return notation.InputName(s.path) }

func (s source) name() string { return filepath.Base(s.label()) }

func (s source) read(ctx context.Context, stdin io.Reader, options trace.Options) (*trace.Trace, error) {
	switch {
	case s.sample:
		file, err := traces.Samples.Open(s.path)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		// The reading flags are about the user's files.
		return trace.Read(ctx, s.path, file, trace.Options{Progress: options.Progress})
	case s.path == "-":
		return trace.Read(ctx, s.label(), stdin, options)
	default:
		return trace.Load(ctx, s.path, options)
	}
}

// A document is an open file.
type document struct {
	source
	named bool // on the command line, so that failing to read it is the program's failure

	reading bool                             // it has been asked for, and must be from now on
	load    task.Slot[struct{}, loadedTrace] // progress is the early value
	loaded  *trace.Trace                     // nil until then

	amendment amendment
	amended   task.Slot[amendment, *film]
	overview  task.Slot[filmModel, overview]
	window    window
}

type loadedTrace struct {
	trace *trace.Trace
	read  unit.Bits
}

// An amendment mends what the loader took for granted. Zero values mend nothing.
type amendment struct {
	frameRate unit.FrameRate
	unit      trace.SizeUnit
}

func (a amendment) apply(t *trace.Trace) (_ *trace.Trace, err error) {
	if a.frameRate != (unit.FrameRate{}) {
		if t, err = t.WithFrameRate(a.frameRate); err != nil {
			return nil, err
		}
	}
	if a.unit != "" {
		return t.WithUnit(a.unit)
	}
	return t, nil
}

// A film is a trace with what every screen needs of it. It never changes, so
// its address stands for it in the key of anything worked out from it.
type film struct {
	*trace.Trace
	whole trace.Stats
	sizes *plot.Curve // in bytes, whatever the type
}

func newFilm(t *trace.Trace) *film {
	sizes := figure.Series{Len: t.Len(), At: func(k int) (float64, float64) { return float64(t.Time(k)), t.Sizes[k].Bytes() }}
	return &film{Trace: t, whole: t.Stats(0, t.Len()), sizes: plot.NewCurve(sizes)}
}

func (v *viewer) loading(d *document) task.Result[loadedTrace] {
	d.reading = true
	from, stdin, options := d.source, v.options.Stdin, v.options.Reading
	return d.load.Get(v.pool, "reading", struct{}{}, func(ctx context.Context, r task.Report[loadedTrace]) (loadedTrace, error) {
		options.Progress = func(done, total int64) {
			if r.Early(loadedTrace{read: unit.Bits(done) * unit.Byte}); total > 0 {
				r.Progress(float64(done) / float64(total))
			}
		}
		t, err := from.read(ctx, stdin, options)
		return loadedTrace{trace: t}, err
	})
}

func (v *viewer) filmOf(d *document) task.Result[*film] {
	if d.loaded == nil {
		return task.Result[*film]{}
	}
	loaded, amend := d.loaded, d.amendment
	return d.amended.Get(v.pool, "reading", amend, func(context.Context, task.Report[*film]) (*film, error) {
		t, err := amend.apply(loaded)
		if err != nil {
			return nil, err
		}
		return newFilm(t), nil
	})
}
