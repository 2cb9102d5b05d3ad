package video

import (
	"context"
	"io"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/media/video/demux"
)

// A Follower reads a video that is still being written. It reads only what has
// been added, unless the format is one for ffprobe. That the file ends too soon
// is no fault.
type Follower struct {
	ctx    context.Context
	src    media.Source
	reader demux.Follower // nil until the format is known
}

// Follow returns a follower of src, which must have random access.
func Follow(ctx context.Context, src media.Source) *Follower { return &Follower{ctx: ctx, src: src} }

// ReadOn returns the frames so far, now that the file has so many bytes. After
// an error it may be tried again.
func (f *Follower) ReadOn(size int64) (*media.Frames, error) {
	if f.reader == nil {
		f.src.Size, f.src.Reader = size, io.NewSectionReader(f.src.At, 0, size)
		c, err := containerAt(f.src)
		if err != nil {
			return nil, err
		}
		if c == nil {
			return Read(f.ctx, f.src)
		}
		f.reader = c.follow(f.ctx, f.src)
	}
	file, err := f.reader.ReadOn(size)
	if err != nil {
		f.reader = nil
		return nil, err
	}
	return file.Frames()
}
