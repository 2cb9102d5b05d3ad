// Package state holds the open files, the settings, and the results that are
// worked out from them in the background.
//
// A result is asked for by a key that holds all it depends on (see package
// task), so a change of setting needs no bookkeeping.
package state

import (
	"cmp"
	"io"
	"slices"

	"github.com/vbrtui/vbrtui/caching"
	"github.com/vbrtui/vbrtui/internal/analysis/audit"
	"github.com/vbrtui/vbrtui/internal/analysis/inputs"
	"github.com/vbrtui/vbrtui/internal/media/playlist"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/plot"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
	"github.com/vbrtui/vbrtui/tui/internal/task"
	"github.com/vbrtui/vbrtui/tui/internal/widget"
)

// Options are what to open, and the settings to start with.
type Options struct {
	Paths   []string  // a URL among them may hold a secret, so none is ever shown
	Stdin   io.Reader // what the path "-" reads
	Reading trace.Options
	Follow  bool

	Caching    caching.Options
	Algorithms []caching.Algorithm // those switched on; none means the usual ones
	Budgets    []notation.Budget   // one is the budget to start at; several replace the usual sweep
	Check      Check
}

// State is all that the screens show.
type State struct {
	Settings
	results
	pictures

	Pool   *task.Pool
	Files  []*File
	Legend widget.Legend // an entry for each file; the chosen one is on screen
	Faults []error       // from named files that could not be read

	Range     Range // of every file
	Following bool  // files are read again as they grow

	// Planning is set while the Plan screen shows, which gives its own meaning
	// to a cache or link that was not chosen.
	Planning bool

	Columns plot.Scale // of the time axis last drawn, by which the cursor steps

	options  Options
	listings []*listing     // operands that are yet to become files
	named    []inputs.Input // by the command line, whether or not they are still open
	growth   growth
}

// New returns a state that is yet to read the files named in the options.
func New(pool *task.Pool, options Options) *State {
	s := &State{Settings: newSettings(options), Pool: pool, Following: options.Follow, options: options}
	s.audits = map[*playlist.Package]*task.Slot[struct{}, *audit.Result]{}
	// Files are read whole, so that the range can be widened again.
	s.Range = Range{options.Reading.From, options.Reading.To}
	s.options.Reading.From, s.options.Reading.To = unit.Span{}, unit.Span{}
	if len(options.Paths) > 0 {
		s.listings = []*listing{{operands: options.Paths, named: true}}
	}
	return s
}

// Open puts on screen what a path names: a file, or those of a folder or package.
func (s *State) Open(path string) {
	s.listings = append(s.listings, &listing{operands: []string{path}})
}

// OpenSample puts a built-in sample on screen.
func (s *State) OpenSample(name string) { s.ChooseFile(s.add(inputs.Sample(name), false)) }

// add returns the place of an input among the files. The command line may name one twice.
func (s *State) add(in inputs.Input, named bool) int {
	if i := slices.IndexFunc(s.Files, func(f *File) bool { return f.Name == in.Name && f.Path == in.Path }); i >= 0 && !named {
		return i
	}
	f := &File{Input: in, Named: named}
	s.Files = append(s.Files, f)
	s.Legend.Add(cmp.Or(in.Rendition, f.Base()), len(s.Files) < widget.Colours)
	return len(s.Files) - 1
}

// Close forgets a file.
func (s *State) Close(f *File) {
	i := slices.Index(s.Files, f)
	s.Files = slices.Delete(s.Files, i, i+1)
	s.Legend.Remove(i)
}

// ShortNames returns for each file the shortest name that no other has. A
// rendition called "0" keeps its manifest's name, or sentences would not read.
func (s *State) ShortNames() []string {
	uses := map[string]int{}
	for _, f := range s.Files {
		uses[f.Rendition]++
		uses[f.Base()]++
	}
	names := make([]string, len(s.Files))
	for i, f := range s.Files {
		switch {
		case len(f.Rendition) > 2 && uses[f.Rendition] == 1:
			names[i] = f.Rendition
		case uses[f.Base()] == 1:
			names[i] = f.Base()
		default:
			names[i] = f.Label()
		}
	}
	return names
}

// File returns the file on screen. At least one must be open.
func (s *State) File() *File { return s.Files[s.Legend.Chosen] }

// ChooseFile puts one of the open files on screen.
func (s *State) ChooseFile(i int) { s.Legend.Chosen, s.Step = i, 0 }

// Inputs returns all that was named or is open, which no export may replace.
func (s *State) Inputs() []inputs.Input {
	all := slices.Clone(s.named)
	for _, f := range s.Files {
		all = append(all, f.Input)
	}
	return all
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
	if t != nil {
		f.view.track(t.Number(0), t.Len(), s.Range)
	}
	return Current{s, t, &f.view}, t != nil
}
