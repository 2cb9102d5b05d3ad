package elementary

import (
	"cmp"
	"context"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/media/codec"
	"github.com/vbrtui/vbrtui/internal/media/video/demux"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// Recognise reports whether head starts a bare stream of H.264 or HEVC.
func Recognise(head []byte) bool { return codec.Guess(head) != 0 }

// Read reads the bare stream in src.
func Read(ctx context.Context, src media.Source) (*demux.File, error) {
	return Follow(ctx, src).ReadOn(src.Size)
}

// Follow is [Read] for a file that grows.
func Follow(ctx context.Context, src media.Source) demux.Follower {
	src.Frugal = false // every byte is needed
	return &bare{in: demux.NewInput(ctx, src), file: demux.NewFile("elementary stream", src)}
}

type bare struct {
	in       *demux.Input
	file     *demux.File
	pictures *Splitter
}

func (r *bare) ReadOn(size int64) (*demux.File, error) {
	r.in.Grow(size)
	if r.pictures == nil {
		syntax, name := H264, "H.264"
		if codec.Guess(r.in.Peek(demux.BlockSize)) == codec.HEVC {
			syntax, name = HEVC, "HEVC"
		}
		s, err := r.file.Declare(demux.Video, name)
		if err != nil {
			return nil, err
		}
		r.pictures = NewSplitter(s, syntax)
		r.pictures.untimed = true
	}
	if err := cmp.Or(r.split(), r.in.Err()); err != nil {
		return nil, err
	}
	// Nothing marks the end of the last picture.
	file := r.file.Fork()
	return file, r.pictures.Fork(file.Streams[0]).Flush(true)
}

func (r *bare) split() error {
	// What is held for inspection moves after each picture, so it must stay small.
	const piece = 2 << 10
	defer r.in.ReadAhead(nil)()
	for {
		b := r.in.Take(piece)
		if len(b) == 0 {
			return nil
		}
		if err := r.pictures.Write(b); err != nil {
			return err
		}
	}
}

// time gives p, which ends at end, a decode time from the lengths of those before.
func (s *Splitter) time(p *demux.Packet, end int64) {
	const fastest = 1000 // a header that states more gives a time base, and no frame rate
	p.DTS, p.Duration, p.End = s.clock, int64(s.picture.periods), end
	switch {
	case p.Duration > 0:
	case p.Field.IsField() && s.headers.Kind == codec.H264:
		p.Duration = 1
	default:
		p.Duration = 2
	}
	s.clock += p.Duration
	stream, sequence := s.stream, &s.headers.Sequence
	if stream.Width > 0 {
		return
	}
	stream.Width, stream.Height, stream.Rate = sequence.Width, sequence.Height, sequence.FrameRate
	if stream.RateAssumed = stream.Rate.Num <= 0 || stream.Rate.PerSecond() >= fastest; stream.RateAssumed {
		stream.Rate = unit.FrameRate{Num: 25, Den: 1}
	}
	if stream.Tick = (demux.Tick{Num: stream.Rate.Den, Den: 2 * stream.Rate.Num}); sequence.Reorders {
		stream.Reordering = demux.FreeReordering
	}
}
