package mpegts

import (
	"bytes"
	"math/bits"

	"github.com/vbrtui/vbrtui/internal/media/video/demux"
)

const (
	packetSize = 188
	syncByte   = 0x47

	m2tsStride = 192 // with an arrival time before each packet
	fecStride  = 204 // with error correction after each

	// syncRun is how many packets in a row show that a sync byte is no accident.
	syncRun = 5
)

// Recognise reports whether head holds transport packets. They need not start
// at once: a recording may begin anywhere.
func Recognise(head []byte) bool {
	if len(head) >= 2*packetSize && (strideAt(head) != 0 || strideAt(head[m2tsStride-packetSize:]) == m2tsStride) {
		return true
	}
	at, _ := findSync(head, len(head)-syncRun*fecStride)
	return at >= 0
}

// strideAt returns the distance between the packets that b starts with, or 0.
func strideAt(b []byte) int {
	for _, stride := range [...]int{packetSize, m2tsStride, fecStride} {
		run, at := 0, 0
		// A packet has a payload, an adaptation field or both, which rules out
		// a stretch that is all sync bytes.
		for run < syncRun && at+3 < len(b) && b[at] == syncByte && b[at+3]&0x30 != 0 {
			run, at = run+1, at+stride
		}
		if run == syncRun || run > 0 && at+3 >= len(b) {
			return stride
		}
	}
	return 0
}

// findSync returns where packets start in b, before limit, or else -1.
func findSync(b []byte, limit int) (at, stride int) {
	for ; at < limit; at++ {
		next := bytes.IndexByte(b[at:limit], syncByte)
		if next < 0 {
			break
		}
		at += next
		if stride = strideAt(b[at:]); stride != 0 {
			return at, stride
		}
	}
	return -1, 0
}

// A framer cuts its input into packets, and finds them again after damage.
type framer struct {
	in     *demux.Input
	stride int

	gaps     int   // how often sync was lost
	firstGap int64 // the offset of the first time
	cut      bool  // the input ends inside a packet
	resume   int64 // where to go on if the input grows
	inSync   bool  // a packet should start there
}

// readOn is [framer.each] for whatever has not been read yet.
func (f *framer) readOn(use func(packet, int64) error) error {
	if f.resume > 0 && (!f.in.MoveTo(f.resume) || len(f.in.Peek(1)) == 0) {
		return f.in.Err()
	}
	defer f.in.ReadAhead()()
	if f.inSync && f.in.Peek(1)[0] == syncByte {
		if err := f.whileInSync(use); err != nil {
			return err
		}
	}
	return f.each(use)
}

// each calls use for every packet, with the offset of its end, until it fails.
func (f *framer) each(use func(packet, int64) error) error {
	for len(f.in.Peek(1)) > 0 && f.seekSync() {
		if err := f.whileInSync(use); err != nil {
			return err
		}
	}
	return f.in.Err()
}

func (f *framer) seekSync() bool {
	const window = syncRun * fecStride
	for {
		b := f.in.Peek(2 * window)
		limit, ending := len(b)-window, len(b) < 2*window
		if ending {
			limit = len(b) - packetSize + 1
		}
		if at, stride := findSync(b, limit); at >= 0 {
			f.in.Take(at)
			f.stride = stride
			return true
		}
		if ending {
			f.resume, f.inSync = f.in.Offset()+int64(max(0, limit)), false
			f.in.Take(len(b))
			return false
		}
		f.in.Take(limit)
	}
}

func (f *framer) whileInSync(use func(packet, int64) error) error {
	for {
		b := f.in.Peek(f.stride + 1)
		start := f.in.Offset()
		if len(b) <= f.stride {
			f.resume, f.inSync = start, true
			f.in.Take(len(b))
			if f.cut = len(b) != packetSize && len(b) != fecStride; len(b) < packetSize {
				return nil
			}
			f.resume += int64(f.stride)
			return use(packet(b), start+packetSize)
		}
		at := 0
		for ; at+f.stride < len(b); at += f.stride {
			if err := use(packet(b[at:]), start+int64(at+packetSize)); err != nil {
				return err
			}
			if b[at+f.stride] != syncByte {
				if f.gaps++; f.gaps == 1 {
					f.firstGap = start + int64(at+f.stride)
				}
				// If bytes were dropped, the next packet starts inside this one.
				f.in.Take(at + 1)
				return nil
			}
		}
		f.in.Take(at)
	}
}

// A packet is the 188 bytes from a sync byte.
type packet = *packetBytes

type packetBytes [packetSize]byte

func (p *packetBytes) pid() int         { return int(p[1]&0x1F)<<8 | int(p[2]) }
func (p *packetBytes) starts() bool     { return p[1]&0x40 != 0 }
func (p *packetBytes) scrambled() bool  { return p[3]&0x80 != 0 }
func (p *packetBytes) hasField() bool   { return p[3]&0x20 != 0 }
func (p *packetBytes) hasPayload() bool { return p[3]&0x10 != 0 }
func (p *packetBytes) counter() int     { return int(p[3] & 0x0F) }

// Flags of the adaptation field.
const (
	discontinuity = 0x80
	randomAccess  = 0x40
	clockFlags    = 0x18 // each announces six bytes of clock reference
)

func (p *packetBytes) flags() byte {
	if !p.hasField() || p[4] == 0 {
		return 0
	}
	return p[5]
}

func (p *packetBytes) payload() []byte {
	switch {
	case !p.hasPayload():
		return nil
	case p.hasField():
		return p[min(5+int(p[4]), packetSize):]
	}
	return p[4:]
}

// padded reports whether the packet had room to spare, as the last of a PES
// packet nearly always does and the others do not.
func (p *packetBytes) padded() bool {
	flags := p.flags()
	return p.hasField() && (flags == 0 || int(p[4]) > 1+6*bits.OnesCount8(flags&clockFlags))
}
