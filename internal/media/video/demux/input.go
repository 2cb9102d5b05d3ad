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
}

// NewInput returns a cursor at the start of src.
func NewInput(ctx context.Context, src media.Source) *Input {
	return &Input{ctx: ctx, src: src, block: make([]byte, BlockSize)}
}

// Section returns a small cursor of its own over part of a source with random
// access. It reports no progress.
func (in *Input) Section(from, to int64) *Input {
	src := in.src
	src.Size, src.Progress = to, func(int64) {}
	return &Input{ctx: in.ctx, src: src, block: make([]byte, 4*pageSize), start: from}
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
	b := in.Peek(n)
	b = b[:min(n, len(b))]
	in.pos += len(b)
	return b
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
		if in.src.At != nil {
			in.start, in.pos, in.filled = min(offset, in.src.Size), 0, 0
			in.sparse = ahead > 4*pageSize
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
	in.filled, in.pos = copy(in.block, in.block[in.pos:in.filled]), 0
	n, err := in.read(need)
	in.filled += n
	if !errors.Is(err, io.EOF) {
		in.err = err
	}
	in.src.Progress(in.start + int64(in.filled))
}

// read reads on until the block holds need bytes.
func (in *Input) read(need int) (n int, err error) {
	free := in.block[in.filled:]
	if in.src.At != nil {
		if in.sparse {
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
