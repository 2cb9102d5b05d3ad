// Package state holds the open files, the settings, and the results that are
// worked out from them in the background.
//
// A result is asked for by a key that holds all it depends on (see package
// task), so a change of setting needs no bookkeeping.
package state

import (
	"io"
	"slices"

	"github.com/vbrtui/vbrtui/caching"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/plot"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/tui/internal/task"
	"github.com/vbrtui/vbrtui/tui/internal/widget"
)

// Options are what to open, and the settings to start with.
type Options struct {
	Paths   []string
	Stdin   io.Reader // what the path "-" reads
	Reading trace.Options

	Caching    caching.Options
	Algorithms []caching.Algorithm // those switched on; none means the usual ones
	Budgets    []notation.Budget   // one is the budget to start at; several replace the usual sweep
}

// State is all that the screens show.
type State struct {
	Settings
	results

	Pool   *task.Pool
	Files  []*File
	Legend widget.Legend // an entry for each file; the chosen one is on screen
	Faults []error       // from named files that could not be read

	// Planning is set while the Plan screen shows, which gives its own meaning
	// to a cache or link that was not chosen.
	Planning bool

	Columns plot.Scale // of the time axis last drawn, by which the cursor steps

	options Options
}

// New returns a state that is yet to read the files named in the options.
func New(pool *task.Pool, options Options) *State {
	s := &State{Settings: newSettings(options), Pool: pool, options: options}
	for _, path := range options.Paths {
		s.add(&File{Source: Source{Path: path}, Named: true})
	}
	return s
}

func (s *State) add(f *File) {
	s.Files = append(s.Files, f)
	s.Legend.Add(f.Name(), len(s.Files) < len(widget.Palette))
}

// Open puts a file on screen, and reads it unless it is open already.
func (s *State) Open(source Source) {
	i := slices.IndexFunc(s.Files, func(f *File) bool { return f.Source == source })
	if i < 0 {
		i = len(s.Files)
		s.add(&File{Source: source})
	}
	s.ChooseFile(i)
}

// Close forgets a file.
func (s *State) Close(f *File) {
	i := slices.Index(s.Files, f)
	s.Files = slices.Delete(s.Files, i, i+1)
	s.Legend.Remove(i)
}

// File returns the file on screen. At least one must be open.
func (s *State) File() *File { return s.Files[s.Legend.Chosen] }

// ChooseFile puts one of the open files on screen.
func (s *State) ChooseFile(i int) { s.Legend.Chosen, s.Step = i, 0 }

// Read reads the file on screen and, a few at a time, the others. It closes
// each that cannot be read, and hands it to unreadable.
func (s *State) Read(unreadable func(*File, error)) {
	const atOnce = 2
	reading := 0
	for _, f := range slices.Clone(s.Files) {
		if f.Loaded != nil || !f.reading && reading >= atOnce && f != s.File() {
			continue
		}
		switch r := s.Loading(f); {
		case r.OK():
			f.Loaded, f.View = r.Value.trace, wholeView(r.Value.trace.Len())
		case r.Done:
			if s.Close(f); f.Named {
				s.Faults = append(s.Faults, r.Err)
			}
			unreadable(f, r.Err)
		default:
			reading++
		}
	}
}

// NothingRead reports whether every file that was named has failed, and no other is open.
func (s *State) NothingRead() bool { return len(s.Faults) == len(s.options.Paths) && len(s.Files) == 0 }

// Inputs returns every file that was named or is open.
func (s *State) Inputs() []string {
	paths := slices.Clone(s.options.Paths)
	for _, f := range s.Files {
		if !f.Sample {
			paths = append(paths, f.Path)
		}
	}
	return paths
}

// Current is the state with the file on screen read. Its methods give the
// results that are worked out from that file.
type Current struct {
	*State
	Trace *Trace
	View  *View
}

// Current returns the file on screen, if its trace is ready.
func (s *State) Current() (_ Current, ready bool) {
	f := s.File()
	t := s.TraceOf(f).Value
	return Current{s, t, &f.View}, t != nil
}
