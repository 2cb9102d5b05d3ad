package codec

import (
	"bytes"
	"encoding/binary"
)

// A role is what a NAL unit is for.
type role int

const (
	roleOther role = iota
	roleSlice
	roleFiller
	roleSEI
	roleDelimiter
	roleVPS
	roleSPS
	rolePPS
	roleCount
)

var (
	h264Roles = [32]role{
		1: roleSlice, 2: roleSlice, 3: roleSlice, 4: roleSlice, 5: roleSlice,
		6: roleSEI, 7: roleSPS, 8: rolePPS, 9: roleDelimiter, 12: roleFiller,
	}
	hevcRoles = [64]role{32: roleVPS, 33: roleSPS, 34: rolePPS, 35: roleDelimiter, 38: roleFiller, 39: roleSEI}
)

func (k Kind) role(nal []byte) role {
	if k == H264 {
		return h264Roles[nal[0]&31]
	}
	switch kind := hevcType(nal); {
	case kind < 32:
		return roleSlice
	case len(nal) < 2 || nal[0]&1 != 0 || nal[1]>>3 != 0: // the headers of a further layer
		return roleOther
	default:
		return hevcRoles[kind]
	}
}

func hevcType(nal []byte) byte { return nal[0] >> 1 & 63 }

// startsHEVCSequence reports whether nal is a slice of a random access picture.
func startsHEVCSequence(nal []byte) bool { return hevcType(nal) >= 16 && hevcType(nal) <= 23 }

// payload appends to into what follows a unit's header, less the bytes that
// keep it from looking like a start code.
func (k Kind) payload(into, nal []byte) []byte {
	header := 1
	if k == HEVC {
		header = 2
	}
	for rest := nal[min(header, len(nal)):]; ; {
		before, after, found := bytes.Cut(rest, []byte{0, 0, 3})
		if into = append(into, before...); !found {
			return into
		}
		into, rest = append(into, 0, 0), after
	}
}

var startCode = []byte{0, 0, 1}

// appendUnit leaves out trailing zeros: they belong to the next start code, but
// a muxer may have kept them.
func appendUnit(units [][]byte, nal []byte) [][]byte {
	if nal = bytes.TrimRight(nal, "\x00"); len(nal) == 0 {
		return units
	}
	return append(units, nal)
}

// splitAnnexB appends the units that follow start codes, and returns with them
// how many bytes belong to none.
func splitAnnexB(units [][]byte, data []byte) (_ [][]byte, stray int) {
	before, rest, found := cutAtStartCode(data)
	stray = len(bytes.TrimRight(before, "\x00"))
	for found {
		before, rest, found = cutAtStartCode(rest)
		units = appendUnit(units, before)
	}
	return units, stray
}

// cutAtStartCode looks for the code's last byte, which is the rarest.
func cutAtStartCode(data []byte) (before, after []byte, found bool) {
	for at := 0; ; at++ {
		n := bytes.IndexByte(data[at:], 1)
		if n < 0 {
			return data, nil, false
		}
		if at += n; bytes.HasSuffix(data[:at+1], startCode) {
			return data[:at-2], data[at+1:], true
		}
	}
}

// splitPrefixed appends up to most units that follow lengths of the given
// width, and returns with them what is left.
func splitPrefixed(units [][]byte, data []byte, width, most int) (_ [][]byte, rest []byte) {
	for ; most > 0 && len(data) >= width; most-- {
		var size uint64
		for _, b := range data[:width] {
			size = size<<8 | uint64(b)
		}
		if size > uint64(len(data)-width) {
			break
		}
		units, data = appendUnit(units, data[width:][:size]), data[width:][size:]
	}
	return units, data
}

// splitRecord returns the units in an avcC or hvcC record, and the width of the
// lengths in the frames that it describes: 0 where they have start codes.
func (k Kind) splitRecord(record []byte) (units [][]byte, width int) {
	const avcHead, hevcHead, arrayHead = 6, 23, 3
	switch {
	case bytes.HasPrefix(record, startCode) || bytes.HasPrefix(record, []byte{0, 0, 0, 1}):
		units, _ = splitAnnexB(nil, record)
		return units, 0
	case k == H264 && len(record) >= avcHead:
		units, rest := splitPrefixed(nil, record[avcHead:], 2, int(record[avcHead-1]&31))
		if len(rest) > 0 {
			units, _ = splitPrefixed(units, rest[1:], 2, int(rest[0]))
		}
		return units, int(record[avcHead-2]&3) + 1
	case k == HEVC && len(record) >= hevcHead:
		rest := record[hevcHead:]
		for arrays := record[hevcHead-1]; arrays > 0 && len(rest) >= arrayHead; arrays-- {
			units, rest = splitPrefixed(units, rest[arrayHead:], 2, int(binary.BigEndian.Uint16(rest[1:])))
		}
		return units, int(record[hevcHead-2]&3) + 1
	}
	return nil, 0
}
