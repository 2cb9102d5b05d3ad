package demux

import "io"

const (
	aheadBlock  = 256 << 10
	aheadBlocks = 4
	// headroom, before each block, takes what was left unread of the last.
	headroom = 2 * pageSize
)

// A readAhead reads blocks in order on a goroutine of its own.
type readAhead struct {
	full    chan aheadRead
	free    chan []byte
	current []byte
}

type aheadRead struct {
	block []byte
	err   error
}

// ReadAhead has another processor do the reading, where much is left to read,
// until stop is called. Meanwhile the cursor may only peek at a page or two,
// and take; afterwards it must be moved.
func (in *Input) ReadAhead() (stop func()) {
	from := in.start + int64(in.filled)
	if in.src.At == nil || in.src.Size-from < 4*aheadBlocks*aheadBlock {
		return func() {}
	}
	a := &readAhead{full: make(chan aheadRead, aheadBlocks), free: make(chan []byte, aheadBlocks)}
	for range aheadBlocks {
		a.free <- make([]byte, headroom+aheadBlock)
	}
	go a.run(io.NewSectionReader(in.src.At, from, in.src.Size-from))
	in.ahead = a
	return func() {
		close(a.free)
		for range a.full { //nolint:revive // until the last read has returned
		}
		in.ahead = nil
	}
}

func (a *readAhead) run(r *io.SectionReader) {
	defer close(a.full)
	at := int64(0)
	for block := range a.free {
		n, err := r.ReadAt(block[headroom:cap(block)], at)
		a.full <- aheadRead{block[:headroom+n], err}
		if at += int64(n); err != nil {
			return
		}
	}
}

// after returns rest with the next block after it.
func (a *readAhead) after(rest []byte) ([]byte, error) {
	next, ok := <-a.full
	if !ok {
		return rest, io.EOF
	}
	joined := next.block[headroom-len(rest):]
	copy(joined, rest)
	if a.current != nil {
		a.free <- a.current
	}
	a.current = next.block
	return joined, next.err
}
