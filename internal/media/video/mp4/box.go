package mp4

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"github.com/vbrtui/vbrtui/internal/media/video/demux"
)

// errCut means that the file ends inside a box.
var errCut = errors.New("cut off")

// A flaw is damage in a box. What was read before it is sound.
type flaw struct {
	box   box
	cause string
}

func (f flaw) Error() string {
	return fmt.Sprintf("box %s at byte %d: %s", demux.Printable(f.box.kind()), f.box.start, f.cause)
}

// A box is the place of one in the file. The zero value is a box that is absent.
type box struct {
	name             [4]byte
	start, body, end int64
}

func (b box) kind() string        { return string(b.name[:]) }
func (b box) is(kind string) bool { return string(b.name[:]) == kind }
func (b box) present() bool       { return b.end != 0 }
func (b box) size() int64         { return b.end - b.body }

func (b box) flawf(format string, args ...any) error { return flaw{b, fmt.Sprintf(format, args...)} }

const (
	shortHeader = 8
	longHeader  = 16
	toTheEnd    = math.MaxInt64 // the end of a box that takes all that is left
)

// parseHeader reads the header, at the start of h, of the box at offset start.
func parseHeader(h []byte, start int64) (box, error) {
	if len(h) < shortHeader {
		return box{}, errCut
	}
	b := box{name: [4]byte(h[4:]), start: start, body: start + shortHeader}
	size := uint64(binary.BigEndian.Uint32(h))
	switch size {
	case 0:
		b.end = toTheEnd
		return b, nil
	case 1:
		if len(h) < longHeader {
			return box{}, errCut
		}
		size, b.body = binary.BigEndian.Uint64(h[shortHeader:]), start+longHeader
	}
	if size < uint64(b.body-start) || size > uint64(toTheEnd-start) {
		return b, b.flawf("its size of %d bytes is impossible", size)
	}
	b.end = start + int64(size)
	return b, nil
}

func (r *reader) headerAt(at int64) (box, error) {
	r.in.MoveTo(at)
	return parseHeader(r.in.Peek(longHeader), at)
}

// children calls visit for each box in parent, even one that the file ends in.
func (r *reader) children(parent box, visit func(box) error) error {
	// QuickTime may end a list with four zero bytes.
	for at := parent.body; parent.end-at >= shortHeader; {
		b, err := r.headerAt(at)
		if err != nil {
			return err
		}
		if b.end == toTheEnd {
			b.end = max(b.body, parent.end)
		}
		if b.end > parent.end {
			return b.flawf("it is larger than the %s that holds it", demux.Printable(parent.kind()))
		}
		if err := visit(b); err != nil {
			return err
		}
		at = b.end
	}
	return nil
}

// fields is the start of a box's body, read from the front. Past the end it
// yields zeros, and is then short.
type fields struct {
	rest  []byte
	short bool
}

// fields returns the start of b's body, which lasts until the next read.
func (r *reader) fields(b box) fields {
	const most = 1024
	r.in.MoveTo(b.body)
	return fields{rest: r.in.Take(int(min(b.size(), most)))}
}

// take reads a big-endian number of width bytes, or skips a longer stretch.
func (f *fields) take(width int) (n uint64) {
	if width > len(f.rest) {
		f.rest, f.short = nil, true
		return 0
	}
	for _, c := range f.rest[:width] {
		n = n<<8 | uint64(c)
	}
	f.rest = f.rest[width:]
	return n
}

// word reads a 32-bit number.
func (f *fields) word() uint32 {
	if len(f.rest) < 4 {
		f.rest, f.short = nil, true
		return 0
	}
	n := binary.BigEndian.Uint32(f.rest)
	f.rest = f.rest[4:]
	return n
}

// version reads a full box's first word, and returns the width of its times.
func (f *fields) version() (timeWidth int, flags uint32) {
	word := f.word()
	if word>>24 == 0 {
		return 4, word
	}
	return 8, word & 0xFFFFFF
}

// name reads a four-character code.
func (f *fields) name() string {
	return string(binary.BigEndian.AppendUint32(nil, f.word()))
}

// check returns an error if b was too short for the fields that were read.
func (r *reader) check(b box, f fields) error {
	switch {
	case !f.short:
		return nil
	case b.end > r.src.Size:
		return errCut
	}
	return b.flawf("it is too short")
}

// within calls visit for each box of one kind in parent.
func (r *reader) within(parent box, kind string, visit func(box) error) error {
	return r.children(parent, func(b box) error {
		if !b.is(kind) {
			return nil
		}
		return visit(b)
	})
}
