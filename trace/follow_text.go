package trace

import (
	"bytes"
	"context"
	"errors"
	"io"
	"iter"
	"math"

	"github.com/vbrtui/vbrtui/internal/text"
)

// A textFollower reads a trace or a log that is still being written.
//
// The ordinary reader runs as a coroutine, and is suspended where the file ends,
// so each line is parsed once. A file that ends while the reader is still looking
// ahead, usually below 256 KiB, is read to its end and then again from its start.
type textFollower struct {
	file io.ReaderAt
	opts Options

	ctx    context.Context // of the call in progress
	resume func() (*Trace, error, bool)
	stop   func()
}

func followText(file io.ReaderAt, opts Options) *textFollower {
	return &textFollower{file: file, opts: opts}
}

// more returns the whole trace so far. After an error it may be called again.
func (f *textFollower) more(ctx context.Context) (*Trace, error) {
	for f.ctx = ctx; ; f.resume = nil {
		if f.resume == nil {
			f.resume, f.stop = iter.Pull2(f.read)
		}
		if t, err, ok := f.resume(); ok {
			return t, err
		}
	}
}

func (f *textFollower) close() {
	if f.stop != nil {
		f.stop()
	}
}

// read yields a trace, or an error, each time that it reaches the end of the file.
func (f *textFollower) read(yield func(*Trace, error) bool) {
	var snapshot func() (*Trace, error)
	closed := false
	growing := &growingText{file: f.file}
	growing.wait = func() bool {
		closed = closed || snapshot != nil && !yield(snapshot())
		return snapshot != nil && !closed
	}
	stopped := func() error { return f.ctx.Err() }
	plain, compression, err := text.Decompress(io.NewSectionReader(f.file, 0, math.MaxInt64))
	var t *Trace
	if err == nil {
		var r io.Reader = plain
		if compression == "" {
			r = growing
		}
		t, err = readLines(stoppable{stopped, r}, f.opts, func(s func() (*Trace, error)) { snapshot = s })
	}
	if !closed {
		yield(t, err)
	}
}

// growingText reads a file up to the end of its last whole line.
type growingText struct {
	file   io.ReaderAt
	offset int64
	wait   func() bool // reports whether there may be more
}

func (g *growingText) Read(p []byte) (int, error) {
	for {
		n, err := g.file.ReadAt(p, g.offset)
		if errors.Is(err, io.EOF) {
			// UTF-16 has no line ends of one byte, and JSON may have none at all.
			if end := bytes.LastIndexAny(p[:n], "\r\n") + 1; (end > 0 || g.offset > 0) && bytes.IndexByte(p[:n], 0) < 0 {
				n = end
			}
			err = nil
		}
		if g.offset += int64(n); n > 0 || err != nil {
			return n, err
		}
		if !g.wait() {
			return 0, io.EOF
		}
	}
}
