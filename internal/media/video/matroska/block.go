package matroska

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"

	"github.com/vbrtui/vbrtui/internal/media/video/demux"
)

const (
	idBlock          = 0xA1
	idReferenceBlock = 0xFB
	idBlockDuration  = 0x9B
	idAdditions      = 0x75A1
	idMore           = 0xA6
	idAdditional     = 0xA5
)

// A block's flags.
const (
	keyFrame   = 0x80
	lacingBits = 0x06
	xiphLacing = 0x02
	evenLacing = 0x04
	ebmlLacing = 0x06
)

// afterTrack is the rest of a block's header: its time and its flags.
const afterTrack = 3

// A block is one or more frames of a wanted track. They are in reader.frames.
type block struct {
	track  *track // nil for a track that is not wanted
	time   int64
	key    bool
	length int64 // in ticks; 0 if not stated
	added  int64 // bytes beside the block, such as an alpha plane
}

type blockFrame struct {
	size, end int64 // end is the offset after it
	kept      int   // how much of it is in reader.payloads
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
	var length, added int64
	key := true
	err := r.children(group, func(e element) (err error) {
		switch e.id {
		case idBlock:
			b, err = r.block(e)
		case idReferenceBlock:
			key = false
		case idBlockDuration:
			length = r.number(e)
		case idAdditions:
			added = r.additions(e)
		}
		return err
	})
	if err != nil {
		return err
	}
	b.key, b.length, b.added = key, length, added
	return r.add(b)
}

// additions returns the size of the data that goes with a block to its decoder.
func (r *reader) additions(list element) (size int64) {
	// Damage here leaves the block itself sound.
	_ = r.children(list, func(more element) error {
		if more.id != idMore {
			return nil
		}
		return r.children(more, func(e element) error {
			if e.id == idAdditional {
				size += e.end - r.in.Offset()
			}
			return nil
		})
	})
	return size
}

// block reads e to its end, so that a block that is cut off is never added.
func (r *reader) block(e element) (block, error) {
	const widestNumber = 8
	left := e.end - r.in.Offset()
	h := r.in.Peek(widestNumber + afterTrack)
	number, width := vint(h)
	if width <= 0 || min(left, int64(len(h))) < int64(width+afterTrack) {
		return block{}, r.broken(e, "a block has no header")
	}
	t := r.track(number)
	if t == nil || !t.Wanted() {
		return block{}, r.skip(e)
	}
	b, lacing := r.blockOf(t, h[width:]), h[width+2]&lacingBits
	r.in.Take(width + afterTrack)
	if !r.readSizes(e, lacing) {
		return block{}, r.broken(e, "a block's frames do not fit in it")
	}
	if !r.readFrames(t) {
		return block{}, r.broken(e, "a frame cannot be decompressed")
	}
	return b, r.skip(e)
}

// blockOf reads the header that follows the number of t.
func (r *reader) blockOf(t *track, h []byte) block {
	b := block{track: t, time: r.clusterTime, key: h[2]&keyFrame != 0}
	if b.time != demux.NoTime {
		b.time += int64(int16(binary.BigEndian.Uint16(h)))
	}
	return b
}

// broken skips e and says what was wrong with it, unless that it is cut off.
func (r *reader) broken(e element, cause string) error {
	if err := r.skip(e); err != nil {
		return err
	}
	return flaw{e.start, cause}
}

// readFrames keeps what t needs of each frame, as a player restores it, and
// gives each the size that it decompresses to.
func (r *reader) readFrames(t *track) bool {
	r.payloads = r.payloads[:0]
	end := r.in.Offset()
	for i := range r.frames {
		f, before := &r.frames[i], len(r.payloads)
		stored, need := f.size, t.Needs(f.size)
		if end += stored; need > 0 {
			r.payloads = append(r.payloads, t.prefix...)
		}
		if f.end = end; need == 0 && !t.deflated {
			continue
		}
		r.in.MoveTo(end - stored)
		if t.deflated {
			kept, into := bytes.NewBuffer(r.payloads), io.Discard
			if need > 0 {
				into = kept
			}
			var err error
			if f.size, err = r.inflater.inflate(into, io.LimitReader(r.in, stored)); err != nil {
				return false
			}
			r.payloads = kept.Bytes()
		} else {
			r.payloads = r.in.Gather(r.payloads, need)
		}
		f.kept = len(r.payloads) - before
	}
	return true
}

func (r *reader) add(b block) error {
	t, payloads := b.track, r.payloads
	if t == nil {
		return nil
	}
	for i, f := range r.frames {
		size := f.size + t.stripped
		if i == 0 {
			size += b.added
		}
		if size < 0 || size > demux.MaxFrameSize {
			return fmt.Errorf("byte %d: a frame is larger than the limit of %d bytes", r.in.Offset(), int64(demux.MaxFrameSize))
		}
		// Only the first frame of a lace has a time and a flag of its own.
		p := demux.Packet{DTS: demux.NoTime, PTS: b.time, End: f.end, Size: uint32(size), Key: b.key && (i == 0 || t.Kind == demux.Audio)}
		switch {
		case len(r.frames) == 1:
			p.Duration = b.length
		case i == 0 || b.time == demux.NoTime:
		case t.duration == 0 && t.Kind == demux.Audio:
			p.PTS = demux.NoTime
		default:
			p.PTS += r.ticks(int64(i) * t.duration)
		}
		if f.kept > 0 {
			p.Payload, payloads = payloads[:f.kept], payloads[f.kept:]
		}
		if p.PTS >= t.latest {
			t.latest, t.latestLength = p.PTS, p.Duration
		}
		if err := t.Add(&p); err != nil {
			return err
		}
	}
	return nil
}
