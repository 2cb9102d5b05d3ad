package mpegts

import (
	"bytes"
	"encoding/binary"

	"github.com/vbrtui/vbrtui/internal/media/video/demux"
	"github.com/vbrtui/vbrtui/internal/notation"
)

const (
	pesFixed  = 9 // the part of a PES header that is always there
	unbounded = -1
	clockWrap = 1 << 33
)

// An elementary is a stream whose PES packets are being unwrapped.
type elementary struct {
	*demux.Stream
	file     *demux.File
	pictures splitter

	header  []byte       // of the current PES packet, which may span transport packets
	pending demux.Packet // what the transport packets have said of the next picture
	state   pesState
	left    int   // bytes of the body still to come, or unbounded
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

func newElementary(file *demux.File, s *demux.Stream) *elementary {
	return &elementary{Stream: s, file: file, pictures: splitter{add: s.Add}, clock: demux.NoTime, counter: -1}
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

func (e *elementary) add(p packet) error {
	flags := p.flags()
	if flags&discontinuity != 0 {
		e.pending.Spliced, e.counter = true, -1
	}
	if flags&randomAccess != 0 {
		e.pending.Type = 'I'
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
		b = e.readHeader(b)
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
	return e.pictures.write(b)
}

// repeats reports whether p is the last packet sent again, as the standard
// allows, and counts the places where packets are missing.
func (e *elementary) repeats(p packet) bool {
	counter, ending := p.counter(), binary.LittleEndian.Uint64(p[packetSize-8:])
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
func (e *elementary) readHeader(b []byte) []byte {
	for len(e.header) < headerSize(e.header) {
		if len(b) == 0 {
			return nil
		}
		n := min(len(b), headerSize(e.header)-len(e.header))
		e.header, b = append(e.header, b[:n]...), b[n:]
	}
	h := e.header
	if !bytes.HasPrefix(h, []byte{0, 0, 1}) || h[6]&0xC0 != 0x80 {
		e.state = between
		return nil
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
	e.pending = demux.Packet{}
	e.pictures.begin(stamp)
	return b
}

// timeAt reads a 33-bit time, which wraps every 26.5 hours, as the nearest to
// the last one.
func (e *elementary) timeAt(b []byte) int64 {
	t := int64(b[0]>>1&7)<<30 | int64(binary.BigEndian.Uint16(b[1:])>>1)<<15 | int64(binary.BigEndian.Uint16(b[3:])>>1)
	if e.clock != demux.NoTime {
		t = e.clock + (t-e.clock+clockWrap/2)&(clockWrap-1) - clockWrap/2
	}
	e.clock = t
	return t
}

// ended reports whether the current PES packet shows that it is complete.
func (e *elementary) ended() bool {
	return e.state != inBody || e.left == 0 || e.left == unbounded && e.padded
}

// finish adds the last picture if it is whole, and reports what was wrong.
func (e *elementary) finish(cut bool, size int64) error {
	if !e.Wanted() {
		return nil
	}
	whole := e.ended()
	switch {
	case whole:
	case cut || e.left > 0:
		e.file.CutOff(size)
	default:
		// One whole picture in 184 fills its last packet exactly.
		whole = true
		e.file.Warnf("the file may be cut off: nothing marks the end of its last frame, which is kept")
	}
	if e.scrambled {
		e.file.Damagedf("stream %s is scrambled, and scrambled frames cannot be read", e.Stream)
	}
	if e.breaks > 0 {
		e.file.Warnf("packets are missing at %s; frames there are too small or missing", notation.Plural(e.breaks, "place"))
	}
	return e.pictures.flush(whole)
}
