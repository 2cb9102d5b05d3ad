package rendition

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"sort"
	"sync"

	"github.com/vbrtui/vbrtui/internal/media"
)

const (
	ahead   = 3        // segments that are fetched while an earlier one is read
	maxBulk = 32 << 20 // a larger segment is read in ranges
	maxOpen = 2 * (ahead + 1)
)

// A joined is a run's bytes end to end.
type joined struct {
	ctx    context.Context
	pieces []*piece
	starts []int64 // of each piece, and then the end
	bulk   bool    // every byte will be read, and not only an index
	steps  *meter

	mu      sync.Mutex
	opened  []*opening // the oldest first
	counted int        // the pieces that steps has been told of
	err     error      // the first failure to read, which says nothing of the video
}

// An opening is a piece that is ready to read, once done is closed.
type opening struct {
	piece int
	done  chan struct{}
	at    io.ReaderAt
	err   error
}

func newJoined(ctx context.Context, r *run, inspect bool, steps *meter) *joined {
	j := &joined{ctx: ctx, pieces: r.pieces, starts: []int64{0}, bulk: inspect || !r.pieces[0].boxed, steps: steps}
	if r.init != nil {
		lead := r.init.upTo(r.pieces[0])
		j.pieces, j.counted = slices.Concat(lead, r.pieces), len(lead)
	}
	for i, p := range j.pieces {
		j.starts = append(j.starts, j.starts[i]+p.size)
	}
	return j
}

// source returns asked with j as its bytes.
func (j *joined) source(asked media.Source) media.Source {
	size := j.starts[len(j.pieces)]
	asked.Path, asked.Reader, asked.At, asked.Size = "", io.NewSectionReader(j, 0, size), j, size
	asked.Frugal, asked.Progress = !j.bulk, func(int64) {}
	if j.bulk && !j.pieces[0].boxed && j.pieces[0].at.Path() == "" {
		asked.At, asked.Size = nil, -1 // so that it is read in order, and fetched once
	}
	return asked
}

// close returns the first failure to read.
func (j *joined) close() error {
	j.mu.Lock()
	defer j.mu.Unlock()
	for _, o := range j.opened {
		o.close()
	}
	j.count(len(j.pieces))
	err := j.err
	j.opened, j.err = nil, io.ErrClosedPipe // ffprobe's feeder may still be reading
	return err
}

func (j *joined) count(pieces int) {
	if pieces > j.counted {
		j.steps.advance(pieces - j.counted)
		j.counted = pieces
	}
}

func (j *joined) ReadAt(buf []byte, offset int64) (n int, err error) {
	j.mu.Lock()
	defer j.mu.Unlock()
	for n < len(buf) && j.err == nil {
		at := offset + int64(n)
		i := sort.Search(len(j.pieces), func(i int) bool { return j.starts[i+1] > at })
		if i == len(j.pieces) {
			return n, io.EOF
		}
		j.count(i)
		part := buf[n:][:min(int64(len(buf)-n), j.starts[i+1]-at)]
		got, err := j.readPiece(i, part, at-j.starts[i])
		if n += got; err != nil {
			j.err = fmt.Errorf("%s: %w", j.pieces[i].at.Base(), err)
		}
	}
	return n, j.err
}

// readPiece reads at least one byte, or fails.
func (j *joined) readPiece(i int, buf []byte, offset int64) (int, error) {
	if n := j.pieces[i].recall(buf, offset); n > 0 {
		return n, nil
	}
	o := j.open(i)
	for next := i + 1; j.bulk && next < min(i+1+ahead, len(j.pieces)) && j.pieces[next].at.Path() == ""; next++ {
		j.open(next)
	}
	if <-o.done; o.err != nil {
		return 0, o.err
	}
	n, err := o.at.ReadAt(buf, offset)
	if n == len(buf) {
		return n, nil
	} else if errors.Is(err, io.EOF) {
		err = errors.New("it has shrunk while it was being read")
	}
	return n, err
}

// open starts to open piece i, unless that has been done.
func (j *joined) open(i int) *opening {
	for _, o := range j.opened {
		if o.piece == i {
			return o
		}
	}
	if len(j.opened) == maxOpen {
		// The one furthest from i is neither being read nor about to be.
		distance := func(o *opening) int { return max(o.piece-i, i-o.piece) }
		far := slices.MaxFunc(j.opened, func(a, b *opening) int { return distance(a) - distance(b) })
		far.close()
		j.opened = slices.DeleteFunc(j.opened, func(o *opening) bool { return o == far })
	}
	o, p := &opening{piece: i, done: make(chan struct{})}, j.pieces[i]
	j.opened = append(j.opened, o)
	go func() {
		defer close(o.done)
		if j.bulk && p.at.Path() == "" && p.size <= maxBulk {
			data, err := p.at.ReadRange(j.ctx, p.offset, p.size)
			o.at, o.err = bytes.NewReader(data), err
		} else {
			o.at, o.err = p.at.Open(j.ctx, p.offset, p.size)
		}
	}()
	return o
}

func (o *opening) close() {
	<-o.done
	if c, ok := o.at.(io.Closer); ok && o.err == nil {
		c.Close()
	}
}
