// Package mp4 reads frame sizes and times from MP4 and QuickTime files (ISO/IEC
// 14496-12), plain or fragmented.
//
// The index holds all that is needed, so the media data is read only to inspect
// it, or to tell the fields of interlaced video from its frames. The index's tables are walked where they lie and not loaded, and a count is
// checked against its box before it is believed. Edit lists are not applied: a
// frame that a player hides must still be sent.
package mp4

import (
	"context"
	"errors"
	"slices"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/media/video/demux"
	"github.com/vbrtui/vbrtui/internal/notation"
)

// knownBoxes are those that a file may start with.
var knownBoxes = []string{"ftyp", "styp", "moov", "moof", "sidx", "mdat", "free", "skip", "wide", "pnot"}

// Recognise reports whether head starts an MP4 or QuickTime file.
func Recognise(head []byte) bool {
	b, err := parseHeader(head, 0)
	if err != nil || !slices.Contains(knownBoxes, b.kind()) {
		return false
	}
	// Four characters of text make a size of over 150 MB, as only media has.
	return head[0] == 0 || b.is("mdat")
}

type reader struct {
	ctx     context.Context
	src     media.Source
	in      *demux.Input
	file    *demux.File
	tracks  map[uint32]*track
	indexed bool  // a moov has been found
	picture bool  // the brand is that of a still picture
	scale   int64 // the movie's own ticks a second

	media   *demux.Input // for payloads; nil until one is needed
	payload []byte

	at      int64 // the first box at the top that has yet to be read
	growing bool  // a box that is not whole is still to come
	spoilt  bool  // reading stopped inside a box, and cannot go on
}

// Read reads the MP4 file in src.
func Read(ctx context.Context, src media.Source) (*demux.File, error) {
	if src.At == nil {
		return readSpooled(ctx, src)
	}
	return newReader(ctx, src).read()
}

func newReader(ctx context.Context, src media.Source) *reader {
	return &reader{ctx: ctx, src: src, in: demux.NewInput(ctx, src), file: demux.NewFile("MP4", src), tracks: map[uint32]*track{}}
}

func (r *reader) read() (*demux.File, error) {
	err := r.walk()
	r.spoilt = err != nil
	file := r.file.Fork()
	var damage flaw
	switch {
	case r.in.Err() != nil:
		return nil, r.in.Err()
	case !r.indexed && r.picture:
		return nil, errors.New("a still picture (HEIF or AVIF), not a video")
	case !r.indexed && (err == nil || errors.Is(err, errCut)):
		return nil, errors.New("this MP4 has no index (moov box): it is cut off, or its recording never finished")
	case errors.Is(err, errCut):
		file.CutOff(r.src.Size)
	case errors.As(err, &damage) && r.indexed:
		file.Damagedf("the file is damaged (%v)", damage)
	case err != nil:
		return nil, err
	}
	for _, t := range r.tracks {
		if t.hidden > 0 && t.Kind == demux.Video && t.Wanted() && t.Len() > 1 {
			hidden := t.hidden
			if t.HasFields() {
				hidden = (hidden + 1) / 2
			}
			file.Warnf("an edit list hides the first %s; hidden frames are still sent, so they count", notation.Plural(hidden, "frame"))
		}
	}
	return file, nil
}

// walk reads the boxes at the top of the file.
func (r *reader) walk() error {
	for r.at < r.src.Size {
		b, err := r.headerAt(r.at)
		if r.growing && r.isComing(b, err) {
			return nil
		}
		if (err != nil || b.end > r.src.Size) && !slices.Contains(knownBoxes, b.kind()) && r.complete() {
			return nil // cameras append data of their own
		}
		if err != nil {
			return err
		}
		if b.end == toTheEnd {
			b.end = r.src.Size
		}
		if err := r.top(b); err != nil {
			return err
		}
		if r.at = b.end; r.at > r.src.Size {
			return errCut
		}
	}
	return nil
}

// complete reports whether the index has been read and promises no fragments.
func (r *reader) complete() bool {
	for _, t := range r.tracks {
		if t.fragmented {
			return false
		}
	}
	return r.indexed
}

// smallIndex is the most of an index that is read before it is known to be needed.
const smallIndex = 16 << 10

func (r *reader) top(b box) error {
	if b.is("moov") || b.is("moof") {
		// One read serves all the small boxes in it.
		r.in.MoveTo(b.start)
		r.in.Peek(int(min(b.end-b.start, smallIndex)))
	}
	switch {
	case b.is("ftyp") && !r.indexed:
		f := r.fields(b)
		switch f.name() {
		case "qt  ":
			r.file.Container = "MOV"
		case "avif", "heic", "heix", "mif1":
			r.picture = true
		}
	case b.is("moov") && r.complete():
		return b.flawf("a second movie starts, and only fragmented ones can be joined")
	case b.is("moov"):
		return r.movie(b)
	case b.is("moof") && !r.indexed:
		return errors.New("this is an MP4 segment with no index (moov box): put its initialisation segment first, as in: cat init.mp4 1.m4s 2.m4s")
	case b.is("moof"):
		return r.fragment(b)
	}
	return nil
}
