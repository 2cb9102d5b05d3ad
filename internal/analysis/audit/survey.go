package audit

import (
	"context"
	"errors"
	"io/fs"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/vbrtui/vbrtui/internal/media/fetch"
	"github.com/vbrtui/vbrtui/internal/media/playlist"
	"github.com/vbrtui/vbrtui/internal/media/segment"
	"github.com/vbrtui/vbrtui/internal/parallel"
)

// A server is asked for no more of a rendition after this many failures in a
// row, and missing files are then only counted.
const (
	maxUnanswered = fetch.AtOnce
	maxMissing    = 1000
)

// A sighting is what was found where a segment should be.
type sighting struct {
	size  int64 // of as much as exists
	err   error // why it could not be had
	whole bool  // it is all there
	segment.Contents
	read bool  // Contents is set
	flaw error // why not, if that was tried
}

var errNotTried = errors.New("the server was asked for no more, after so many failures in a row")

// A surveyor looks at the segments of one track.
type surveyor struct {
	*track
	inits map[playlist.Part]func() (segment.Reader, error)
	sizes map[fetch.Location]func() (int64, error) // of files that hold several segments

	unanswered, missing atomic.Int64
}

// An initError is a fault of an initialisation section.
type initError struct {
	part playlist.Part
	size int64
	err  error
}

func (e *initError) Error() string { return "its initialisation section cannot be read" }

// survey looks at each segment of t, and finds those that are not all there.
func (a *auditor) survey(ctx context.Context, t *track) error {
	s := &surveyor{
		track: t,
		inits: map[playlist.Part]func() (segment.Reader, error){}, sizes: map[fetch.Location]func() (int64, error){},
	}
	workers := runtime.GOMAXPROCS(0)
	for _, seg := range t.Segments {
		if init := seg.Init; init != nil && s.inits[*init] == nil {
			s.inits[*init] = sync.OnceValues(func() (segment.Reader, error) { return readInit(ctx, *init) })
		}
		if at := seg.Location; seg.Length >= 0 && s.sizes[at] == nil {
			s.sizes[at] = sync.OnceValues(func() (int64, error) { return at.Size(ctx) })
		}
		if seg.Location.Path() == "" {
			workers = fetch.AtOnce
		}
	}
	t.seen = make([]sighting, len(t.Segments))
	var next atomic.Int64
	err := parallel.AtOnce(ctx, workers, func(ctx context.Context, _ int) error {
		for i := int(next.Add(1) - 1); i < len(t.seen) && ctx.Err() == nil; i = int(next.Add(1) - 1) {
			t.seen[i] = s.try(ctx, i)
			a.progress.step()
		}
		return nil
	})
	if err == nil {
		t.dropExpired()
		a.checkPresence(t)
	}
	return err
}

// dropExpired leaves out the segments of a dynamic MPD that have gone since they were listed.
func (t *track) dropExpired() {
	gone := slices.IndexFunc(t.seen, func(s sighting) bool {
		return !errors.Is(s.err, fs.ErrNotExist) && !errors.Is(s.err, fetch.ErrWithheld)
	})
	if t.format == playlist.DASH && t.Live && gone > 0 {
		left := *t.List
		left.Segments, left.Absent = t.Segments[gone:], t.Absent+gone
		t.List, t.seen = &left, t.seen[gone:]
	}
}

func (s *surveyor) try(ctx context.Context, i int) sighting {
	seg := &s.Segments[i]
	switch {
	case seg.Gap:
		return sighting{}
	case seg.Location.Path() != "":
		return s.look(ctx, i)
	case s.unanswered.Load() >= maxUnanswered || s.missing.Load() >= maxMissing:
		return sighting{err: errNotTried}
	}
	seen := s.look(ctx, i)
	switch {
	case errors.Is(seen.err, fetch.ErrUnreachable):
		s.unanswered.Add(1)
	case seen.err == nil:
		s.unanswered.Store(0)
		s.missing.Store(0)
	case !errors.Is(seen.err, fetch.ErrRefused):
		s.missing.Add(1)
	}
	return seen
}

func (s *surveyor) look(ctx context.Context, i int) (seen sighting) {
	seg := &s.Segments[i]
	var reader segment.Reader
	if seg.Init != nil {
		reader, seen.flaw = s.inits[*seg.Init]()
	}
	if seen.flaw != nil || !s.hasSamples(seg) {
		seen.size, seen.err = s.size(ctx, seg.Part)
		return seen
	}
	f, err := seg.Open(ctx)
	if err != nil {
		return sighting{err: err}
	}
	defer f.Close()
	if seen.size = f.Size(); seen.size == 0 || seen.size < seg.Length {
		return seen
	}
	seen.Contents, err = reader.Read(ctx, f.SectionReader, seg.Offset, s.depth(i))
	if _, flawed := errors.AsType[segment.Flaw](err); flawed {
		seen.flaw = err
	} else {
		seen.read, seen.err = err == nil, err
	}
	return seen
}

// hasSamples reports whether anything but its size is wanted of a segment, and can be had.
func (s *surveyor) hasSamples(seg *playlist.Segment) bool {
	timedText := s.format == playlist.DASH && seg.Init != nil
	return !seg.Sealed && !s.IFrames && s.Kind != playlist.Images && (s.Kind != playlist.Subtitles || timedText)
}

// depth returns how much of segment i is needed. In HLS the next one's start says where it ends.
func (s *surveyor) depth(i int) segment.Depth {
	switch {
	case s.format == playlist.DASH:
		return segment.Everything
	case i+1 == len(s.Segments) || s.Segments[i+1].Discontinuity || s.Segments[i+1].Gap:
		return segment.Span
	case s.Segments[i].Location.Path() != "":
		return segment.Headers
	}
	return segment.Opening
}

func (s *surveyor) size(ctx context.Context, p playlist.Part) (size int64, err error) {
	if p.Length < 0 {
		size, err = p.Location.Size(ctx)
		return max(size-p.Offset, 0), err
	}
	size, err = s.sizes[p.Location]()
	return min(max(size-p.Offset, 0), p.Length), err
}

func readInit(ctx context.Context, p playlist.Part) (segment.Reader, error) {
	f, err := p.Open(ctx)
	if err != nil {
		return segment.Reader{}, &initError{part: p, err: err}
	}
	defer f.Close()
	if f.Size() == 0 || f.Size() < p.Length {
		return segment.Reader{}, &initError{part: p, size: f.Size()}
	}
	reader, err := segment.NewReader(ctx, f.SectionReader)
	if err != nil {
		return reader, &initError{p, f.Size(), err}
	}
	return reader, nil
}

// progress counts the segments that have been looked at.
type progress struct {
	report      func(float64)
	mu          sync.Mutex
	done, total int
}

func (p *progress) step() {
	if p.report != nil {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.done++
		p.report(float64(p.done) / float64(p.total))
	}
}
