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
	"sync"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/media/video/demux"
	"github.com/vbrtui/vbrtui/internal/notation"
)

// surveyLimit is how far to look for the tables before reading the video. They
// recur several times a second, and this is over a second at 50 Mbit/s.
const surveyLimit = 8 << 20

type reader struct {
	file     *demux.File
	packets  framer
	pids     [1 << 13]uint16 // each one's place in channels; 0 for none
	channels []*channel

	programs  map[int]bool // for each program in the PAT, whether its PMT was seen
	surveying bool
	growing   bool
}

// A channel is what is known of one PID. At most one of its parts is set.
type channel struct {
	table  *table
	stream *pesStream
}

func (r *reader) channel(pid int) *channel { return r.channels[r.pids[pid]] }

func (r *reader) open(pid int, c channel) {
	r.pids[pid], r.channels = uint16(len(r.channels)), append(r.channels, &c)
}

// Read reads the transport stream in src.
func Read(ctx context.Context, src media.Source) (*demux.File, error) {
	f := followers.Get().(*follower)
	defer func() { *f = follower{}; followers.Put(f) }()
	f.ctx, f.src = ctx, src
	return f.ReadOn(src.Size)
}

// followers spares a table of PIDs for each of a package's many short segments.
var followers = sync.Pool{New: func() any { return new(follower) }}

// Follow is [Read] for a file that grows.
func Follow(ctx context.Context, src media.Source) demux.Follower {
	return &follower{ctx: ctx, src: src, reader: reader{growing: true}}
}

type follower struct {
	ctx context.Context
	src media.Source
	reader
}

func (f *follower) ReadOn(size int64) (*demux.File, error) {
	if f.file == nil {
		f.src.Size, f.src.Frugal = size, false // every byte is needed
		if err := f.start(f.ctx, f.src); err != nil {
			return nil, err
		}
	}
	f.packets.in.Grow(size)
	if err := f.packets.readOn(f.packet); err != nil {
		return nil, err
	}
	return f.finish()
}

func (r *reader) start(ctx context.Context, src media.Source) error {
	r.file, r.programs, r.channels = demux.NewFile("MPEG-TS", src), map[int]bool{}, []*channel{nil}
	r.open(patPID, channel{table: &table{parse: r.parsePAT}})
	r.open(eitPID, channel{table: &table{parse: r.parseEIT}})
	src, err := r.survey(ctx, src)
	r.packets.in = demux.NewInput(ctx, src)
	return err
}

// finish ends a fork of the file, so that the file itself can be read on.
func (r *reader) finish() (*demux.File, error) {
	file, packets := r.file.Fork(), &r.packets
	if packets.stride == m2tsStride {
		file.Container = "M2TS"
	}
	if packets.gaps > 0 {
		file.Flawf("sync is lost at %s, first at byte %d; frames there may be wrong or missing",
			notation.Plural(packets.gaps, "place"), packets.firstGap)
	}
	if (packets.cut || r.endsInsideSound()) && !r.growing {
		file.CutOff(packets.in.Offset())
	}
	for _, c := range r.channels[1:] {
		if c.stream == nil || !c.stream.Wanted() {
			continue
		}
		if err := c.stream.finish(file, ending{cut: packets.cut, growing: r.growing, size: packets.in.Offset()}); err != nil {
			return nil, err
		}
	}
	return file, nil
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
	err := packets.each(func(b []byte, offset int64) (int, error) {
		if _, err := r.packet(b, offset); err != nil || !r.surveyed() {
			return 0, err
		}
		return 0, io.EOF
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

// packet is a [consumer].
func (r *reader) packet(b []byte, offset int64) (more int, err error) {
	p := packet(b)
	c := r.channel(p.pid())
	if c != nil && c.table != nil {
		return 0, c.table.add(p)
	}
	if r.surveying {
		return 0, nil
	}
	if c == nil || c.stream.unknown {
		// The tables may be missing, or may call video or sound private data.
		if !p.starts() || c == nil && r.surveyed() || !isVideoPES(p.payload()) && (!r.file.WantsSound() || !isAudioPES(p.payload())) {
			return 0, nil
		}
		if err := r.declare(p.pid(), guessCodec(p.payload())); err != nil {
			return 0, err
		}
		c = r.channel(p.pid())
	}
	if p.starts() {
		c.stream.wanted = c.stream.Wanted()
	}
	if !c.stream.wanted {
		c.stream.pass(p)
		return 0, nil
	}
	if err := c.stream.add(p, offset+packetSize); err != nil {
		return 0, err
	}
	return c.stream.skim(b, r.packets.stride), nil
}

// declare notes what a PID carries. The codec may change where clips were joined.
func (r *reader) declare(pid int, c codec) error {
	if r.channel(pid) == nil {
		s, err := r.file.Declare(demux.Data, "")
		if err != nil {
			return err
		}
		s.Tick, s.Broadcast = demux.Tick{Num: 1, Den: 90000}, true
		r.open(pid, channel{stream: newPESStream(s, len(r.file.Streams)-1)})
	}
	e := r.channel(pid).stream
	if e == nil || c.kind == demux.Data || e.Kind == demux.Video && c.kind != demux.Video || c.kind == e.Kind && c.name == e.Codec {
		return nil
	}
	return e.restart(c)
}
