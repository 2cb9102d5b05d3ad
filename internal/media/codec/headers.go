package codec

import "math"

// A Field says what part of a frame a picture is. The zero value is not known.
type Field struct {
	parity parity
	frame  uint16 // H.264's frame_num, which the fields of a frame share
}

type parity byte

const (
	whole parity = iota + 1
	top
	bottom
	either // HEVC's slices do not say
)

// Known reports whether the picture's headers could be read.
func (f Field) Known() bool { return f.parity != 0 }

// IsField reports whether the picture is half a frame.
func (f Field) IsField() bool { return f.parity > whole }

// Completes reports whether f is the other half of first.
func (f Field) Completes(first Field) bool {
	return f.IsField() && first.IsField() && f.frame == first.frame && (f.parity != first.parity || f.parity == either)
}

// Headers follows a stream's sequence parameter sets, to tell fields from
// frames. Unlike a [Meter] it needs only the start of a picture.
type Headers struct {
	Kind     Kind
	Sequence Sequence // the latest; its Width is 0 until there is one
	width    int      // of the length before each unit; 0 for start codes
}

// Configure takes the body of an avcC or hvcC record.
func (h *Headers) Configure(record []byte) {
	var units [][]byte
	units, h.width = h.Kind.splitRecord(record)
	for _, nal := range units {
		h.Note(nal)
	}
}

// Note reads nal if it is a sequence parameter set.
func (h *Headers) Note(nal []byte) {
	if h.Kind.role(nal) != roleSPS {
		return
	}
	if s, err := ReadSequence(h.Kind, nal); err == nil {
		h.Sequence = s
	}
}

// FieldOfSlice reads the first bytes of a picture's first slice. Only
// interlaced H.264 needs any.
func (h *Headers) FieldOfSlice(nal []byte) Field {
	switch s := &h.Sequence; {
	case s.Width == 0:
		return Field{}
	case !s.Fields:
		return Field{parity: whole}
	case h.Kind == HEVC:
		return Field{parity: either}
	}
	const longest = 16
	var buffer [longest]byte
	r := bitReader{data: H264.payload(buffer[:0], nal[:min(len(nal), longest)])}
	r.skipGolombs(3) // the first macroblock, the slice's type and its parameter set
	if h.Sequence.SeparatePlanes {
		r.skip(2)
	}
	f := Field{parity: whole, frame: uint16(r.bits(h.Sequence.FrameNumBits))}
	if r.flag() {
		f.parity = top + parity(r.bits(1))
	}
	if r.bad {
		return Field{}
	}
	return f
}

// FieldOfPicture reads the start of a picture, as far as its first slice.
func (h *Headers) FieldOfPicture(start []byte) Field {
	var units [][]byte
	if h.width == 0 {
		units, _ = splitAnnexB(nil, start)
	} else if len(start) > 0 {
		var cutShort []byte
		units, cutShort = splitPrefixed(nil, start, h.width, math.MaxInt)
		units = appendUnit(units, cutShort[min(len(cutShort), h.width):])
	}
	for _, nal := range units {
		if h.Kind.role(nal) == roleSlice {
			return h.FieldOfSlice(nal)
		}
		h.Note(nal)
	}
	return h.FieldOfSlice(nil)
}

// Recovers reports whether an SEI unit of H.264 holds a recovery point, which
// says that playback can start at its picture.
func Recovers(sei []byte) bool {
	const recoveryPoint = 6
	var buffer [64]byte
	for kind := range messages(H264.payload(buffer[:0], sei)) {
		if kind == recoveryPoint {
			return true
		}
	}
	return false
}

// Guess names the codec of a bare stream that starts with head, or returns 0.
func Guess(head []byte) Kind {
	units, stray := splitAnnexB(nil, head)
	if stray > 0 {
		return 0
	}
	kinds := [...]Headers{{Kind: H264}, {Kind: HEVC}}
	for _, nal := range units {
		if nal[0]&0x80 != 0 { // as in the start codes of MPEG-2 and its kin
			return 0
		}
		for i := range kinds {
			if kinds[i].Note(nal); kinds[i].Sequence.Width > 0 {
				return kinds[i].Kind
			}
		}
	}
	return 0
}
