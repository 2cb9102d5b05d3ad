package demux

import (
	"io"
	"os"
)

const (
	// More and larger blocks are faster, but only a long file repays the memory.
	longFile               = 64 << 20
	fewBlocks, manyBlocks  = 4, 8
	smallBlock, largeBlock = 128 << 10, 256 << 10

	// headroom, before each block, takes what was left unread of the last.
	headroom = BlockSize
	// worthAhead is how much must have been read with no long skip, and how much
	// must be left, for reading ahead to start.
	worthAhead = 2 << 20
)

// A readAhead reads the next few blocks of a file side by side, since copying them takes
// longer than parsing them.
type readAhead struct {
	from    io.ReaderAt
	blocks  int
	block   int64            // the size of each
	next    int64            // the offset of the first block not yet asked for
	pending []chan aheadRead // in order; none while it is not running
	current []byte
	spare   [][]byte

	// A server is asked in order, so that one request serves: each read then
	// waits for this to be closed by the read before.
	turn chan struct{}
}

type aheadRead struct {
	block []byte
	err   error
}

// ReadAhead lets another processor do the reading, wherever the input is read
// densely, until stop is called.
func (in *Input) ReadAhead() (stop func()) {
	if in.src.At != nil && !in.src.Frugal {
		in.ahead = &readAhead{blocks: fewBlocks, block: smallBlock}
		if in.src.Size >= longFile {
			in.ahead.blocks, in.ahead.block = manyBlocks, largeBlock
		}
		if _, isFile := in.src.At.(*os.File); !isFile {
			in.ahead.turn = make(chan struct{})
			close(in.ahead.turn)
		}
	}
	return func() {
		in.stopAhead()
		in.ahead = nil
	}
}

func (in *Input) isAhead() bool { return in.ahead != nil && len(in.ahead.pending) > 0 }

// startAhead starts reading at from, if that is allowed and worth it.
func (in *Input) startAhead(from int64) {
	a := in.ahead
	if a == nil || in.isAhead() || min(from-in.denseFrom, in.src.Size-from) < worthAhead {
		return
	}
	a.from, a.next = io.NewSectionReader(in.src.At, 0, in.src.Size), from
	for range a.blocks {
		a.ask()
	}
}

// stopAhead leaves the cursor where it is, with nothing read.
func (in *Input) stopAhead() {
	if !in.isAhead() {
		return
	}
	for len(in.ahead.pending) > 0 {
		in.ahead.take()
	}
	in.block, in.start, in.pos, in.filled = nil, in.Offset(), 0, 0
	in.denseFrom = in.start
}

// ask starts to read one more block.
func (a *readAhead) ask() {
	var block []byte
	if last := len(a.spare) - 1; last >= 0 {
		block, a.spare = a.spare[last], a.spare[:last]
	} else {
		block = make([]byte, headroom+a.block)
	}
	done, at := make(chan aheadRead, 1), a.next
	a.pending, a.next = append(a.pending, done), at+a.block
	var before, own chan struct{}
	if a.turn != nil {
		before, own = a.turn, make(chan struct{})
		a.turn = own
	}
	go func() {
		if before != nil {
			<-before
			defer close(own)
		}
		n, err := a.from.ReadAt(block[headroom:cap(block)], at)
		done <- aheadRead{block[:headroom+n], err}
	}()
}

// take waits for the next block. The one before it may be reused from then on.
func (a *readAhead) take() aheadRead {
	next := <-a.pending[0]
	if a.current != nil {
		a.spare = append(a.spare, a.current)
	}
	a.pending, a.current = a.pending[1:], next.block
	return next
}

// after returns rest with the next block after it.
func (a *readAhead) after(rest []byte) ([]byte, error) {
	next := a.take()
	joined := next.block[headroom-len(rest):]
	copy(joined, rest)
	a.ask()
	return joined, next.err
}
