package state

import (
	"context"
	"path/filepath"
	"strings"

	"github.com/vbrtui/vbrtui/internal/analysis/inputs"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/plot"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
	"github.com/vbrtui/vbrtui/tui/internal/task"
)

// A File is an open file, or a rendition of a package.
type File struct {
	inputs.Input
	Named bool // on the command line, so that failing to read it is the program's failure

	Loaded    *trace.Trace // nil until it is read
	Trouble   error        // why it cannot be read again, or as yet if it is followed
	Amendment Amendment

	reader
	traces   task.Slot[traceKey, *Trace]
	lastKey  traceKey
	last     *Trace // stands until that of a newer reading is ready
	overview task.Slot[traceModel, Overview]
	ratio    task.Slot[ratioKey, Ratio]
	view     View
}

// Label is the file's name in tables and errors.
func (f *File) Label() string { return notation.InputName(f.Name) }

// Base is the label without its folders.
func (f *File) Base() string {
	if f.Rendition == "" {
		return filepath.Base(f.Label())
	}
	return filepath.Base(strings.TrimSuffix(f.Name, "#"+f.Rendition)) + "#" + f.Rendition
}

// IsVideo reports whether the file has been read, and is no text.
func (f *File) IsVideo() bool { return f.Loaded != nil && f.Loaded.Unit == "" }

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
	if a.Unit != "" && t.Unit != "" {
		return t.WithUnit(a.Unit)
	}
	return t, nil
}

// OtherUnit returns bits for bytes, and bytes for bits.
func OtherUnit(u trace.SizeUnit) trace.SizeUnit {
	if u == trace.InBits {
		return trace.InBytes
	}
	return trace.InBits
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

type traceKey struct {
	loaded    *trace.Trace
	amendment Amendment
	within    Range
	inspected bool
}

// TraceOf returns a file's trace, amended and cut to the range.
func (s *State) TraceOf(f *File) task.Result[*Trace] {
	if f.Loaded == nil {
		return task.Result[*Trace]{}
	}
	key := traceKey{f.Loaded, f.Amendment, s.Range, f.inspected}
	r := f.traces.Get(s.Pool, "reading", key, func(context.Context, task.Report[*Trace]) (*Trace, error) {
		t, err := key.amendment.apply(key.loaded)
		if err == nil {
			t, err = key.within.cut(t)
		}
		if err != nil {
			return nil, err
		}
		return newTrace(t), nil
	})
	switch {
	case r.Done:
		f.lastKey, f.last = key, r.Value
	case f.last != nil && f.lastKey.amendment == key.amendment && f.lastKey.within == key.within:
		// Without a trace the screen's keys would be lost while a file grows.
		return task.Result[*Trace]{Value: f.last, Done: true}
	}
	return r
}
