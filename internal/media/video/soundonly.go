package video

import (
	"context"
	"io"
	"os"
	"slices"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/media/video/demux"
)

// IsSoundOnly reports whether a file can be read, and has sound but no video.
// Most videos show what they are in their first bytes, and cost no more.
func IsSoundOnly(ctx context.Context, path string) bool {
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer f.Close()
	info, err := f.Stat()
	if err != nil || !info.Mode().IsRegular() {
		return false
	}
	const head = 128 << 10
	if info.Size() > head && slices.Contains(kinds(ctx, media.Source{At: f, Size: head}), demux.Video) {
		return false
	}
	all := kinds(ctx, media.Source{Path: path, At: f, Size: info.Size()})
	return slices.Contains(all, demux.Audio) && !slices.Contains(all, demux.Video)
}

// kinds returns that of each stream, or none if src cannot be read.
func kinds(ctx context.Context, src media.Source) []demux.Kind {
	section := io.NewSectionReader(src.At, 0, src.Size)
	src.At, src.Reader, src.Progress = section, section, func(int64) {}
	src.Stream = demux.MaxStreams // there is no such stream, so no frame is kept
	file, err := open(ctx, src)
	if err != nil {
		return nil
	}
	all := make([]demux.Kind, len(file.Streams))
	for i, s := range file.Streams {
		all[i] = s.Kind
	}
	return all
}
