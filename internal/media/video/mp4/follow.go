package mp4

import (
	"context"
	"errors"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/media/video/demux"
)

// Follow is [Read] for a file that grows. It takes each fragment once that is whole.
func Follow(ctx context.Context, src media.Source) demux.Follower {
	return &follower{ctx: ctx, src: src}
}

type follower struct {
	ctx context.Context
	src media.Source
	r   *reader
}

func (f *follower) ReadOn(size int64) (*demux.File, error) {
	// Only fragments are added on. A plain file's writer goes back to its start.
	if f.r == nil || f.r.spoilt || !f.r.indexed || f.r.complete() {
		f.r = newReader(f.ctx, f.src)
		f.r.growing = true
	}
	f.r.src.Size = size
	f.r.in.Grow(size)
	return f.r.read()
}

// isComing reports whether b, whose header was read with err, is still being
// written, or is a fragment whose media is.
func (r *reader) isComing(b box, err error) bool {
	if err == nil && b.is("moof") && b.end <= r.src.Size {
		b, err = r.headerAt(b.end)
	}
	if errors.Is(err, errCut) {
		return true
	}
	return err == nil && b.end > r.src.Size && b.end != toTheEnd
}
