package mpegts

import (
	"bytes"
	"encoding/binary"

	"github.com/vbrtui/vbrtui/internal/media/video/demux"
)

const (
	patPID  = 0x00
	eitPID  = 0x12
	nullPID = 0x1FFF

	patTable = 0x00
	pmtTable = 0x02

	sectionHeader = 8
	crcSize       = 4
)

// A table gathers the sections sent on one PID.
type table struct {
	parse   func(section []byte) error // is given only sound sections, without their CRC
	partial []byte
	open    bool   // partial begins where a section does
	last    []byte // tables are sent over and over, and seldom change
}

func (t *table) add(p packet) error {
	b := p.payload()
	if !p.starts() {
		return t.gather(b)
	}
	if len(b) == 0 || int(b[0]) >= len(b) {
		return nil
	}
	if err := t.gather(b[1 : 1+int(b[0])]); err != nil {
		return err
	}
	t.partial, t.open = t.partial[:0], true
	return t.gather(b[1+int(b[0]):])
}

func (t *table) gather(b []byte) error {
	if !t.open {
		return nil
	}
	t.partial = append(t.partial, b...)
	for len(t.partial) >= 3 {
		if t.partial[0] == 0xFF { // stuffing
			t.open = false
			break
		}
		size := 3 + length(t.partial[1:])
		if size > len(t.partial) {
			break
		}
		section := t.partial[:size]
		if size >= sectionHeader+crcSize && !bytes.Equal(section, t.last) && crc(section) == 0 && section[5]&1 != 0 {
			t.last = append(t.last[:0], section...)
			if err := t.parse(section[:size-crcSize]); err != nil {
				return err
			}
		}
		t.partial = append(t.partial[:0], t.partial[size:]...)
	}
	return nil
}

// crc is CRC-32 with the most significant bit first, which hash/crc32 lacks.
func crc(b []byte) uint32 {
	sum := ^uint32(0)
	for _, c := range b {
		sum ^= uint32(c) << 24
		for range 8 {
			sum = sum<<1 ^ 0x04C11DB7*(sum>>31)
		}
	}
	return sum
}

func length(b []byte) int { return int(binary.BigEndian.Uint16(b) & 0x0FFF) }
func pidAt(b []byte) int  { return int(binary.BigEndian.Uint16(b) & 0x1FFF) }

// parsePAT reads the list of programs.
func (r *reader) parsePAT(section []byte) error {
	if section[0] != patTable {
		return nil
	}
	for b := section[sectionHeader:]; len(b) >= 4; b = b[4:] {
		program, pid := int(binary.BigEndian.Uint16(b)), pidAt(b[2:])
		if program == 0 || pid == nullPID || len(r.programs) == demux.MaxStreams {
			continue
		}
		if _, known := r.programs[program]; !known {
			r.programs[program] = false
		}
		if r.channel(pid) == nil {
			r.open(pid, channel{table: &table{parse: r.parsePMT}})
		}
	}
	return nil
}

// parsePMT reads one program's list of streams.
func (r *reader) parsePMT(section []byte) error {
	if section[0] != pmtTable || len(section) < sectionHeader+4 {
		return nil
	}
	program := int(binary.BigEndian.Uint16(section[3:]))
	if _, listed := r.programs[program]; listed {
		r.programs[program] = true
	}
	b := section[sectionHeader+4:]
	descriptors := b[:min(len(b), length(section[sectionHeader+2:]))]
	bluRay := bytes.Contains(descriptors, []byte("\x05\x04HDMV"))
	for b = b[len(descriptors):]; len(b) >= 5; {
		end := min(len(b), 5+length(b[3:]))
		if pid := pidAt(b[1:]); pid != nullPID {
			c := codecOf(b[0], b[5:end])
			if bluRay && bytes.IndexByte(bluRaySound, b[0]) >= 0 {
				c = audio
			}
			if err := r.declare(pid, c); err != nil {
				return err
			}
		}
		b = b[end:]
	}
	return nil
}

// parseEIT counts the programme guide as a stream, because ffprobe does.
func (r *reader) parseEIT([]byte) error {
	r.pids[eitPID] = 0
	return r.declare(eitPID, codec{kind: demux.Data})
}
