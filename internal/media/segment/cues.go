package segment

import (
	"fmt"
	"io"
	"iter"
	"math/bits"

	"github.com/vbrtui/vbrtui/trace/unit"
)

var webmMagic = []byte{0x1A, 0x45, 0xDF, 0xA3}

// The Matroska elements that lead to the clusters.
const (
	idSegment   = 0x18538067
	idInfo      = 0x1549A966
	idTimescale = 0x2AD7B1
	idCues      = 0x1C53BB6B
	idCuePoint  = 0xBB
	idCueTime   = 0xB3
	idPositions = 0xB7
	idPosition  = 0xF1
)

// element reads the header that b starts with. Its length is 0 if there is none.
func element(b []byte) (id uint64, size int64, length int) {
	var fields [2]uint64
	width := 0
	for i := range fields {
		if length >= len(b) {
			return 0, 0, 0
		}
		if width = bits.LeadingZeros8(b[length]) + 1; width > min(8, len(b)-length) {
			return 0, 0, 0
		}
		fields[i], length = bigEndian(b[length:][:width]), length+width
	}
	return fields[0], int64(fields[1] &^ (1 << (7 * width))), length
}

// elements yields the body of each element in b that has the given ID, as far as b holds it.
func elements(b []byte, wanted uint64) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for {
			id, size, length := element(b)
			end := length + int(min(size, int64(len(b)-length)))
			if length == 0 || id == wanted && !yield(b[length:end]) {
				return
			}
			b = b[end:]
		}
	}
}

// find returns the body of the first element at the end of a path, or nil.
func find(b []byte, path ...uint64) []byte {
	if len(path) == 0 {
		return b
	}
	for body := range elements(b, path[0]) {
		return find(body, path[1:]...)
	}
	return nil
}

// readCues cuts a WebM file at each cluster that the Cues at offset at point to.
func readCues(r *io.SectionReader, at int64, limit int) (Index, error) {
	head, err := readRange(r, 0, 4<<10)
	if err != nil {
		return Index{}, err
	}
	// Positions count from the body of the Segment, which follows the EBML header.
	_, size, length := element(head)
	origin := min(size+int64(length), int64(len(head)))
	_, _, length = element(head[origin:])
	origin += int64(length)
	tick := unit.Seconds(1e-3)
	if scale := bigEndian(find(head, idSegment, idInfo, idTimescale)); scale > 0 {
		tick = unit.Seconds(scale) / 1e9
	}

	if head, err = readRange(r, at, at+12); err != nil {
		return Index{}, err
	}
	_, size, length = element(head)
	cues, err := readRange(r, at, at+int64(length)+size)
	if err != nil {
		return Index{}, err
	}
	var x Index
	var before unit.Seconds
	for point := range elements(find(cues, idCues), idCuePoint) {
		offset := origin + int64(bigEndian(find(point, idPositions, idPosition))&(1<<62-1))
		now := unit.Seconds(bigEndian(find(point, idCueTime))) * tick
		if n := len(x.Entries); n > 0 {
			last := &x.Entries[n-1]
			if offset <= last.Offset || n > limit {
				continue
			}
			last.Length, last.Duration = offset-last.Offset, max(now-before, 0)
		} else {
			x.Start = now
		}
		x.Entries, before = append(x.Entries, Entry{Offset: offset}), now
	}
	if len(x.Entries) == 0 {
		return Index{}, fmt.Errorf("there is no index (Cues element) at byte %d", at)
	}
	last, end := &x.Entries[len(x.Entries)-1], r.Size()
	if at > last.Offset {
		end = at
	}
	x.InitLength, last.Length = x.Entries[0].Offset, max(end-last.Offset, 0)
	return x, nil
}
