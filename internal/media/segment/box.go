package segment

import (
	"encoding/binary"
	"errors"
	"io"
	"math"
)

// A box is the place of one at the top of an MP4 file.
type box struct {
	kind             string
	start, body, end int64 // end may be past that of the file
}

// boxAt reads a box's header. It returns io.EOF where no box starts.
func boxAt(r *io.SectionReader, at int64) (box, error) {
	var header [longHeader]byte
	n, err := r.ReadAt(header[:], at)
	if err != nil && !errors.Is(err, io.EOF) {
		return box{}, err
	}
	b := box{kind: string(header[4:8]), start: at, body: at + 8}
	size := uint64(binary.BigEndian.Uint32(header[:]))
	switch size {
	case 0:
		size = uint64(r.Size() - at)
	case 1:
		size, b.body = binary.BigEndian.Uint64(header[8:]), at+longHeader
	}
	if int64(n) < b.body-at || size < uint64(b.body-at) || size > uint64(math.MaxInt64-at) || !isName(b.kind) {
		return box{}, io.EOF
	}
	b.end = at + int64(size)
	return b, nil
}

const longHeader = 16

// Filler returns the header of a box that passes over size bytes, or nil if they are too few.
func Filler(size int64) []byte {
	if size < longHeader {
		return nil
	}
	return binary.BigEndian.AppendUint64([]byte("\x00\x00\x00\x01free"), uint64(size))
}

func isName(kind string) bool {
	for _, c := range []byte(kind) {
		if c < ' ' || c > '~' {
			return false
		}
	}
	return true
}

// maxHeader bounds what is read into memory to find samples or segments.
const maxHeader = 64 << 20

// readRange returns the bytes from one offset to another, or to the end of r.
func readRange(r *io.SectionReader, from, to int64) ([]byte, error) {
	size := max(min(to, r.Size())-from, 0)
	if size > maxHeader {
		return nil, errors.New("its index is larger than the limit of 64 MiB")
	}
	data := make([]byte, size)
	_, err := io.ReadFull(io.NewSectionReader(r, from, size), data)
	return data, err
}

// bigEndian reads a number of up to eight bytes.
func bigEndian(b []byte) (n uint64) {
	for _, c := range b {
		n = n<<8 | uint64(c)
	}
	return n
}
