package state

import (
	"context"
	"io"
	"path/filepath"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/plot"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
	"github.com/vbrtui/vbrtui/traces"
	"github.com/vbrtui/vbrtui/tui/internal/task"
)

// A Source is where a trace comes from.
type Source struct {
	Path   string // "-" for standard input
	Sample bool   // the path is among the built-in samples
}

// Label is the source's name in tables and errors.
func (s Source) Label() string { return notation.InputName(s.Path) }

// Name is the label without its folders.
func (s Source) Name() string { return filepath.Base(s.Label()) }

func (s Source) read(ctx context.Context, stdin io.Reader, options trace.Options) (*trace.Trace, error) {
	switch {
	case s.Sample:
		file, err := traces.Samples.Open(s.Path)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		// The reading flags are about the user's files.
		return trace.Read(ctx, s.Path, file, trace.Options{Progress: options.Progress})
	case s.Path == "-":
		return trace.Read(ctx, s.Label(), stdin, options)
	default:
		return trace.Load(ctx, s.Path, options)
	}
}

// A File is an open file.
type File struct {
	Source
	Named bool // on the command line, so that failing to read it is the program's failure

	reading bool                         // it has been asked for, and must be from now on
	load    task.Slot[struct{}, Loading] // progress is the early value
	Loaded  *trace.Trace                 // nil until then

	Amendment Amendment
	amended   task.Slot[Amendment, *Trace]
	overview  task.Slot[traceModel, Overview]
	View      View
}

// Loading is how far the reading of a file has got.
type Loading struct {
	trace *trace.Trace
	Read  unit.Bits
}

// An Amendment mends what the loader took for granted. Zero values mend nothing.
type Amendment struct {
	FrameRate unit.FrameRate
	Unit      trace.SizeUnit
}

func (a Amendment) apply(t *trace.Trace) (_ *trace.Trace, err error) {
	if a.FrameRate != (unit.FrameRate{}) {
		if t, err = t.WithFrameRate(a.FrameRate); err != nil {
			return nil, err
		}
	}
	if a.Unit != "" {
		return t.WithUnit(a.Unit)
	}
	return t, nil
}

// A Trace is a trace with what every screen needs of it. It never changes, so
// its address stands for it in the key of anything worked out from it.
type Trace struct {
	*trace.Trace
	Whole trace.Stats
	Curve *plot.Curve // in bytes, whatever the type
}

func newTrace(t *trace.Trace) *Trace {
	sizes := figure.Series{Len: t.Len(), At: func(k int) (float64, float64) { return float64(t.Time(k)), t.Sizes[k].Bytes() }}
	return &Trace{Trace: t, Whole: t.Stats(0, t.Len()), Curve: plot.NewCurve(sizes)}
}

// Loading starts to read a file, or returns how that is going.
func (s *State) Loading(f *File) task.Result[Loading] {
	f.reading = true
	from, stdin, options := f.Source, s.options.Stdin, s.options.Reading
	return f.load.Get(s.Pool, "reading", struct{}{}, func(ctx context.Context, r task.Report[Loading]) (Loading, error) {
		options.Progress = func(done, total int64) {
			if r.Early(Loading{Read: unit.Bits(done) * unit.Byte}); total > 0 {
				r.Progress(float64(done) / float64(total))
			}
		}
		t, err := from.read(ctx, stdin, options)
		return Loading{trace: t}, err
	})
}

// TraceOf returns a file's trace with its amendment made.
func (s *State) TraceOf(f *File) task.Result[*Trace] {
	if f.Loaded == nil {
		return task.Result[*Trace]{}
	}
	loaded, amend := f.Loaded, f.Amendment
	return f.amended.Get(s.Pool, "reading", amend, func(context.Context, task.Report[*Trace]) (*Trace, error) {
		t, err := amend.apply(loaded)
		if err != nil {
			return nil, err
		}
		return newTrace(t), nil
	})
}

// OtherUnit returns bits for bytes, and bytes for bits.
func OtherUnit(u trace.SizeUnit) trace.SizeUnit {
	if u == trace.InBits {
		return trace.InBytes
	}
	return trace.InBits
}
