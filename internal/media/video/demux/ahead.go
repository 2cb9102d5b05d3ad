package demux

import "io"

const (
	aheadBlock  = 256 << 10
	aheadBlocks = 3
	// headroom, before each block, takes what was left unread of the last.
	headroom = BlockSize
	// worthAhead is how much must have been read with no long skip, and how much
	// must be left, for reading ahead to start.
	worthAhead = 2 << 20
)

// A readAhead reads blocks in order on a goroutine of its own.
type readAhead struct {
	blocks  [aheadBlocks][]byte
	full    chan aheadRead // nil while the goroutine is not running
	free    chan []byte
	current []byte
}

type aheadRead struct {
	block []byte
	err   error
}

// ReadAhead lets another processor do the reading, wherever the input is read
// densely, until stop is called.
func (in *Input) ReadAhead() (stop func()) {
	if in.src.At != nil && !in.src.Frugal {
		in.ahead = &readAhead{}
	}
	return func() {
		in.stopAhead()
		in.ahead = nil
	}
}

func (in *Input) isAhead() bool { return in.ahead != nil && in.ahead.full != nil }

// startAhead starts reading at from, if that is allowed and worth it.
func (in *Input) startAhead(from int64) {
	a := in.ahead
	if a == nil || a.full != nil || min(from-in.denseFrom, in.src.Size-from) < worthAhead {
		return
	}
	a.full, a.free, a.current = make(chan aheadRead, aheadBlocks), make(chan []byte, aheadBlocks), nil
	for i := range a.blocks {
		if a.blocks[i] == nil {
			a.blocks[i] = make([]byte, headroom+aheadBlock)
		}
		a.free <- a.blocks[i]
	}
	go a.run(io.NewSectionReader(in.src.At, from, in.src.Size-from))
}

// stopAhead leaves the cursor where it is, with nothing read.
func (in *Input) stopAhead() {
	if !in.isAhead() {
		return
	}
	close(in.ahead.free)
	for running := true; running; {
		_, running = <-in.ahead.full
	}
	in.ahead.full = nil
	in.block, in.start, in.pos, in.filled = nil, in.Offset(), 0, 0
	in.denseFrom = in.start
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
