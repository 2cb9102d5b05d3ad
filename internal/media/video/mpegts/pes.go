package mpegts

import (
	"bytes"
	"encoding/binary"

	"github.com/vbrtui/vbrtui/internal/media/video/demux"
	"github.com/vbrtui/vbrtui/internal/media/video/elementary"
)

const (
	pesFixed  = 9 // the part of a PES header that is always there
	unbounded = -1
	clockWrap = 1 << 33
)

// A pesStream is a stream whose PES packets are being unwrapped.
type pesStream struct {
	*demux.Stream
	index    int
	unknown  bool                 // what it carries has yet to be said
	wanted   bool                 // as of the current PES packet
	pictures *elementary.Splitter // one of these is set once that is video or sound
	sound    *elementary.Sound

	header  []byte           // of the current PES packet, which may span transport packets
	pending elementary.Stamp // what the transport packets have said of the next picture
	state   pesState
	left    int   // bytes of the body still to come, or unbounded
	owed    int   // the same, for a stream that is not wanted
	padded  bool  // the last transport packet was
	clock   int64 // the last time read, with its wraps

	counter   int    // of the last transport packet, or -1
	ending    uint64 // its last bytes
	breaks    int    // places where packets are missing
	scrambled bool
}

type pesState int

const (
	between pesState = iota
	inHeader
	inBody
)

func newPESStream(s *demux.Stream, index int) *pesStream {
	return &pesStream{Stream: s, index: index, unknown: true, clock: demux.NoTime, counter: -1}
}

// restart ends what the stream has carried so far, and readies for c.
func (e *pesStream) restart(c codec) (err error) {
	if e.pictures != nil {
		err = e.pictures.Flush(true)
	}
	e.Kind, e.Codec, e.unknown, e.pictures, e.sound = c.kind, c.name, false, nil, nil
	if c.kind == demux.Video {
		e.pictures = elementary.NewSplitter(e.Stream, c.syntax)
	} else {
		e.sound = elementary.NewSound(e.Stream, c.opus)
	}
	e.wanted = e.Wanted()
	return err
}

// isAudioPES also knows the sound that travels as private data, by its sync word.
func isAudioPES(b []byte) bool {
	const private = 0xBD
	if len(b) < pesFixed || !bytes.HasPrefix(b, []byte{0, 0, 1}) {
		return false
	}
	return b[3]&0xE0 == 0xC0 || b[3] == private && elementary.StartsSound(b[min(len(b), headerSize(b)):])
}

func isVideoPES(b []byte) bool {
	return len(b) >= pesFixed && bytes.HasPrefix(b, []byte{0, 0, 1}) && b[3]&0xF0 == 0xE0
}

// headerSize returns the length of the PES header that b starts with, as far as b shows.
func headerSize(b []byte) int {
	if len(b) < pesFixed {
		return pesFixed
	}
	return pesFixed + int(b[8])
}

func (e *pesStream) add(p packet, end int64) error {
	flags := p.flags()
	if flags&discontinuity != 0 {
		e.pending.Spliced, e.counter = true, -1
	}
	if flags&randomAccess != 0 {
		e.pending.Key = true
	}
	b := p.payload()
	if len(b) == 0 || e.repeats(p) {
		return nil
	}
	if p.scrambled() {
		e.scrambled, e.state = true, between
		return nil
	}
	e.padded = p.padded()
	if p.starts() {
		e.header, e.state = e.header[:0], inHeader
	}
	if e.state == inHeader {
		var err error
		if b, err = e.readHeader(b); err != nil {
			return err
		}
	}
	if e.state != inBody {
		return nil
	}
	if e.left != unbounded {
		// Muxers let the length overflow, so only the next header ends the body.
		if e.left -= len(b); e.left < 0 {
			e.left = unbounded
		}
	}
	if e.pictures == nil {
		e.sound.Reached = end
		return e.sound.Write(b)
	}
	err := e.pictures.Write(b)
	e.pictures.Reached = end
	return err
}

