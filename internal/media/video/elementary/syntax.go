package elementary

import (
	"encoding/binary"
	"math/bits"

	"github.com/vbrtui/vbrtui/internal/media/codec"
)

// A Syntax knows which of a codec's units start a picture. With the zero value
// each PES packet is taken to be one.
type Syntax struct {
	read func(*Splitter, *codeUnit) error
	kind codec.Kind
}

// The syntaxes. MPEG2 also serves MPEG-1.
var (
	H264  = Syntax{h264Unit, codec.H264}
	HEVC  = Syntax{hevcUnit, codec.HEVC}
	MPEG2 = Syntax{read: mpeg2Unit}
	MPEG4 = Syntax{read: mpeg4Unit}
)

const h264SEI, h264SPS, hevcSPS = 6, 7, 33

// isReadWhole reports whether a unit that starts with first is needed to its end.
func isReadWhole(kind codec.Kind, first byte) bool {
	return kind == codec.H264 && (first&0x1F == h264SEI || first&0x1F == h264SPS) || kind == codec.HEVC && first>>1 == hevcSPS
}

// h264Unit follows H.264, 7.4.1.2.3. Each field that is coded on its own is a picture.
func h264Unit(s *Splitter, u *codeUnit) (err error) {
	const slice, partitionA, idr, delimiter = 1, 2, 5, 9
	offset, p := u.offset, &s.picture
	if u.long {
		offset--
	}
	switch kind := u.body[0] & 0x1F; {
	case h264SEI <= kind && kind <= delimiter:
		if err = s.startPicture(offset, u); kind == h264SPS {
			s.noteSequence(u.body)
		} else if kind == h264SEI {
			if p.recovers = p.recovers || codec.Recovers(u.body); s.untimed && p.periods == 0 {
				p.periods = s.headers.Sequence.FieldsShown(u.body)
			}
		}
	case kind == slice || kind == partitionA || kind == idr:
		firstBlock, rest := expGolomb(binary.BigEndian.Uint64(u.body) << 8)
		if !p.coded || firstBlock <= p.slice {
			err = s.startPicture(offset, u)
			sliceType, _ := expGolomb(rest)
			p.kind, p.field = "PBIPI"[sliceType%5], s.headers.FieldOfSlice(u.body)
			// Some muxers flag every picture for random access.
			p.Key = kind == idr || p.recovers || p.Key && p.kind == 'I'
		}
		p.coded, p.slice = true, firstBlock
	}
	return err
}

// noteSequence reads a sequence parameter set, unless it is the last one again.
func (s *Splitter) noteSequence(nal []byte) {
	if string(nal) != s.sequence {
		s.sequence = string(nal)
		s.headers.Note(nal)
	}
}

// expGolomb reads a number from the top of b, and returns the bits after it.
func expGolomb(b uint64) (int, uint64) {
	width := 2*min(bits.LeadingZeros64(b), 24) + 1
	return max(0, int(b>>(64-width)&0x1FFFFFF)-1), b << width
}

// hevcUnit follows H.265, 7.4.2.4.4, except that the third zero of a long start
// code counts with the picture before, as it does for ffprobe 5.
func hevcUnit(s *Splitter, u *codeUnit) (err error) {
	const firstLeading, lastLeading, firstKey, lastKey, vps, delimiter, prefixSEI = 6, 9, 16, 23, 32, 35, 39
	if layer := u.body[0]&1<<5 | u.body[1]>>3; layer != 0 {
		return nil
	}
	switch kind := u.body[0] >> 1 & 0x3F; {
	case vps <= kind && kind <= delimiter || kind == prefixSEI:
		if err = s.startPicture(u.offset, u); kind == hevcSPS {
			s.noteSequence(u.body)
		}
	case kind < vps && u.body[2]&0x80 != 0: // the first slice of a picture
		err = s.startPicture(u.offset, u)
		p := &s.picture
		p.coded, p.field, p.Key = true, s.headers.FieldOfSlice(nil), firstKey <= kind && kind <= lastKey
		if firstLeading <= kind && kind <= lastLeading { // shown before the key frame that it follows
			p.kind = 'B'
		}
	}
	return err
}

// mpeg2Unit makes one picture of two fields.
func mpeg2Unit(s *Splitter, u *codeUnit) error {
	const header, lastSlice, sequence, extension, group = 0x00, 0xAF, 0xB3, 0xB5, 0xB8
	const codingExtension, framePicture = 8, 3
	switch kind := u.body[0]; {
	case kind == sequence || kind == group:
		return s.cut(u.offset)
	case kind == header && s.picture.fields != 1:
		err := s.startPicture(u.offset, u)
		s.picture.kind = "\x00IPBI\x00\x00\x00"[u.body[2]>>3&7]
		s.picture.Key = s.picture.kind == 'I'
		return err
	case kind == extension && u.body[1]>>4 == codingExtension && u.body[3]&3 != framePicture:
		s.picture.fields++
	case kind != header && kind <= lastSlice:
		s.picture.coded = true
	}
	return nil
}

func mpeg4Unit(s *Splitter, u *codeUnit) error {
	const endOfSequence, plane = 0xB1, 0xB6
	switch kind := u.body[0]; {
	case kind == plane:
		err := s.startPicture(u.offset, u)
		s.picture.coded, s.picture.kind = true, "IPBP"[u.body[1]>>6]
		s.picture.Key = s.picture.kind == 'I'
		return err
	case kind < plane && kind != endOfSequence:
		return s.cut(u.offset)
	}
	return nil
}
