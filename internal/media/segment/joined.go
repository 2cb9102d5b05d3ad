package segment

import (
	"cmp"
	"context"
	"errors"
	"io"
	"sort"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/media/video"
	"github.com/vbrtui/vbrtui/internal/media/video/demux"
)

// A joined is a file made of pieces in memory, with zeros between them, and
// perhaps another file for what follows them.
type joined struct {
	pieces []piece // in order
	rest   io.ReaderAt
	restAt int64 // where rest's first byte would be
	err    error // from rest
}

type piece struct {
	at   int64
	data []byte
}

func (p piece) end() int64 { return p.at + int64(len(p.data)) }

func (j *joined) ReadAt(p []byte, offset int64) (int, error) {
	n := len(p)
	if j.rest != nil {
		n = int(min(max(j.pieces[len(j.pieces)-1].end()-offset, 0), int64(n)))
	}
	clear(p[:n])
	first := sort.Search(len(j.pieces), func(i int) bool { return j.pieces[i].end() > offset })
	for _, piece := range j.pieces[first:] {
		if piece.at >= offset+int64(n) {
			break
		}
		copy(p[max(piece.at-offset, 0):], piece.data[max(offset-piece.at, 0):])
	}
	if n == len(p) {
		return n, nil
	}
	more, err := j.rest.ReadAt(p[n:], offset+int64(n)-j.restAt)
	if err != nil && !errors.Is(err, io.EOF) {
		j.err = err
	}
	return n + more, err
}

// A container is the reader of one.
type container func(context.Context, media.Source) (*demux.File, error)

// tracks reads the first size bytes.
func (j *joined) tracks(ctx context.Context, read container, size int64) (*video.Layout, error) {
	r := io.NewSectionReader(j, 0, size)
	file, err := read(ctx, media.Source{Reader: r, At: r, Size: size, Stream: -1, List: true, Progress: func(int64) {}})
	if err != nil {
		return nil, cmp.Or(ctx.Err(), j.err, error(Flaw{Cause: err.Error()}))
	}
	return file.Tracks(), j.err
}
