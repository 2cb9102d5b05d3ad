// Package mpegts reads frame sizes and times from an MPEG transport stream
// (ISO/IEC 13818-1), in packets of 188, 192 (M2TS) or 204 bytes.
//
// A transport stream has no index, so every byte is read, once and in order. A
// frame's size is that of its coded picture, without the TS and PES headers.
// Times are on the 90 kHz clock.
package mpegts

import (
	"bytes"
	"context"
	"errors"
	"io"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/media/video/demux"
	"github.com/vbrtui/vbrtui/internal/notation"
)

// surveyLimit is how far to look for the tables before reading the video. They
// recur several times a second, and this is over a second at 50 Mbit/s.
const surveyLimit = 8 << 20

type reader struct {
	file *demux.File
	pids [1 << 13]*channel

	programs  map[int]bool // for each program in the PAT, whether its PMT was seen
	surveying bool
	videos    []*elementary
}

// A channel is what is known of one PID. At most one of its parts is set.
type channel struct {
	table  *table
	stream *elementary
}

// Read reads the transport stream in src.
func Read(ctx context.Context, src media.Source) (*demux.File, error) {
	r := &reader{file: demux.NewFile("MPEG-TS", src.Stream), programs: map[int]bool{}}
	r.pids[patPID] = &channel{table: &table{parse: r.parsePAT}}
	r.pids[eitPID] = &channel{table: &table{parse: r.parseEIT}}
	src, err := r.survey(ctx, src)
	if err != nil {
		return nil, err
	}
	packets := framer{in: demux.NewInput(ctx, src)}
	if err := packets.each(r.packet); err != nil {
		return nil, err
	}
	if packets.stride == m2tsStride {
		r.file.Container = "M2TS"
	}
	if packets.gaps > 0 {
		r.file.Warnf("sync is lost at %s, first at byte %d; frames there may be wrong or missing",
			notation.Plural(packets.gaps, "place"), packets.firstGap)
	}
	if packets.cut {
		r.file.CutOff(packets.in.Offset())
	}
	for _, video := range r.videos {
		if err := video.finish(packets.cut, packets.in.Offset()); err != nil {
			return nil, err
		}
	}
	return r.file, nil
}

// survey reads as far as the tables, so that the frames that a recording has
// before them can be read too. It returns the source, wound back.
func (r *reader) survey(ctx context.Context, src media.Source) (media.Source, error) {
	var seen bytes.Buffer
	head := src
	head.Size, head.Progress = min(src.Size, surveyLimit), func(int64) {}
	head.Reader = io.TeeReader(io.LimitReader(src.Reader, surveyLimit), &seen)
	packets := framer{in: demux.NewInput(ctx, head)}
	r.surveying = true
	err := packets.each(func(p packet) error {
		if err := r.packet(p); err != nil || !r.surveyed() {
			return err
		}
		return io.EOF
	})
	if err != nil && !errors.Is(err, io.EOF) {
		return src, err
	}
	r.surveying = false
	src.Reader = io.MultiReader(&seen, src.Reader)
	return src, nil
}

func (r *reader) surveyed() bool {
	for _, seen := range r.programs {
		if !seen {
			return false
		}
	}
	return len(r.programs) > 0
}

func (r *reader) packet(p packet) error {
	c := r.pids[p.pid()]
	if c != nil && c.table != nil {
		return c.table.add(p)
	}
	if r.surveying {
		return nil
	}
	if c == nil || c.stream.Kind == demux.Data {
		// The tables may be missing, or may call video private data.
		if !p.starts() || !isVideoPES(p.payload()) || c == nil && r.surveyed() {
			return nil
		}
		if err := r.declare(p.pid(), guessCodec(p.payload())); err != nil {
			return err
		}
		c = r.pids[p.pid()]
	}
	if !c.stream.Wanted() {
		return nil
	}
	return c.stream.add(p)
}

// declare notes what a PID carries. The codec may change where clips were joined.
func (r *reader) declare(pid int, c codec) error {
	if r.pids[pid] == nil {
		s, err := r.file.Declare(demux.Data, "")
		if err != nil {
			return err
		}
		s.Tick, s.Broadcast = demux.Tick{Num: 1, Den: 90000}, true
		r.pids[pid] = &channel{stream: newElementary(r.file, s)}
	}
	e := r.pids[pid].stream
	if e == nil || c.kind == demux.Data || e.Kind == demux.Video && c.kind != demux.Video {
		return nil
	}
	if e.Kind != demux.Video && c.kind == demux.Video {
		r.videos = append(r.videos, e)
	}
	if c.kind == e.Kind && c.name == e.Codec {
		return nil
	}
	e.Kind, e.Codec = c.kind, c.name
	return e.pictures.restart(c.syntax)
}
