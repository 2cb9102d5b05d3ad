package mpegts

import (
	"bytes"
	"encoding/binary"
	"slices"

	"github.com/vbrtui/vbrtui/internal/testing/cliptest"
)

const (
	videoPID = 0x100
	noStamp  = -1
)

// A muxer writes transport packets.
type muxer struct {
	packets  [][]byte
	counters [1 << 13]byte
}

func (m *muxer) bytes() []byte { return slices.Concat(m.packets...) }

// send splits b over packets, padding the last.
func (m *muxer) send(pid int, b []byte) *muxer {
	start := byte(0x40)
	for part := range slices.Chunk(b, 184) {
		p := []byte{syncByte, start | byte(pid>>8), byte(pid), 0x10 | m.counters[pid]&0x0F}
		if spare := 184 - len(part); spare > 0 {
			p[3] |= 0x20
			p = append(p, append([]byte{byte(spare - 1), 0}, bytes.Repeat([]byte{0xFF}, spare)...)[:spare]...)
		}
		m.packets, start = append(m.packets, append(p, part...)), 0
		m.counters[pid]++
	}
	return m
}

func (m *muxer) section(pid int, table, id byte, body []byte) *muxer {
	size := len(body) + 9
	s := append([]byte{table, 0xB0 | byte(size>>8), byte(size), 0, id, 0xC1, 0, 0}, body...)
	return m.send(pid, append([]byte{0}, binary.BigEndian.AppendUint32(s, crc(s))...))
}

// tables sends a program for each stream type, on PIDs from videoPID. Each PMT
// is long enough to need two packets.
func (m *muxer) tables(streamTypes ...byte) *muxer {
	var pat []byte
	for i := range streamTypes {
		pat = append(pat, 0, byte(i+1), 0xF0, byte(i))
	}
	m.section(patPID, patTable, 1, pat)
	for i, streamType := range streamTypes {
		m.section(0x1000+i, pmtTable, byte(i+1), slices.Concat(
			[]byte{0xE1, 0, 0xF0, 202, 0x80, 200}, cliptest.Payload(200), []byte{streamType, 0xE1, byte(i), 0xF0, 0}))
	}
	return m
}

func (m *muxer) pes(pid int, time int64, body ...[]byte) *muxer {
	header := []byte{0, 0, 1, 0xE0, 0, 0, 0x80, 0, 0}
	if time != noStamp {
		header[7], header[8] = 0x80, 5
		header = append(header, 0x21|byte(time>>30&7)<<1, byte(time>>22), byte(time>>14)|1, byte(time>>7), byte(time<<1)|1)
	}
	return m.send(pid, append(header, slices.Concat(body...)...))
}

// pictures sends each as a PES packet, 3600 ticks apart.
func (m *muxer) pictures(from int64, pictures ...[]byte) *muxer {
	for i, p := range pictures {
		m.pes(videoPID, from+3600*int64(i), p)
	}
	return m
}

// program returns a muxer that has sent the tables for some streams.
func program(streamTypes ...byte) *muxer { return new(muxer).tables(streamTypes...) }

// coded returns size bytes that open with a start code and then head.
func coded(size int, head ...byte) []byte {
	return slices.Concat([]byte{0, 0, 1}, head, cliptest.Payload(size-3-len(head)))
}

// avc returns an H.264 picture of two slices.
func avc(kind byte, size int) []byte {
	slice := map[byte][]byte{'I': {0x65, 0x88}, 'P': {0x41, 0x98}, 'B': {0x01, 0x9C}}[kind]
	return slices.Concat([]byte{0}, coded(5, 0x09, 0xF0), coded(size-16, slice...), coded(10, slice[0], 0x30))
}

// field returns 30 bytes of an MPEG-2 picture with the given coding type and structure.
func field(codingType, structure byte) []byte {
	return slices.Concat(coded(8, 0x00, 0, codingType<<3), coded(8, 0xB5, 0x8F, 0xFF, 0xF0|structure), coded(7, 0x01), coded(7, 0x02))
}

// spaced returns packets with bytes before and after each.
func spaced(packets [][]byte, before, after int) []byte {
	var b []byte
	for _, p := range packets {
		b = append(b, slices.Concat(make([]byte, before), p, make([]byte, after))...)
	}
	return b
}
