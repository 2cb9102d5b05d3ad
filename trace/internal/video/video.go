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

	"github.com/vbrtui/vbrtui/trace/internal/demux"
	"github.com/vbrtui/vbrtui/trace/internal/external"
	"github.com/vbrtui/vbrtui/trace/internal/matroska"
	"github.com/vbrtui/vbrtui/trace/internal/mp4"
	"github.com/vbrtui/vbrtui/trace/internal/mpegts"
	"github.com/vbrtui/vbrtui/trace/internal/raw"
)

type reader func(context.Context, raw.Source) (*demux.File, error)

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
func Read(ctx context.Context, src raw.Source) (*raw.Frames, error) {
	buffered := bufio.NewReaderSize(src.Reader, demux.BlockSize)
	head, err := buffered.Peek(demux.BlockSize)
	if err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, err
	}
	src.Reader = buffered
	read := readerFor(head)
	if read == nil {
		read = external.Read
	}
	file, err := read(ctx, src)
	if err != nil {
		return nil, err
	}
	return file.Frames()
}