// skim takes the packets, after the one that b starts with, that only go on with
// a picture. Most do, and it does for them what add would.
func (e *pesStream) skim(b []byte, stride int) (n int) {
	const syncAndPID, payloadAlone = 0xFF1FFF00, 0x10
	if e.state != inBody || e.pictures == nil || e.counter < 0 {
		return 0
	}
	plain := binary.BigEndian.Uint32(b)&syncAndPID | payloadAlone
	for ; len(b) > 2*stride; b, n = b[stride:], n+1 {
		next := packet(b[stride:])
		if binary.BigEndian.Uint32(next[:]) != plain|uint32(e.counter+n+1)&0x0F || !e.pictures.Skip((*[fullPayload]byte)(next[4:])) {
			break
		}
	}
	if n > 0 {
		e.counter, e.ending, e.padded = (e.counter+n)&0x0F, packet(b).ending(), false
		e.left = max(unbounded, e.left-n*fullPayload)
		e.pictures.Reached += int64(n * stride)
	}
	return n
}

// repeats reports whether p is the last packet sent again, as the standard
// allows, and counts the places where packets are missing.
func (e *pesStream) repeats(p packet) bool {
	counter, ending := p.counter(), p.ending()
	switch {
	case e.counter < 0 || counter == (e.counter+1)&0x0F:
	case counter == e.counter && ending == e.ending:
		return true
	case !p.starts() || !e.ended():
		// After a whole PES packet, it is only the seam between joined files.
		e.breaks++
	}
	e.counter, e.ending = counter, ending
	return false
}

// readHeader takes what it needs of b, and returns the rest.
func (e *pesStream) readHeader(b []byte) ([]byte, error) {
	for len(e.header) < headerSize(e.header) {
		if len(b) == 0 {
			return nil, nil
		}
		n := min(len(b), headerSize(e.header)-len(e.header))
		e.header, b = append(e.header, b[:n]...), b[n:]
	}
	h := e.header
	if !bytes.HasPrefix(h, []byte{0, 0, 1}) || h[6]&0xC0 != 0x80 {
		e.state = between
		return nil, nil
	}
	e.state = inBody
	e.left = max(unbounded, int(binary.BigEndian.Uint16(h[4:]))+6-len(h))
	stamp := e.pending
	stamp.PTS, stamp.DTS = demux.NoTime, demux.NoTime
	if h[7]&0x80 != 0 && len(h) >= pesFixed+5 {
		stamp.PTS = e.timeAt(h[pesFixed:])
		stamp.DTS = stamp.PTS
		if h[7]&0x40 != 0 && len(h) >= pesFixed+10 {
			stamp.DTS = e.timeAt(h[pesFixed+5:])
		}
	}
	if e.pending = (elementary.Stamp{}); e.pictures == nil {
		return b, e.sound.Begin(stamp)
	}
	return b, e.pictures.Begin(stamp)
}

// timeAt reads a 33-bit time, which wraps every 26.5 hours, as the nearest to
// the last one.
func (e *pesStream) timeAt(b []byte) int64 {
	t := int64(b[0]>>1&7)<<30 | int64(binary.BigEndian.Uint16(b[1:])>>1)<<15 | int64(binary.BigEndian.Uint16(b[3:])>>1)
	if e.clock != demux.NoTime {
		t = e.clock + (t-e.clock+clockWrap/2)&(clockWrap-1) - clockWrap/2
	}
	e.clock = t
	return t
}

// ended reports whether the current PES packet shows that it is complete.
func (e *pesStream) ended() bool {
	const endOfFiller = 0x80FFFFFFFFFFFFFF // of H.264 or HEVC, which comes last in a picture
	return e.state != inBody || e.left == 0 || e.left == unbounded && (e.padded || e.ending == endOfFiller)
}
