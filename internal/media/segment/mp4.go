package segment

import (
	"context"
	"errors"
	"io"

	"github.com/vbrtui/vbrtui/internal/media/video/mp4"
)

var errCut = Flaw{Cause: "it ends inside one of its MP4 boxes", Cut: true}

// StartsMP4 reports whether a segment may start with a box of that kind.
func StartsMP4(kind string) bool {
	switch kind {
	case "ftyp", "styp", "moov", "moof", "sidx", "emsg", "prft", "free", "skip", "uuid":
		return true
	}
	return false
}

// readMP4 hands the video reader a file that has the segment's headers in their
// places and none of its samples, so that those are never fetched.
func (rd Reader) readMP4(ctx context.Context, r *io.SectionReader, offset int64, depth Depth) (Contents, error) {
	var file joined
	var start int64
	read, hasInit := container(mp4.Read), rd.mp4 != nil
	if hasInit {
		read = rd.mp4
		file.pieces, start = []piece{{0, rd.init}}, int64(len(rd.init))
	}
	// A fragment may place its samples by their offset in the whole file.
	if filler := Filler(offset - start); hasInit && filler != nil {
		file.pieces, start = append(file.pieces, piece{start, filler}), offset
	}
	var at, held int64
	for indexed, fragments := hasInit, 0; at < r.Size(); {
		b, err := boxAt(r, at)
		switch {
		case errors.Is(err, io.EOF) && at == 0:
			return Contents{}, Flaw{Cause: "it is not MP4, as its initialisation section is"}
		case errors.Is(err, io.EOF) && fragments == 0 && hasInit:
			return Contents{}, errCut
		case errors.Is(err, io.EOF):
			return file.contents(ctx, read, start, at, true, depth)
		case err != nil:
			return Contents{}, err
		case b.end > r.Size() && (StartsMP4(b.kind) || b.kind == "mdat"):
			return Contents{}, errCut
		case b.end > r.Size():
			return file.contents(ctx, read, start, at, true, depth)
		case b.kind == "moof" && !indexed:
			return Contents{}, Flaw{Cause: "it is an MP4 fragment, and the manifest gives it no initialisation section"}
		}
		needed := b.body
		if b.kind == "moof" || b.kind == "moov" {
			needed, indexed = b.end, true
		}
		if held += needed - b.start + longHeader; held > maxHeader {
			return Contents{}, Flaw{Cause: "its headers are larger than the limit of 64 MiB"}
		}
		data, err := readRange(r, b.start, needed)
		if err != nil {
			return Contents{}, err
		}
		file.pieces, at = append(file.pieces, piece{start + b.start, data}), b.end
		if b.kind == "moof" {
			fragments++
		}
		if depth == Opening && b.kind == "mdat" && fragments > 0 {
			// Where tracks have fragments of their own, the video's may come later.
			if c, err := file.contents(ctx, read, start, at, at == r.Size(), depth); err == nil {
				return c, nil
			}
			depth = Headers
		}
	}
	return file.contents(ctx, read, start, at, true, depth)
}

// contents describes the size bytes of a segment that are at start in j.
func (j *joined) contents(ctx context.Context, read container, start, size int64, ended bool, depth Depth) (Contents, error) {
	layout, err := j.tracks(ctx, read, start+size)
	if err != nil {
		return Contents{}, err
	}
	if layout.Damage != "" {
		// The reader's offsets are not those of any file that the user has.
		return Contents{}, Flaw{Cause: "its MP4 headers are damaged, or place samples past its end", Cut: true}
	}
	return summarise(layout, start, ended, depth)
}
