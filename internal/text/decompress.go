package text

import (
	"bufio"
	"errors"
	"fmt"
	"io"
)

const blockSize = 64 << 10

// Tables shrink some tens of times. Data that swells far more is refused as
// soon as it passes freeExpansion, long before it could reach maxExpansion.
const (
	freeExpansion = 256 << 20
	maxRatio      = 200
	maxExpansion  = 64 << 30
)

// Decompress returns the bytes that r holds, and the name of the compression
// that it undid, if any. The result can peek 64 KiB ahead.
func Decompress(r io.Reader) (plain *bufio.Reader, compression string, err error) {
	packed := &counted{r: r}
	buffered := bufio.NewReaderSize(packed, blockSize)
	head, err := buffered.Peek(10)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, "", err
	}
	compression, open := compressionOf(head)
	if open == nil {
		return buffered, "", nil
	}
	e := &expanded{name: compression, packed: packed}
	if e.r, err = open(buffered); err != nil {
		return nil, "", e.explain(err)
	}
	return bufio.NewReaderSize(e, blockSize), compression, nil
}

// counted keeps its first error, so that a terminal is not asked for a second
// end of file and a failed read is not blamed on the compression.
type counted struct {
	r   io.Reader
	n   int64
	err error
}

func (c *counted) Read(p []byte) (n int, err error) {
	if c.err == nil {
		n, c.err = c.r.Read(p)
		c.n += int64(n)
	}
	return n, c.err
}

type expanded struct {
	name   string
	r      io.Reader
	packed *counted
	n      int64
}

func (e *expanded) Read(p []byte) (int, error) {
	n, err := e.r.Read(p)
	e.n += int64(n)
	switch {
	case e.n > maxExpansion:
		return 0, fmt.Errorf("the %s data expands past the limit of %d GiB", e.name, maxExpansion>>30)
	case e.n > freeExpansion && e.n/maxRatio > e.packed.n:
		return 0, fmt.Errorf("the %s data expands past the limit of %d times its size: unpack it first", e.name, maxRatio)
	case err == nil || errors.Is(err, io.EOF):
		return n, err
	}
	return n, e.explain(err)
}

func (e *expanded) explain(err error) error {
	switch {
	case e.packed.err != nil && !errors.Is(e.packed.err, io.EOF):
		return e.packed.err
	case needsLargerWindow(err):
		return fmt.Errorf("the %s data needs a window above the limit of %d MiB: unpack it first", e.name, maxWindow>>20)
	case errors.Is(err, errFilter):
		return fmt.Errorf("the %s data has %w: unpack it first", e.name, err)
	case errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("the %s data is cut off (%w)", e.name, io.ErrUnexpectedEOF)
	}
	return fmt.Errorf("the %s data is damaged (%w)", e.name, err)
}
