package mpegts

import (
	"bytes"
	"fmt"

	"github.com/vbrtui/vbrtui/internal/media/video/demux"
)

const (
	// batch is how much is gathered before a search, so that the search runs
	// over long stretches that are still in the processor's cache.
	batch = 16 << 10
	// lookahead is how much a syntax may read after a start code.
	lookahead = 8
	// lookbehind covers the zeros before a start code's last byte.
	lookbehind = 3
)

// A splitter cuts an elementary stream into pictures by its start codes. It
// cannot go by PES packets: one may hold several pictures, or part of one.
type splitter struct {
	add    func(demux.Packet) error
	syntax syntax

	buf    []byte
	base   int64   // the offset of buf in the elementary stream
	next   int     // where in buf the search goes on
	stamps []stamp // PES headers in and just before buf
	used   int     // how many of them a picture has claimed or passed

	start   int64 // the offset of the current picture
	picture picture
}

// A stamp is what a PES header says of the first picture that starts after it.
type stamp struct {
	offset int64
	demux.Packet
}

// A picture is what is known of the one being read.
type picture struct {
	demux.Packet
	stamped bool
	coded   bool // some of its coded data has been seen, so a header would start the next
	slice   int  // H.264: where its last slice starts
	fields  int  // MPEG-2: how many field pictures it has had
}

// begin marks the start of a PES packet.
func (s *splitter) begin(p demux.Packet) {
	offset := s.base + int64(len(s.buf))
	if n := len(s.stamps); n > s.used && s.stamps[n-1].offset == offset {
		s.stamps = s.stamps[:n-1] // that packet was empty
	}
	s.stamps = append(s.stamps, stamp{offset, p})
}

func (s *splitter) write(b []byte) error {
	if s.buf = append(s.buf, b...); len(s.buf) < batch {
		return nil
	}
	return s.search(len(s.buf) - lookahead)
}

// flush ends the stream, with its last picture only if that is whole.
func (s *splitter) flush(whole bool) error {
	end := len(s.buf)
	s.buf = append(s.buf, bytes.Repeat([]byte{0xFF}, lookahead)...)
	size := s.base + int64(end)
	err := s.search(end)
	if err == nil && whole {
		err = s.cut(size)
	}
	*s = splitter{add: s.add, syntax: s.syntax, buf: s.buf[:0]}
	return err
}

// restart ends the stream and readies for another codec.
func (s *splitter) restart(next syntax) error {
	err := s.flush(true)
	s.syntax = next
	return err
}

// search looks at every start code whose last byte is before end in buf, and
// then drops what it has passed.
func (s *splitter) search(end int) error {
	find := s.findUnits
	if s.syntax == nil {
		find = s.findPackets
	}
	if err := find(end); err != nil {
		return err
	}
	passed := max(0, end-lookbehind)
	s.buf = append(s.buf[:0], s.buf[passed:]...)
	s.base, s.next = s.base+int64(passed), end-passed
	// Of the stamps behind, only the last can still be claimed.
	s.stamps, s.used = append(s.stamps[:0], s.stamps[max(s.used, s.stampsUpTo(s.base)-1):]...), 0
	return nil
}

func (s *splitter) findUnits(end int) error {
	for at := s.next; at < end; at++ {
		n := bytes.IndexByte(s.buf[at:end], 1)
		if n < 0 {
			break
		}
		if at += n; at < 2 || s.buf[at-1] != 0 || s.buf[at-2] != 0 {
			continue
		}
		u := codeUnit{offset: s.base + int64(at-2), long: at > 2 && s.buf[at-3] == 0, body: [lookahead]byte(s.buf[at+1:])}
		if err := s.syntax(s, u); err != nil {
			return err
		}
	}
	return nil
}

// findPackets makes a picture of each PES packet that has a time. One that has
// none continues the picture before.
func (s *splitter) findPackets(int) error {
	for _, st := range s.stamps {
		if st.PTS == demux.NoTime && s.picture.coded {
			continue
		}
		if err := s.cut(st.offset); err != nil {
			return err
		}
		s.picture = picture{Packet: st.Packet, stamped: true, coded: true}
	}
	s.stamps = s.stamps[:0]
	return nil
}

// cut ends the current picture at offset, unless it has no coded data yet.
func (s *splitter) cut(offset int64) error {
	if !s.picture.coded || offset <= s.start {
		return nil
	}
	p := s.picture.Packet
	if offset-s.start > demux.MaxFrameSize {
		return fmt.Errorf("a frame is larger than the limit of %d bytes", int64(demux.MaxFrameSize))
	}
	if !s.picture.stamped {
		p.DTS, p.PTS = demux.NoTime, demux.NoTime
	}
	p.Size = uint32(offset - s.start)
	s.start, s.picture = offset, picture{}
	return s.add(p)
}

// claim gives the current picture, which starts at offset, the times of the PES
// packet that it starts in, unless an earlier picture has had them.
func (s *splitter) claim(offset int64) {
	p := &s.picture
	if p.stamped {
		return
	}
	p.stamped, p.DTS, p.PTS = true, demux.NoTime, demux.NoTime
	if n := s.stampsUpTo(offset); n > s.used {
		st := &s.stamps[n-1]
		p.DTS, p.PTS, p.Spliced = st.DTS, st.PTS, st.Spliced
		s.used = n
	}
}

func (s *splitter) stampsUpTo(offset int64) int {
	n := s.used
	for n < len(s.stamps) && s.stamps[n].offset <= offset {
		n++
	}
	return n
}
