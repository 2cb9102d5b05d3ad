package matroska

import (
	"bytes"
	"encoding/binary"
	"math/bits"
)

// plainBlock finds the body of the simple block that b starts with, if that is
// all in b and names its track in one byte. Otherwise end is 0.
func plainBlock(b []byte) (body, end int) {
	const widestSize = 4
	if len(b) < 1+widestSize || b[0] != idSimpleBlock {
		return 0, 0
	}
	word := binary.BigEndian.Uint32(b[1:])
	width := bits.LeadingZeros32(word) + 1
	if width > widestSize {
		return 0, 0
	}
	unknown := 1<<(7*width&31) - 1
	size := int(word>>((32-8*width)&31)) & unknown
	if body = 1 + width; size <= afterTrack || size == unknown || size > len(b)-body || b[body] < 0x80 {
		return 0, 0
	}
	return body, body + size
}

// skim takes the blocks at the cursor that end by limit and need no more than
// their headers. Nearly all do, and it does for them what [reader.element] would.
func (r *reader) skim(limit int64) (took bool, err error) {
	b, start, at := r.in.Peek(1), r.in.Offset(), 0
	b = b[:min(int64(len(b)), limit-start)]
	for err == nil {
		body, end := plainBlock(b[at:])
		if end == 0 {
			break
		}
		h := (*[1 + afterTrack]byte)(b[at+body:])
		if t := r.track(uint64(h[0] & 0x7F)); t != nil && t.Wanted() {
			size := int64(end - body - len(h))
			if h[3]&lacingBits != 0 || t.deflated || t.Needs(size) > 0 {
				break
			}
			r.frames = append(r.frames[:0], blockFrame{size: size, end: start + int64(at+end)})
			err = r.add(r.blockOf(t, h[1:]))
		}
		at += end
	}
	r.in.Take(at)
	return at > 0, err
}

// scout is a [demux.Scout]. It follows each run of blocks that it can find.
func scout(b []byte, places []int32) []int32 {
	for at := 0; ; at++ {
		n := bytes.IndexByte(b[at:], idSimpleBlock)
		if n < 0 {
			return places
		}
		at += n
		// A block is believed if another follows it.
		for _, end := plainBlock(b[at:]); end > 0 && at+end < len(b) && b[at+end] == idSimpleBlock; _, end = plainBlock(b[at:]) {
			at += end
			places = append(places, int32(at))
		}
	}
}
