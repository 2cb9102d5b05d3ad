// Package mp4 reads frame sizes and times from MP4 and QuickTime files (ISO/IEC
// 14496-12), plain or fragmented.
//
// The index holds all that is needed, so the media data is never read. The
// index's tables are walked where they lie and not loaded, and a count is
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
	indexed bool // a moov has been found
	picture bool // the brand is that of a still picture
}

// Read reads the MP4 file in src.
func Read(ctx context.Context, src media.Source) (*demux.File, error) {
	if src.At == nil {
		return readSpooled(ctx, src)
	}
	r := &reader{
		ctx: ctx, src: src, in: demux.NewInput(ctx, src),
		file: demux.NewFile("MP4", src.Stream), tracks: map[uint32]*track{},
	}
	err := r.walk()
	var damage flaw
	switch {
	case r.in.Err() != nil:
		return nil, r.in.Err()
	case !r.indexed && r.picture:
		return nil, errors.New("a still picture (HEIF or AVIF), not a video")
	case !r.indexed && (err == nil || errors.Is(err, errCut)):
		return nil, errors.New("this MP4 has no index (moov box): it is cut off, or its recording never finished")
	case errors.Is(err, errCut):
		r.file.CutOff(src.Size)
	case errors.As(err, &damage) && r.indexed:
		r.file.Damagedf("the file is damaged (%v)", damage)
	case err != nil:
		return nil, err
	}
	for _, t := range r.tracks {
		if t.hidden > 0 && t.Wanted() && t.Len() > 1 {
			r.file.Warnf("an edit list hides the first %s; hidden frames are still sent, so they count", notation.Plural(t.hidden, "frame"))
		}
	}
	return r.file, nil
}

// walk reads the boxes at the top of the file.
func (r *reader) walk() error {
	for at := int64(0); at < r.src.Size; {
		r.in.MoveTo(at)
		b, err := parseHeader(r.in.Peek(longHeader), at)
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
		if at = b.end; at > r.src.Size {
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

func (r *reader) top(b box) error {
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
