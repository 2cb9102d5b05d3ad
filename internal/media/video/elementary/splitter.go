// Package elementary cuts a stream that has no framing of its own into pictures
// or frames of sound, as a transport stream's reader must. It also reads bare
// H.264 and HEVC.
package elementary

import (
	"fmt"
	"slices"

	"github.com/vbrtui/vbrtui/internal/media/codec"
	"github.com/vbrtui/vbrtui/internal/media/video/demux"
)

// A Splitter cuts video into pictures by its start codes. It cannot go by PES
// packets: one may hold several pictures, or part of one.
type Splitter struct {
	Reached int64 // how far into the file the bytes before the next write came from

	stream   *demux.Stream
	syntax   Syntax
	headers  codec.Headers
	sequence string // the last sequence parameter set
	untimed  bool   // times are counted here, in fields
	clock    int64  // how many so far

	offset  int64 // how many bytes have been written
	zeros   int   // how many of the last were 0, up to 3
	unit    codeUnit
	reading bool    // unit has yet to be looked at
	stamps  []stamp // PES headers that no picture has claimed or passed

	start   int64  // the offset of the current picture
	held    []byte // the bytes from there on, if the stream is inspected
	picture picture
}

// A Stamp is what a PES header says of the first picture that starts after it.
type Stamp struct {
	DTS, PTS     int64
	Key, Spliced bool
}

type stamp struct {
	offset int64
	Stamp
}

// A picture is what is known of the one being read.
type picture struct {
	Stamp
	kind     byte
	field    codec.Field
	stamped  bool
	coded    bool // some of its coded data has been seen, so a header would start the next
	recovers bool // H.264: it has a recovery point
	slice    int  // H.264: where its last slice starts
	periods  int  // H.264: for how many fields it is shown, if it says
	fields   int  // MPEG-2: how many field pictures it has had
}

// NewSplitter returns a splitter that adds pictures to s.
func NewSplitter(s *demux.Stream, syntax Syntax) *Splitter {
	s.SetCodec(syntax.kind, nil)
	return &Splitter{stream: s, syntax: syntax, headers: codec.Headers{Kind: syntax.kind}}
}

// Fork returns a copy that adds to the same stream of a forked file.
func (s *Splitter) Fork(stream *demux.Stream) *Splitter {
	fork := *s
	fork.stream, fork.stamps, fork.held = stream, slices.Clone(s.stamps), slices.Clone(s.held)
	return &fork
}

// Begin marks the start of a PES packet.
func (s *Splitter) Begin(st Stamp) error {
	if s.syntax.read == nil {
		// One that has no time continues the picture before.
		if st.PTS == demux.NoTime && s.picture.coded {
			return nil
		}
		err := s.cut(s.offset)
		s.picture = picture{Stamp: st, stamped: true, coded: true}
		return err
	}
	// Of the stamps behind the next start code, only the last can still be claimed.
	earliest := s.offset - 2
	if s.reading {
		earliest = s.unit.offset
	}
	if n := s.stampsUpTo(earliest); n > 1 {
		s.stamps = slices.Delete(s.stamps, 0, n-1)
	}
	if n := len(s.stamps); n > 0 && s.stamps[n-1].offset == s.offset {
		s.stamps = s.stamps[:n-1] // that packet was empty
	}
	s.stamps = append(s.stamps, stamp{s.offset, st})
	return nil
}

// Write takes the next bytes of the stream.
func (s *Splitter) Write(b []byte) error {
	if s.stream.Inspected() {
		s.held = append(s.held, b...)
	}
	if s.syntax.read == nil {
		s.offset += int64(len(b))
		return nil
	}
	for len(b) > 0 {
		n := endOfStartCode(b, s.zeros)
		if s.reading && (s.unit.gather(b[:n], s.syntax.kind) || n < len(b)) {
			if err := s.readUnit(); err != nil {
				return err
			}
		}
		s.zeros, s.offset = zerosAtEnd(b[:n], s.zeros), s.offset+int64(n)
		if n == len(b) {
			break
		}
		s.unit.offset, s.unit.long, s.unit.body = s.offset-2, s.zeros > 2, s.unit.body[:0]
		s.reading, s.zeros, s.offset, b = true, 0, s.offset+1, b[n+1:]
	}
	return nil
}

func (s *Splitter) readUnit() error {
	s.reading = false
	for len(s.unit.body) < lookahead {
		s.unit.body = append(s.unit.body, 0xFF)
	}
	return s.syntax.read(s, &s.unit)
}

// Flush ends the stream, with its last picture only if that is whole.
func (s *Splitter) Flush(whole bool) error {
	if s.reading {
		s.unit.body = slices.Clone(s.unit.body) // a fork shares it
		if err := s.readUnit(); err != nil {
			return err
		}
	}
	if !whole {
		return nil
	}
	return s.cut(s.offset)
}

// cut ends the current picture at offset, unless it has no coded data yet.
func (s *Splitter) cut(offset int64) error {
	c, size := &s.picture, offset-s.start
	if !c.coded || size <= 0 {
		return nil
	}
	if size > demux.MaxFrameSize {
		return fmt.Errorf("a frame is larger than the limit of %d bytes", int64(demux.MaxFrameSize))
	}
	p := demux.Packet{
		DTS: c.DTS, PTS: c.PTS, End: s.Reached, Size: uint32(size),
		Type: c.kind, Key: c.Key, Spliced: c.Spliced, Field: c.field,
	}
	if !c.stamped {
		p.DTS, p.PTS = demux.NoTime, demux.NoTime
	}
	if s.untimed {
		s.time(&p, offset)
	}
	if s.stream.Inspected() {
		p.Payload = s.held[:size]
	}
	err := s.stream.Add(&p)
	s.held = s.held[:copy(s.held, s.held[len(p.Payload):])]
	s.start, s.picture = offset, picture{}
	return err
}

// startPicture ends the picture before, if there is one, at offset. The new one
// gets the times of the PES packet that u starts in, unless another has had them.
func (s *Splitter) startPicture(offset int64, u *codeUnit) error {
	err := s.cut(offset)
	if p := &s.picture; !p.stamped {
		p.stamped, p.Stamp = true, Stamp{DTS: demux.NoTime, PTS: demux.NoTime}
		if n := s.stampsUpTo(u.offset); n > 0 {
			p.Stamp = s.stamps[n-1].Stamp
			s.stamps = s.stamps[:copy(s.stamps, s.stamps[n:])]
		}
	}
	return err
}

func (s *Splitter) stampsUpTo(offset int64) (n int) {
	for n < len(s.stamps) && s.stamps[n].offset <= offset {
		n++
	}
	return n
}
