// Package codec reads what an H.264 or HEVC stream says of its own rate and
// buffer, and counts its bytes as its encoder did. It decodes no picture.
//
// A container changes a frame's size: it trades start codes for lengths, adds
// delimiters and repeats headers. A [Meter] gives one count whatever the
// container, so that one encode gets one verdict.
package codec

import (
	"errors"

	"github.com/vbrtui/vbrtui/trace/unit"
)

// Kind is a codec that this package reads.
type Kind int

// The kinds.
const (
	H264 Kind = iota + 1
	HEVC
)

// Limits are a rate and a buffer that a stream keeps to. The zero value is none.
type Limits struct {
	Rate   unit.Rate
	Buffer unit.Bits
}

// A Level is what a stream's profile and level allow it.
type Level struct {
	Name   string // "High profile, level 3.1"
	Limits        // none for a level that has none, or is not known
}

// A Sequence is what a sequence parameter set says.
type Sequence struct {
	Width, Height int
	FrameRate     unit.FrameRate // zero where it states none
	Fields        bool           // pictures may be fields

	FrameNumBits   int  // H.264: the width of a slice's frame_num
	SeparatePlanes bool // H.264: a slice names its colour plane
	Reorders       bool // HEVC: pictures may be shown out of decode order

	level           Level
	hrd             hrd
	statesStructure bool // H.264: a picture's timing says which fields it shows
}

var errSequence = errors.New("the sequence parameter set is damaged")

// ReadSequence reads a sequence parameter set, given as a whole NAL unit.
// Damage after the picture's size loses only the frame rate and the limits.
func ReadSequence(k Kind, nal []byte) (Sequence, error) {
	r := &bitReader{data: k.payload(nil, nal)}
	if k == H264 {
		return readH264Sequence(r)
	}
	return readHEVCSequence(r)
}
