package matroska

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"strings"
)

// errCut means that the input ended inside an element.
var errCut = errors.New("cut off")

// A flaw is damage at a place in the file, after which reading can go on.
type flaw struct {
	offset int64
	cause  string
}

func (f flaw) Error() string { return fmt.Sprintf("byte %d: %s", f.offset, f.cause) }

// noEnd is the end of an element whose size a live muxer could not know.
const noEnd = math.MaxInt64

// An element is the header of an EBML element.
type element struct {
	id         uint32
	start, end int64 // offsets of its header and of what follows it
}

// vint reads a variable-length integer. Its width is 0 if b is too short, and
// -1 if b starts no such integer.
func vint(b []byte) (value uint64, width int) {
	if len(b) == 0 {
		return 0, 0
	}
	if b[0] == 0 {
		return 0, -1
	}
	width = bits.LeadingZeros8(b[0]) + 1
	if len(b) < width {
		return 0, 0
	}
	return bigEndian(b[:width]) &^ (1 << (7 * width)), width
}

func bigEndian(b []byte) (n uint64) {
	for _, c := range b {
		n = n<<8 | uint64(c)
	}
	return n
}

// next reads the header of an element that must end by limit.
func (r *reader) next(limit int64) (element, error) {
	const widestID, widestSize = 4, 8
	e := element{start: r.in.Offset()}
	b := r.in.Peek(widestID + widestSize)
	_, idWidth := vint(b)
	size, sizeWidth := vint(b[max(0, idWidth):])
	switch {
	case idWidth < 0 || idWidth > widestID || sizeWidth < 0:
		r.in.Take(1) // or the search for a cluster could stop here again
		return e, flaw{e.start, "no element starts here"}
	case sizeWidth == 0:
		r.in.Take(len(b))
		return e, errCut
	}
	e.id = uint32(bigEndian(b[:idWidth]))
	r.in.Take(idWidth + sizeWidth)
	e.end = r.in.Offset() + int64(size)
	if size == 1<<(7*sizeWidth)-1 {
		if e.end = noEnd; e.id == idSegment || e.id == idCluster {
			return e, nil
		}
		return e, flaw{e.start, fmt.Sprintf("element %X has no size", e.id)}
	}
	if e.end > limit {
		return e, flaw{e.start, fmt.Sprintf("element %X is larger than the one that holds it", e.id)}
	}
	return e, nil
}

// skip moves to the end of e.
func (r *reader) skip(e element) error {
	if !r.in.MoveTo(e.end) {
		return errCut
	}
	return nil
}

// children calls visit for each element in parent. It need not read to the end.
func (r *reader) children(parent element, visit func(element) error) error {
	for r.in.Offset() < parent.end {
		e, err := r.next(parent.end)
		if err == nil && e.end == noEnd {
			err = flaw{e.start, "a cluster starts inside another element"}
		}
		if err == nil {
			err = visit(e)
		}
		if err == nil {
			err = r.skip(e)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// head returns up to n bytes of what is left of e, and moves past them.
func (r *reader) head(e element, n int) []byte {
	return r.in.Take(int(min(int64(n), e.end-r.in.Offset())))
}

// number reads an unsigned integer, which is capped so that sums cannot overflow.
func (r *reader) number(e element) int64 {
	return int64(min(bigEndian(r.head(e, 8)), 1<<62))
}

func (r *reader) text(e element) string {
	const longest = 1024
	return strings.TrimRight(string(r.head(e, longest)), "\x00")
}
