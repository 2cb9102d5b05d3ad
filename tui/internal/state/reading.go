package state

import (
	"context"
	"slices"

	"github.com/vbrtui/vbrtui/internal/analysis/inputs"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
	"github.com/vbrtui/vbrtui/tui/internal/task"
)

// A listing turns operands into files, which may take a walk through folders or
// a request to a server.
type listing struct {
	operands []string
	named    bool
	work     task.Slot[struct{}, []inputs.Input]
}

// A reader is how far the reading of a file has got.
type reader struct {
	loading   bool // it has been asked for, and must be from now on
	inspect   bool // the load that is asked for reads the payloads
	inspected bool // the one that is Loaded did
	failed    bool // the last load did, so none is tried again
	load      task.Slot[struct{}, loaded]

	follower   *follower
	unfollowed bool // it turned out to be no regular file

	BytesRead unit.Bits
	Fraction  float64 // negative where the size is unknown
}

type loaded struct {
	trace *trace.Trace
	read  unit.Bits // so far, as the early value
}

// News is what came of reading since it was last asked.
type News struct {
	Unreadable []Unreadable
	Unfolded   bool // a package was opened, or a folder of several files
	Grown      bool // a file that was read before has changed
}

// Unreadable is a file that could not be read, and has been closed.
type Unreadable struct {
	Named bool
	Err   error
}

// Read reads the file on screen and, a few at a time, the others.
func (s *State) Read() (news News) {
	const atOnce = 2
	s.list(&news)
	mayGrow := s.growth.mayGoOn(s.Pool)
	reading := 0
	for _, f := range slices.Clone(s.Files) {
		if s.follow(f, mayGrow, &news) {
			continue
		}
		wanted := f.Loaded == nil && (reading < atOnce || f == s.File()) || f == s.File() && s.lacksPayloads(f) && !f.failed
		if (f.loading || wanted) && !s.load(f, &news) {
			reading++
		}
	}
	return news
}

func (s *State) list(news *News) {
	options := s.options.Reading
	s.listings = slices.DeleteFunc(s.listings, func(l *listing) bool {
		operands := l.operands
		r := l.work.Get(s.Pool, "looking", struct{}{}, func(ctx context.Context, _ task.Report[[]inputs.Input]) ([]inputs.Input, error) {
			return inputs.Expand(ctx, operands, options), nil
		})
		for i, in := range r.Value {
			if place := s.add(in, l.named); i == 0 {
				s.ChooseFile(place)
			}
		}
		if l.named {
			s.named = r.Value
		}
		news.Unfolded = news.Unfolded || len(r.Value) > len(operands) || len(r.Value) > 0 && r.Value[0].Package() != nil
		return r.Done
	})
}

// IsListing reports whether something that was named is yet to become files.
func (s *State) IsListing() bool { return len(s.listings) > 0 }

// StopListing gives that up.
func (s *State) StopListing() { s.listings = nil }

// NothingRead reports whether every file that was named has failed, and no other is open.
func (s *State) NothingRead() bool { return len(s.Faults) == len(s.named) && len(s.Files) == 0 }

// lacksPayloads reports whether a video must be read again for the encoder's
// count and its own limits, which a plain load passes over.
func (s *State) lacksPayloads(f *File) bool {
	return s.Check.On && f.IsVideo() && !f.inspected && f.Name != "-"
}

// load reports whether the reading is over.
func (s *State) load(f *File, news *News) bool {
	if !f.loading {
		f.loading, f.inspect = true, s.Check.On
	}
	in, stdin, options := f.Input, s.options.Stdin, s.options.Reading
	options.Inspect = f.inspect
	r := f.load.Get(s.Pool, "reading", struct{}{}, func(ctx context.Context, r task.Report[loaded]) (loaded, error) {
		options.Progress = func(done, total int64) {
			if in.Package() == nil { // whose progress counts steps
				r.Early(loaded{read: unit.Bits(done) * unit.Byte})
			}
			if total > 0 {
				r.Progress(float64(done) / float64(total))
			}
		}
		t, err := in.Load(ctx, stdin, options)
		return loaded{trace: t}, err
	})
	f.loading, f.BytesRead, f.Fraction = !r.Done, r.Value.read, r.Fraction
	if !r.Done {
		return false
	}
	f.load, f.failed, f.Trouble = task.Slot[struct{}, loaded]{}, r.Err != nil, r.Err
	if r.Err == nil {
		f.Loaded, f.inspected = r.Value.trace, f.inspect
	} else if f.Loaded == nil {
		if s.Close(f); f.Named {
			s.Faults = append(s.Faults, r.Err)
		}
		news.Unreadable = append(news.Unreadable, Unreadable{f.Named, r.Err})
	}
	return true
}
