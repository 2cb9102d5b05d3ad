package mpegts

import (
	"bytes"
	"encoding/binary"
	"math/bits"
)

const (
	packetSize  = 188
	fullPayload = packetSize - 4
	syncByte    = 0x47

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

// A packet is the 188 bytes from a sync byte.
type packet = *packetBytes

type packetBytes [packetSize]byte

func (p *packetBytes) pid() int         { return int(p[1]&0x1F)<<8 | int(p[2]) }
func (p *packetBytes) starts() bool     { return p[1]&0x40 != 0 }
func (p *packetBytes) scrambled() bool  { return p[3]&0x80 != 0 }
func (p *packetBytes) hasField() bool   { return p[3]&0x20 != 0 }
func (p *packetBytes) hasPayload() bool { return p[3]&0x10 != 0 }
func (p *packetBytes) counter() int     { return int(p[3] & 0x0F) }

// ending returns the last bytes, by which a packet that is sent twice is known.
func (p *packetBytes) ending() uint64 { return binary.LittleEndian.Uint64(p[packetSize-8:]) }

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
