package elementary

import (
	"bytes"
	"encoding/binary"

	"github.com/vbrtui/vbrtui/internal/media/codec"
)

const (
	// lookahead is how much of a unit any syntax may read.
	lookahead = 8
	// longestHeader is how much is kept of a unit that is read to its end.
	longestHeader = 4 << 10
)

// A codeUnit is a start code (00 00 01) and the first bytes after it.
type codeUnit struct {
	offset int64
	long   bool // a third zero comes before
	body   []byte
}

// gather takes what it needs of b, and reports whether it needs no more.
func (u *codeUnit) gather(b []byte, kind codec.Kind) bool {
	if len(u.body) == 0 && len(b) > 0 {
		u.body, b = append(u.body, b[0]), b[1:]
	}
	need := lookahead
	if len(u.body) > 0 && isReadWhole(kind, u.body[0]) {
		need = longestHeader
	}
	u.body = append(u.body, b[:min(len(b), need-len(u.body))]...)
	return len(u.body) == need
}

// zerosAtEnd counts, up to 3, the zeros that b ends in, given those before it.
func zerosAtEnd(b []byte, before int) int {
	for n := range min(len(b), 3) {
		if b[len(b)-1-n] != 0 {
			return n
		}
	}
	return min(3, before+len(b))
}

// endOfStartCode returns the place in b of the first start code's last byte, or
// len(b), given how many zeros come before b.
func endOfStartCode(b []byte, zeros int) int {
	const group = 32
	switch {
	case zeros >= 2 && b[0] == 1:
		return 0
	case zeros >= 1 && len(b) > 1 && b[0] == 0 && b[1] == 1:
		return 1
	case len(b) < group:
		return search(b, 0, len(b))
	}
	for from := 0; from < len(b); from += group {
		at := min(from, len(b)-group)
		if g := (*[group]byte)(b[at:]); (hints(g[:])|hints(g[8:])|hints(g[16:])|hints(g[24:]))&hintBits != 0 {
			if found := search(b, at, min(at+group+1, len(b))); found < len(b) {
				return found
			}
		}
	}
	return len(b)
}

const hintBits = 0x8000800080008000

// hints sets the top bit of each of four pairs of bytes that is 00 00 or 00 01,
// and of a few others. Wherever a start code lies, one pair in it is either.
func hints(b []byte) uint64 {
	return binary.LittleEndian.Uint64(b)&0x7EFF7EFF7EFF7EFF - 0x0001000100010001
}

// Skip is a quicker [Splitter.Write] for the whole payload of a transport
// packet. It takes b only if there is surely nothing in it to look at.
func (s *Splitter) Skip(b *[184]byte) bool {
	found := hints(b[0:]) | hints(b[8:]) | hints(b[16:]) | hints(b[24:]) | hints(b[32:]) | hints(b[40:]) |
		hints(b[48:]) | hints(b[56:]) | hints(b[64:]) | hints(b[72:]) | hints(b[80:]) | hints(b[88:]) |
		hints(b[96:]) | hints(b[104:]) | hints(b[112:]) | hints(b[120:]) | hints(b[128:]) | hints(b[136:]) |
		hints(b[144:]) | hints(b[152:]) | hints(b[160:]) | hints(b[168:]) | hints(b[176:])
	if found&hintBits != 0 || b[len(b)-1] == 0 || s.zeros > 0 || s.reading || s.stream.Inspected() {
		return false
	}
	s.offset += int64(len(b))
	return true
}

// search looks for a start code that ends from from up to to.
func search(b []byte, from, to int) int {
	for at := max(from, 2); at < to; at++ {
		n := bytes.IndexByte(b[at:to], 1)
		if n < 0 {
			break
		}
		if at += n; b[at-1] == 0 && b[at-2] == 0 {
			return at
		}
	}
	return len(b)
}
