package demux

import (
	"bytes"
	"io"
	"slices"

	"github.com/vbrtui/vbrtui/internal/media/codec"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A coding is what is read from the payloads of H.264 or HEVC.
type coding struct {
	headers codec.Headers
	open    codec.Field // the last picture, if it waits for its other half
	paired  bool        // some picture has had it

	meter   *codec.Meter // nil unless inspecting
	encoded []unit.Bits  // of each picture
	frameOf []int        // the frame that each is part of, once fields are paired
	blank   int          // how many are nothing but zeros
}

// SetCodec says that the packets from now on are of the given kind, or of some
// other if that is 0. The record is the body of their avcC or hvcC, or nil.
func (s *Stream) SetCodec(kind codec.Kind, record []byte) {
	if kind == 0 || s.file.listing {
		s.coding = nil
		return
	}
	if s.coding == nil || s.coding.headers.Kind != kind {
		s.coding = &coding{headers: codec.Headers{Kind: kind}}
		if s.file.inspect && s.count == 0 {
			s.coding.meter = codec.NewMeter(kind)
		}
	}
	if record == nil {
		return
	}
	if s.coding.headers.Configure(record); s.coding.meter != nil {
		s.coding.meter.Configure(record)
	}
}

// Inspected reports whether s needs the whole of each payload.
func (s *Stream) Inspected() bool { return s.coding != nil && s.coding.meter != nil }

// Needs returns how much of the next packet, which has so many bytes, is needed
// as its payload. For a plain load of progressive video that is none.
func (s *Stream) Needs(size int64) int64 {
	const toFirstSlice, aFew = 4 << 10, 4
	if s.coding == nil {
		return 0
	}
	switch h := &s.coding.headers; {
	case s.coding.meter != nil:
		return size
	case h.Sequence.Width == 0 && s.count == 0, // it may be among the pictures
		h.Sequence.Fields && h.Kind == codec.H264 && (!s.file.frugal || s.count < aFew):
		return min(size, toFirstSlice)
	}
	return 0
}

func (c *coding) add(p *Packet) half {
	if c.meter != nil {
		c.encoded = append(c.encoded, unit.Bits(c.meter.Count(p.Payload))*unit.Byte)
		if len(p.Payload) > 0 && len(bytes.TrimLeft(p.Payload, "\x00")) == 0 {
			c.blank++
		}
	}
	field, first := p.Field, c.open
	switch {
	case field.Known():
	case p.Payload == nil:
		field = c.headers.FieldOfSlice(nil)
	default:
		field = c.headers.FieldOfPicture(p.Payload)
	}
	switch c.open = field; {
	case !field.Known():
		return unseen
	case !field.IsField():
		return wholeFrame
	case field.Completes(first):
		c.open, c.paired = codec.Field{}, true
		return secondField
	}
	return firstField
}

func (c *coding) fork() *coding {
	if c == nil {
		return nil
	}
	fork := *c
	if c.meter != nil {
		fork.meter, fork.encoded = c.meter.Clone(), slices.Clone(c.encoded)
	}
	return &fork
}

// Inspect is for a reader that finds the payloads only after it has added the
// packets. They must come in order and with nothing else, or it does nothing.
func (s *Stream) Inspect(kind codec.Kind, record []byte, payloads io.Reader) {
	c := &coding{headers: codec.Headers{Kind: kind}, meter: codec.NewMeter(kind)}
	c.headers.Configure(record)
	c.meter.Configure(record)
	var payload bytes.Buffer
	halves := make([]half, s.count)
	for k, p := range s.packets() {
		payload.Reset()
		if _, err := io.CopyN(&payload, payloads, int64(p.Size)); err != nil {
			return
		}
		halves[k] = c.add(&Packet{Payload: payload.Bytes()})
	}
	if more, _ := io.CopyN(io.Discard, payloads, 1); more > 0 {
		return
	}
	for k, p := range s.packets() {
		p.half = halves[k]
	}
	s.coding = c
}

// encoded returns the encoder's sizes, if s has them for all its frames.
func (s *Stream) encoded() ([]unit.Bits, codec.Facts) {
	if !s.Inspected() {
		return nil, codec.Facts{}
	}
	c := s.coding
	if c.blank > 0 {
		s.file.Flawf("there are only zeros in %s, as in an unfinished download", notation.Plural(c.blank, "frame"))
	}
	switch {
	case len(c.frameOf) == len(c.encoded):
		sizes := make([]unit.Bits, s.count)
		for k, size := range c.encoded {
			sizes[c.frameOf[k]] += size
		}
		return sizes, c.meter.Facts().Paired(c.frameOf)
	case c.frameOf == nil && len(c.encoded) == s.count:
		return c.encoded, c.meter.Facts()
	}
	return nil, codec.Facts{}
}
