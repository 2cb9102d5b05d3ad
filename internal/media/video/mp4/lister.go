package mp4

import (
	"bytes"
	"context"
	"slices"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/media/video/demux"
)

// Lister returns a [Read] for sources that start with moov and are to be listed.
// It parses that box only once, since a package has thousands of short segments.
// It is safe for concurrent use.
func Lister(ctx context.Context, moov []byte) func(context.Context, media.Source) (*demux.File, error) {
	first := newReader(ctx, media.Source{At: bytes.NewReader(moov), Size: int64(len(moov)), Stream: -1, List: true, Progress: func(int64) {}})
	if first.walk() != nil || first.in.Err() != nil || first.complete() ||
		slices.ContainsFunc(first.file.Streams, func(s *demux.Stream) bool { return s.Len() > 0 }) {
		return Read
	}
	return func(ctx context.Context, src media.Source) (*demux.File, error) {
		r := *first
		r.ctx, r.src, r.in = ctx, src, demux.NewInput(ctx, src)
		r.file, r.tracks = first.file.Fork(), make(map[uint32]*track, len(first.tracks))
		for id, t := range first.tracks {
			own := *t
			own.Stream, r.tracks[id] = r.file.Streams[slices.Index(first.file.Streams, t.Stream)], &own
		}
		return r.read()
	}
}
