package demux

import (
	"io"
	"os"
	"sync"
)

const (
	// More and larger blocks are faster, but only a long file repays the memory.
	longFile               = 64 << 20
	smallBlock, largeBlock = 128 << 10, 256 << 10
	fewBlocks, manyBlocks  = 3, 6 // for the helper
	ownBlocks              = 2    // one to parse and one to read into

	// headroom, before each block, takes what was left unread of the last.
	headroom = BlockSize
	// worthAhead is how much must have been read with no long skip, and how much
	// must be left, for reading ahead to start.
	worthAhead = 2 << 20
)

// A Scout appends to places those in block that the parser is likely to look at.
// A wrong guess costs only time.
type Scout func(block []byte, places []int32) []int32

// A readAhead shares the reading of a file between its parser and a helper, since
// copying the bytes can take longer than parsing them. The parser reads whenever
// it would otherwise wait, so it loses nothing if the helper gets no processor.
//
// Each has blocks of its own, which therefore stay in its processor's cache.
type readAhead struct {
	own, helpers chan *aheadBlock // those that are free
	current      *aheadBlock      // the one being parsed
	scout        Scout            // may be nil
	fetched      byte             // keeps the compiler from dropping the fetching

	from    io.ReaderAt
	mu      sync.Mutex       // keeps pending in the order of the file
	next    int64            // the offset of the first block not yet started on
	pending chan *aheadBlock // read, or being read

	stop   chan struct{} // nil while it is not running
	helper sync.WaitGroup
}

type aheadBlock struct {
	data   []byte
	err    error
	places []int32
	done   chan struct{}
	home   chan *aheadBlock
}

// ReadAhead lets another processor help with the reading, wherever a file is read
// densely, until stop is called. The scout may be nil.
func (in *Input) ReadAhead(scout Scout) (stop func()) {
	// A server must be asked in order, and sends ahead as it is.
	if _, isFile := in.src.At.(*os.File); isFile && !in.src.Frugal {
		in.ahead = &readAhead{scout: scout}
	}
	return func() {
		in.stopAhead()
		in.ahead = nil
	}
}

func (in *Input) isAhead() bool { return in.ahead != nil && in.ahead.stop != nil }

// startAhead starts reading at from, if that is allowed and worth it.
func (in *Input) startAhead(from int64) {
	a := in.ahead
	if a == nil || in.isAhead() || min(from-in.denseFrom, in.src.Size-from) < worthAhead {
		return
	}
	if a.pending == nil {
		blocks, size := fewBlocks, smallBlock
		if in.src.Size >= longFile {
			blocks, size = manyBlocks, largeBlock
		}
		a.own, a.helpers = newBlocks(ownBlocks, size), newBlocks(blocks, size)
		a.pending = make(chan *aheadBlock, ownBlocks+blocks)
	}
	a.from, a.next, a.stop = io.NewSectionReader(in.src.At, 0, in.src.Size), from, make(chan struct{})
	a.helper.Go(a.help)
}

func newBlocks(n, size int) chan *aheadBlock {
	free := make(chan *aheadBlock, n)
	for range n {
		free <- &aheadBlock{data: make([]byte, headroom+size), done: make(chan struct{}, 1), home: free}
	}
	return free
}

// stopAhead leaves the cursor where it is, with nothing read.
func (in *Input) stopAhead() {
	if !in.isAhead() {
		return
	}
	a := in.ahead
	close(a.stop)
	a.helper.Wait()
	for a.stop = nil; len(a.pending) > 0; {
		b := <-a.pending
		<-b.done
		b.home <- b
	}
	in.block, in.start, in.pos, in.filled = nil, in.Offset(), 0, 0
	in.denseFrom = in.start
}

func (a *readAhead) help() {
	for {
		select {
		case b := <-a.helpers:
			if a.read(b); a.scout != nil {
				b.places = a.scout(b.data[headroom:], b.places[:0])
			}
			b.done <- struct{}{}
		case <-a.stop:
			return
		}
	}
}

func (a *readAhead) readOwn() {
	b := <-a.own
	a.read(b)
	b.done <- struct{}{}
}

// read fills b with the first block that has not been started on.
func (a *readAhead) read(b *aheadBlock) {
	body := b.data[headroom:cap(b.data)]
	a.mu.Lock()
	at := a.next
	a.next += int64(len(body))
	a.pending <- b
	a.mu.Unlock()
	n, err := a.from.ReadAt(body, at)
	b.data, b.err = b.data[:headroom+n], err
}

// after returns rest with the next block after it. The one before is then reused.
func (a *readAhead) after(rest []byte) ([]byte, error) {
	if len(a.pending) == 0 {
		a.readOwn() // only the current block can be in use
	}
	b := <-a.pending
	for len(b.done) == 0 && len(a.own) > 0 {
		a.readOwn()
	}
	<-b.done
	// From the helper's cache, these come many times faster together than one by one.
	var fetched byte
	for _, at := range b.places {
		fetched += b.data[headroom+at]
	}
	a.fetched = fetched
	joined := b.data[headroom-len(rest):]
	copy(joined, rest)
	if a.current != nil {
		a.current.home <- a.current
	}
	a.current = b
	return joined, b.err
}
