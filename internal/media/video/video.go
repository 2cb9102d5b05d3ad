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
	"github.com/vbrtui/vbrtui/internal/media/video/ffprobe"
	"github.com/vbrtui/vbrtui/internal/media/video/matroska"
	"github.com/vbrtui/vbrtui/internal/media/video/mp4"
	"github.com/vbrtui/vbrtui/internal/media/video/mpegts"
)

type reader func(context.Context, media.Source) (*demux.File, error)

// containers lists the readers, those with the surest signatures first.
var containers = []struct {
	recognise func(head []byte) bool
	read      reader
}{
	{matroska.Recognise, matroska.Read},
	{mp4.Recognise, mp4.Read},
	{mpegts.Recognise, mpegts.Read},
}

func readerFor(head []byte) reader {
	for _, c := range containers {
		if c.recognise(head) {
			return c.read
		}
	}
	return nil
}

// Read returns one video stream of src. An error names the place and the cause,
// but not the file.
func Read(ctx context.Context, src media.Source) (*media.Frames, error) {
	stream := &cutReader{r: src.Reader}
	buffered := bufio.NewReaderSize(stream, demux.BlockSize)
	head, err := buffered.Peek(demux.BlockSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	src.Reader = buffered
	read := readerFor(head)
	if read == nil {
		read = ffprobe.Read
	}
	file, err := read(ctx, src)
	if err != nil {
		return nil, err
	}
	if stream.cut.Load() {
		file.Damagedf("the compressed file is cut off")
	}
	return file.Frames()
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
