package state

import (
	"context"
	"errors"
	"time"

	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
	"github.com/vbrtui/vbrtui/tui/internal/picture"
	"github.com/vbrtui/vbrtui/tui/internal/task"
)

// pictures is the picture at the cursor.
type pictures struct {
	ShowsPicture bool

	decoding task.Slot[pictureKey, *picture.Picture]
	last     Picture
}

type pictureKey struct {
	file  *File
	read  *trace.Trace
	frame int
}

// A Picture is one frame of a video.
type Picture struct {
	*picture.Picture     // nil until there is one
	Frame            int // its number in the whole file

	of   *File
	size unit.Bits
}

// HasPictures returns nil if the frames of the file on screen can be shown, and else why not.
func (s *State) HasPictures() error {
	switch f := s.File(); {
	case !f.IsVideo():
		return errors.New("this file lists frame sizes, and has no pictures")
	case f.Path == "":
		return errors.New("pictures are shown from a local video file or package, not from a pipe or a URL")
	case f.Package() != nil && (s.options.Reading.Remote || f.Loaded.Sound):
		return errors.New("a package's pictures are not shown with --remote or --audio")
	}
	return nil
}

// Picture returns that of the frame at the cursor or, until it is decoded, the
// one before.
func (c Current) Picture() (Picture, error) {
	// While a key repeats, no decoder is started only to be killed.
	const settle = 40 * time.Millisecond
	f, number := c.File(), c.Trace.Number(c.View.Cursor)
	size := c.Trace.Sizes[c.View.Cursor]
	if c.last.of != f {
		c.last = Picture{of: f}
	}
	if c.last.Picture != nil && c.last.Frame == number && c.last.size == size {
		return c.last, nil // a file that has only grown need not be decoded again
	}
	key := pictureKey{f, f.Loaded, min(number, f.Loaded.Len()-1)}
	decode := picture.Video{Path: f.Path, Stream: c.options.Reading.Stream}.Decode
	if f.Package() != nil {
		decode = picture.Rendition{Package: f.Package(), Name: f.Rendition, Stream: c.options.Reading.Stream}.Decode
	}
	r := c.decoding.Get(c.Pool, "decoding", key, func(ctx context.Context, _ task.Report[*picture.Picture]) (*picture.Picture, error) {
		if err := task.Sleep(ctx, settle); err != nil {
			return nil, err
		}
		return decode(ctx, key.read, key.frame)
	})
	if r.Done {
		c.last = Picture{r.Value, number, f, size}
	}
	return c.last, r.Err
}
