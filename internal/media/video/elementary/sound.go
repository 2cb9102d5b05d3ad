package elementary

import (
	"slices"

	"github.com/vbrtui/vbrtui/internal/media/video/demux"
)

// A Sound cuts audio into its frames, of which a PES packet often holds many.
// One of a kind that it cannot cut is a single packet. Times are at 90 kHz.
type Sound struct {
	Reached int64 // as in [Splitter]

	stream *demux.Stream
	opus   bool
	stamp  Stamp
	body   []byte // of the current PES packet

	open demux.Packet // a frame that goes on into that packet
	owed int          // by so many bytes
}

// NewSound returns a splitter that adds frames of sound to s.
func NewSound(s *demux.Stream, opus bool) *Sound { return &Sound{stream: s, opus: opus} }

// Fork is as [Splitter.Fork].
func (s *Sound) Fork(stream *demux.Stream) *Sound {
	fork := *s
	fork.stream, fork.body = stream, slices.Clone(s.body)
	return &fork
}

// Begin marks the start of a PES packet.
func (s *Sound) Begin(st Stamp) error {
	err := s.split(true)
	s.stamp = st
	return err
}

// Write takes the next bytes of the stream.
func (s *Sound) Write(b []byte) error {
	const longest = 1 << 20 // far more than a PES packet of sound can state
	if s.body = append(s.body, b...); len(s.body) > longest {
		return s.Begin(Stamp{DTS: demux.NoTime, PTS: demux.NoTime})
	}
	return nil
}

// Flush ends the stream. Unless it is whole, a frame that is cut off is left out.
func (s *Sound) Flush(whole bool) error {
	if err := s.split(whole); err != nil || s.owed == 0 || !whole {
		return err
	}
	return s.stream.Add(&s.open)
}

func (s *Sound) split(whole bool) error {
	b := s.body
	s.body = s.body[:0]
	if s.owed > 0 {
		paid := min(s.owed, len(b))
		// Where packets were lost, the next may start afresh.
		if s.frameAt(b).size > 0 && s.frameAt(b[paid:]).size == 0 {
			paid, s.owed = 0, 0
		}
		s.open.Size, s.open.End = s.open.Size+uint32(paid), s.Reached
		if b, s.owed = b[paid:], s.owed-paid; s.owed > 0 {
			return nil
		}
		if err := s.stream.Add(&s.open); err != nil {
			return err
		}
	}
	start, samples := s.stamp.PTS, int64(0)
	for len(b) > 0 {
		f := s.frameAt(b)
		if !whole && f.size == 0 {
			break
		}
		if f.size == 0 {
			f.size = len(b)
		}
		p := demux.Packet{DTS: start, End: s.Reached, Size: uint32(max(0, min(f.size, len(b))-f.wrapping)), Key: true}
		if f.rate == 0 {
			start = demux.NoTime
		} else if start != demux.NoTime {
			p.DTS, p.Duration = start+samples*90000/f.rate, f.samples*90000/f.rate
			samples += f.samples
		}
		if p.PTS = p.DTS; f.size > len(b) {
			s.open, s.owed = p, f.size-len(b)
			break
		}
		if err := s.stream.Add(&p); err != nil {
			return err
		}
		b = b[f.size:]
	}
	return nil
}
