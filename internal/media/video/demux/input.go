package demux

import (
	"context"
	"errors"
	"io"

	"github.com/vbrtui/vbrtui/internal/media"
)

// BlockSize is the most that an [Input] reads, or can be asked for, at once.
const BlockSize = 64 << 10

// pageSize is how much is read after a long skip, when the next is likely to be
// as long and only a header is needed.
const pageSize = 2 << 10

// An Input is a buffered cursor over a source. It skips without reading where
// the source allows, and reports progress and notices cancellation at each read.
type Input struct {
	ctx    context.Context
	src    media.Source
	block  []byte
	filled int   // how much of block has been read
	pos    int   // the cursor, in block
	start  int64 // the offset of block in the source
	sparse bool  // the last move was a long skip
	ended  bool  // a source with no random access has run out
	err    error

	ahead     *readAhead // nil unless it is allowed
	denseFrom int64      // where the last long skip ended
}

// NewInput returns a cursor at the start of src.
func NewInput(ctx context.Context, src media.Source) *Input {
	return &Input{ctx: ctx, src: src}
}

// Grow tells in that a source with random access now has so many bytes.
func (in *Input) Grow(size int64) { in.src.Size = size }

// Section returns a cursor of its own over part of a source with random
// access. It reports no progress.
func (in *Input) Section(from, to int64) *Input {
	src := in.src
	src.Size, src.Progress, src.Frugal = to, func(int64) {}, false
	return &Input{ctx: in.ctx, src: src, start: from}
}

// Offset returns the position of the cursor.
func (in *Input) Offset() int64 { return in.start + int64(in.pos) }

// Err returns the failure or cancellation that made the input seem to end.
func (in *Input) Err() error { return in.err }

// Peek returns at least the next n bytes, or all that is left. They last until
// the next call that reads.
func (in *Input) Peek(n int) []byte {
	if in.filled-in.pos < n {
		in.fill(n)
	}
	return in.block[in.pos:in.filled]
}

// Take returns the next n bytes, or all that is left, and moves past them.
func (in *Input) Take(n int) []byte {
	if in.filled-in.pos < n {
		in.fill(n)
		n = min(n, in.filled-in.pos)
	}
	in.pos += n
	return in.block[in.pos-n : in.pos]
}

// Gather is [Input.Take] for any number of bytes, which it appends to into.
func (in *Input) Gather(into []byte, n int64) []byte {
	for n > 0 {
		part := in.Take(int(min(n, BlockSize)))
		if len(part) == 0 {
			break
		}
		into, n = append(into, part...), n-int64(len(part))
	}
	return into
}

// Read implements [io.Reader].
func (in *Input) Read(p []byte) (int, error) {
	n := copy(p, in.Peek(1))
	in.pos += n
	if n == 0 && len(p) > 0 {
		return 0, io.EOF
	}
	return n, nil
}

// MoveTo puts the cursor at offset and reports whether the source is that long;
// if not, the cursor is at its end. Going back needs random access.
func (in *Input) MoveTo(offset int64) bool {
	for {
		ahead := offset - in.start - int64(in.filled)
		if offset >= in.start && ahead <= 0 {
			in.pos = int(offset - in.start)
			return true
		}
		if in.src.At != nil && (!in.isAhead() || offset < in.start || ahead > BlockSize) {
			in.stopAhead()
			in.start, in.pos, in.filled = min(offset, in.src.Size), 0, 0
			if in.sparse = ahead > 4*pageSize; in.sparse {
				in.denseFrom = in.start
			}
			return offset <= in.src.Size
		}
		in.pos = in.filled
		if len(in.Peek(1)) == 0 {
			return false
		}
	}
}

func (in *Input) fill(need int) {
	if in.err != nil || in.ended {
		return
	}
	if in.err = in.ctx.Err(); in.err != nil {
		return
	}
	in.start += int64(in.pos)
	rest := in.block[in.pos:in.filled]
	var err error
	if in.startAhead(in.start + int64(len(rest))); in.isAhead() {
		in.block, err = in.ahead.after(rest)
		in.filled, in.pos = len(in.block), 0
	} else {
		in.makeRoom(need)
		in.filled, in.pos = copy(in.block, rest), 0
		var n int
		n, err = in.read(need)
		in.filled += n
	}
	if !errors.Is(err, io.EOF) {
		in.err = err
	}
	in.src.Progress(in.start + int64(in.filled))
}

// makeRoom starts small, since many inputs are a segment or a short table.
func (in *Input) makeRoom(need int) {
	size := BlockSize
	if in.src.At != nil {
		if len(in.block) == 0 || in.sparse || in.src.Frugal {
			size = min(size, need+2*pageSize)
		}
		size = int(min(int64(size), in.src.Size-in.start))
	}
	if size > len(in.block) {
		in.block = make([]byte, size)
	}
}

// read reads on until the block holds need bytes.
func (in *Input) read(need int) (n int, err error) {
	free := in.block[in.filled:]
	if in.src.At != nil {
		if in.src.Frugal {
			free = free[:min(len(free), need-in.filled)]
		} else if in.sparse {
			free, in.sparse = free[:min(len(free), need+pageSize)], false
		}
		from := in.start + int64(in.filled)
		return in.src.At.ReadAt(free[:min(int64(len(free)), in.src.Size-from)], from)
	}
	for err == nil && in.filled+n < min(need, BlockSize) {
		var got int
		got, err = in.src.Reader.Read(free[n:])
		n += got
	}
	in.ended = err != nil
	return n, err
}
