// Package text reads tables as people and their programs save them.
//
// Input passes through stages that each undo one thing: [Watch] makes it
// cancellable, [Decompress] unpacks it, [Lines] decodes it and cuts it into
// lines, and a [Dialect], found by [Sniff], cuts lines into fields and reads
// the numbers in them. [Open] chains the first three.
//
// Everything streams and nothing is allocated for a row, so lines and fields
// are views of a buffer that the next line overwrites. Numbers are read as
// exact decimals, because sizes and times must not depend on rounding.
package text

import (
	"context"
	"io"
	"io/fs"
)

// Open returns the lines of r, which may be compressed. Progress, if not nil,
// is told how many bytes of r have been read.
func Open(ctx context.Context, r io.Reader, progress func(done int64)) (*Lines, error) {
	plain, _, err := Decompress(Watch(ctx, r, progress))
	if err != nil {
		return nil, err
	}
	return NewLines(plain)
}

// RegularSize returns the size of r if it is a regular file, and otherwise -1.
func RegularSize(r io.Reader) int64 {
	if f, ok := r.(interface{ Stat() (fs.FileInfo, error) }); ok {
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	}
	return -1
}

// Watch returns a reader of r that reports its progress, if asked to, and
// fails once ctx ends, even while r is blocked. A blocked read is then left
// behind, and ends when r yields or is closed.
func Watch(ctx context.Context, r io.Reader, progress func(done int64)) io.Reader {
	return &watched{ctx: ctx, r: r, progress: progress, mayBlock: ctx.Done() != nil && RegularSize(r) < 0}
}

type watched struct {
	ctx      context.Context
	r        io.Reader
	progress func(done int64)
	done     int64
	mayBlock bool
	spare    []byte // an abandoned read must not write to the caller's buffer
}

func (w *watched) Read(p []byte) (n int, err error) {
	if err := w.ctx.Err(); err != nil {
		return 0, err
	}
	if w.mayBlock {
		n, err = w.readAside(p)
	} else {
		n, err = w.r.Read(p)
	}
	w.done += int64(n)
	if w.progress != nil && n > 0 {
		w.progress(w.done)
	}
	return n, err
}

func (w *watched) readAside(p []byte) (int, error) {
	if w.spare == nil {
		w.spare = make([]byte, blockSize)
	}
	var (
		n        int
		err      error
		spare    = w.spare[:min(len(p), len(w.spare))]
		finished = make(chan struct{})
	)
	go func() {
		n, err = w.r.Read(spare)
		close(finished)
	}()
	select {
	case <-finished:
		return copy(p, spare[:n]), err
	case <-w.ctx.Done():
		return 0, w.ctx.Err()
	}
}
