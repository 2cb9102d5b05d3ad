package matroska

import (
	"fmt"
	"io"

	"github.com/vbrtui/vbrtui/internal/media/video/demux"
)

const (
	idBlock          = 0xA1
	idReferenceBlock = 0xFB
)

// A block's flags.
const (
	keyFrame   = 0x80
	lacingBits = 0x06
	xiphLacing = 0x02
	evenLacing = 0x04
	ebmlLacing = 0x06
)

// A block is one or more frames of a wanted track. Their sizes are in reader.frames.
type block struct {
	track *track // nil for a track that is not wanted
	time  int64
	key   bool
}

func (r *reader) simpleBlock(e element) error {
	b, err := r.block(e)
	if err != nil {
		return err
	}
	return r.add(b)
}

// blockGroup reads a block that is a key frame unless it refers to another.
func (r *reader) blockGroup(group element) error {
	var b block
	key := true
	err := r.children(group, func(e element) (err error) {
		switch e.id {
		case idBlock:
			b, err = r.block(e)
		case idReferenceBlock:
			key = false
		}
		return err
	})
	if err != nil {
		return err
	}
	b.key = key
	return r.add(b)
}

// block reads e to its end, so that a block that is cut off is never added.
func (r *reader) block(e element) (block, error) {
	const widestNumber, afterNumber = 8, 3
	left := e.end - r.in.Offset()
	h := r.in.Peek(widestNumber + afterNumber)
	number, width := vint(h)
	if width <= 0 || min(left, int64(len(h))) < int64(width+afterNumber) {
		return block{}, r.broken(e, "a block has no header")
	}
	t := r.tracks[number]
	if t == nil || !t.Wanted() {
		return block{}, r.skip(e)
	}
	b := block{track: t, time: r.clusterTime, key: h[width+2]&keyFrame != 0}
	if b.time != demux.NoTime {
		b.time += int64(int16(bigEndian(h[width : width+2])))
	}
	lacing := h[width+2] & lacingBits
	r.in.Take(width + afterNumber)
	if !r.readSizes(e, lacing) {
		return block{}, r.broken(e, "a block's frames do not fit in it")
	}
	if t.deflated && !r.inflate() {
		return block{}, r.broken(e, "a frame cannot be decompressed")
	}
	return b, r.skip(e)
}

// broken skips e and says what was wrong with it, unless that it is cut off.
func (r *reader) broken(e element, cause string) error {
	if err := r.skip(e); err != nil {
		return err
	}
	return flaw{e.start, cause}
}

// readSizes fills r.frames, and reports whether the sizes agree with the block's.
func (r *reader) readSizes(e element, lacing byte) bool {
	r.frames = r.frames[:0]
	var others, sum int64 // frames before the last, which has what is left
	if lacing != 0 {
		others = int64(bigEndian(r.head(e, 1)))
	}
	for range others {
		var size int64
		switch lacing {
		case xiphLacing:
			size = r.xiphSize(e)
		case ebmlLacing:
			size = r.ebmlSize(e)
		case evenLacing:
			size = (e.end - r.in.Offset()) / (others + 1)
		}
		if size < 0 || size > e.end {
			return false
		}
		r.frames, sum = append(r.frames, size), min(sum+size, e.end)
	}
	last := e.end - r.in.Offset() - sum
	r.frames = append(r.frames, last)
	return last >= 0 && (lacing != evenLacing || last == r.frames[0])
}

// xiphSize reads a sum of bytes that ends at the first below 255, or returns -1.
func (r *reader) xiphSize(e element) (size int64) {
	for {
		b := r.head(e, 1)
		if len(b) == 0 {
			return -1
		}
		if size += int64(b[0]); b[0] < 255 {
			return size
		}
	}
}

// ebmlSize reads the first size, or a later one's difference from the size
// before. It returns -1 if there is none.
func (r *reader) ebmlSize(e element) int64 {
	value, width := vint(r.in.Peek(8))
	if width <= 0 || len(r.head(e, width)) < width {
		return -1
	}
	if len(r.frames) == 0 {
		return int64(value)
	}
	bias := int64(1)<<(7*width-1) - 1
	return r.frames[len(r.frames)-1] + int64(value) - bias
}

// inflate replaces the sizes in r.frames with what they decompress to.
func (r *reader) inflate() bool {
	for i, stored := range r.frames {
		end := r.in.Offset() + stored
		size, err := r.inflater.size(io.LimitReader(r.in, stored))
		if err != nil || !r.in.MoveTo(end) {
			return false
		}
		r.frames[i] = size
	}
	return true
}

func (r *reader) add(b block) error {
	if b.track == nil {
		return nil
	}
	for i, size := range r.frames {
		if size += b.track.stripped; size < 0 || size > demux.MaxFrameSize {
			return fmt.Errorf("byte %d: a frame is larger than the limit of %d bytes", r.in.Offset(), int64(demux.MaxFrameSize))
		}
		p := demux.Packet{Size: uint32(size), DTS: demux.NoTime, PTS: b.time}
		// Only the first frame of a lace has a time and a flag of its own.
		if i == 0 && b.key {
			p.Type = 'I'
		}
		if i > 0 && b.time != demux.NoTime {
			p.PTS += (int64(i)*b.track.duration + r.scale/2) / r.scale
		}
		if err := b.track.Add(p); err != nil {
			return err
		}
	}
	return nil
}
