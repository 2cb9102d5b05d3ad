// Package video reads the sizes and times of a video's frames, whatever its
// container.
//
// The common containers have readers of their own, which need no other program
// and work for any codec, since they decode nothing. All others go to ffprobe.
package video

import (
	"bufio"
	"context"
	"errors"
	"io"
	"sync/atomic"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/media/video/demux"
	"github.com/vbrtui/vbrtui/internal/media/video/elementary"
	"github.com/vbrtui/vbrtui/internal/media/video/ffprobe"
	"github.com/vbrtui/vbrtui/internal/media/video/matroska"
	"github.com/vbrtui/vbrtui/internal/media/video/mp4"
	"github.com/vbrtui/vbrtui/internal/media/video/mpegts"
)

// A container is a format with a reader of its own.
type container struct {
	recognise func(head []byte) bool
	read      func(context.Context, media.Source) (*demux.File, error)
	follow    func(context.Context, media.Source) demux.Follower
}

// containers lists them, those with the surest signatures first.
var containers = []container{
	{matroska.Recognise, matroska.Read, matroska.Follow},
	{mp4.Recognise, mp4.Read, mp4.Follow},
	{mpegts.Recognise, mpegts.Read, mpegts.Follow},
	{elementary.Recognise, elementary.Read, elementary.Follow},
}

func containerOf(head []byte) *container {
	for i, c := range containers {
		if c.recognise(head) {
			return &containers[i]
		}
	}
	return nil
}

// containerAt is [containerOf] for a source with random access.
func containerAt(src media.Source) (*container, error) {
	for _, size := range [...]int64{4 << 10, demux.BlockSize} {
		head := make([]byte, min(size, src.Size))
		n, err := src.At.ReadAt(head, 0)
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
		if c := containerOf(head[:n]); c != nil || size >= src.Size {
			return c, nil
		}
	}
	return nil, nil
}

// Read returns one video stream of src. An error names the place and the cause,
// but not the file.
func Read(ctx context.Context, src media.Source) (*media.Frames, error) {
	file, err := open(ctx, src)
	if err != nil {
		return nil, err
	}
	return file.Frames()
}

// Layout is what [Tracks] returns.
type Layout = demux.Layout

// Track is one stream of a [Layout].
type Track = demux.Track

// Sample is one packet of a [Track].
type Sample = demux.Sample

// Tracks lists the samples of every track of src, which need have no video.
func Tracks(ctx context.Context, src media.Source) (*Layout, error) {
	if src.List = true; src.Progress == nil {
		src.Progress = func(int64) {}
	}
	if src.Reader == nil {
		src.Reader = io.NewSectionReader(src.At, 0, src.Size)
	}
	file, err := open(ctx, src)
	if err != nil {
		return nil, err
	}
	return file.Tracks(), nil
}

func open(ctx context.Context, src media.Source) (*demux.File, error) {
	stream := &cutReader{r: src.Reader}
	var c *container
	var err error
	if src.Reader = stream; src.At != nil {
		c, err = containerAt(src)
	} else {
		buffered := bufio.NewReaderSize(stream, demux.BlockSize)
		var head []byte
		head, err = buffered.Peek(demux.BlockSize)
		c, src.Reader = containerOf(head), buffered
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	read := ffprobe.Read
	if c != nil {
		read = c.read
	}
	file, err := read(ctx, src)
	if err == nil && stream.cut.Load() {
		file.Damagedf("the compressed file is cut off")
	}
	return file, err
}

// A cutReader ends quietly where compressed data is cut off, since the frames
// before that are sound.
type cutReader struct {
	r   io.Reader
	cut atomic.Bool // ffprobe is fed from another goroutine
}

func (c *cutReader) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	if errors.Is(err, io.ErrUnexpectedEOF) {
		c.cut.Store(true)
		err = io.EOF
	}
	return n, err
}
