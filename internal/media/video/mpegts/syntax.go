package mpegts

import (
	"encoding/binary"
	"math/bits"
)

// A codeUnit is a start code (00 00 01) and the first bytes after it.
type codeUnit struct {
	offset int64
	long   bool // a third zero comes before
	body   [lookahead]byte
}

// A syntax knows which of a codec's units start a picture.
type syntax func(*splitter, codeUnit) error

// startPicture ends the picture before, if there is one, at offset.
func (s *splitter) startPicture(offset int64, u codeUnit) error {
	err := s.cut(offset)
	s.claim(u.offset)
	return err
}

// h264Unit follows H.264, 7.4.1.2.3. Each field of an interlaced frame that is
// coded as two is a picture, as it is for ffprobe.
func h264Unit(s *splitter, u codeUnit) error {
	const slice, partitionA, idr, sei, delimiter = 1, 2, 5, 6, 9
	offset := u.offset
	if u.long {
		offset--
	}
	switch kind := u.body[0] & 0x1F; {
	case sei <= kind && kind <= delimiter:
		return s.startPicture(offset, u)
	case kind == slice || kind == partitionA || kind == idr:
		firstBlock, rest := expGolomb(binary.BigEndian.Uint64(u.body[:]) << 8)
		if !s.picture.coded || firstBlock <= s.picture.slice {
			if err := s.startPicture(offset, u); err != nil {
				return err
			}
			sliceType, _ := expGolomb(rest)
			s.picture.Type = "PBIPI"[sliceType%5]
		}
		s.picture.coded, s.picture.slice = true, firstBlock
	}
	return nil
}

// expGolomb reads a number from the top of b, and returns the bits after it.
func expGolomb(b uint64) (int, uint64) {
	width := 2*min(bits.LeadingZeros64(b), 24) + 1
	return max(0, int(b>>(64-width)&0x1FFFFFF)-1), b << width
}

// hevcUnit follows H.265, 7.4.2.4.4, except that the third zero of a long start
// code counts with the picture before, as it does for ffprobe 5.
func hevcUnit(s *splitter, u codeUnit) error {
	const firstKey, lastKey, vps, delimiter, prefixSEI = 16, 23, 32, 35, 39
	if layer := u.body[0]&1<<5 | u.body[1]>>3; layer != 0 {
		return nil
	}
	switch kind := u.body[0] >> 1 & 0x3F; {
	case vps <= kind && kind <= delimiter || kind == prefixSEI:
		return s.startPicture(u.offset, u)
	case kind < vps && u.body[2]&0x80 != 0: // the first slice of a picture
		err := s.startPicture(u.offset, u)
		s.picture.coded = true
		if firstKey <= kind && kind <= lastKey {
			s.picture.Type = 'I'
		}
		return err
	}
	return nil
}

// mpeg2Unit also serves MPEG-1. Two field pictures make one frame.
func mpeg2Unit(s *splitter, u codeUnit) error {
	const header, lastSlice, sequence, extension, group = 0x00, 0xAF, 0xB3, 0xB5, 0xB8
	const codingExtension, framePicture = 8, 3
	switch kind := u.body[0]; {
	case kind == sequence || kind == group:
		return s.cut(u.offset)
	case kind == header && s.picture.fields != 1:
		err := s.startPicture(u.offset, u)
		s.picture.Type = "\x00IPBI\x00\x00\x00"[u.body[2]>>3&7]
		return err
	case kind == extension && u.body[1]>>4 == codingExtension && u.body[3]&3 != framePicture:
		s.picture.fields++
	case kind != header && kind <= lastSlice:
		s.picture.coded = true
	}
	return nil
}

func mpeg4Unit(s *splitter, u codeUnit) error {
	const endOfSequence, plane = 0xB1, 0xB6
	switch kind := u.body[0]; {
	case kind == plane:
		err := s.startPicture(u.offset, u)
		s.picture.coded, s.picture.Type = true, "IPBP"[u.body[1]>>6]
		return err
	case kind < plane && kind != endOfSequence:
		return s.cut(u.offset)
	}
	return nil
}
