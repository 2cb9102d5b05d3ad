package segment

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"sync"
	"time"

	"github.com/vbrtui/vbrtui/internal/media/video"
	"github.com/vbrtui/vbrtui/internal/media/video/matroska"
	"github.com/vbrtui/vbrtui/internal/media/video/mp4"
	"github.com/vbrtui/vbrtui/internal/media/video/mpegts"
)

// Contents is what a segment holds. All but Samples is of its video, or else of
// its first track.
type Contents struct {
	Video, Key bool // Key: the first sample is one that playback can start at
	Start      Clock
	Frame      time.Duration // the mean length of a sample; 0 if too little was read

	Ended bool // it was read to its end
	End   Clock
	Doubt time.Duration // how far End may be off, where the last sample's length is not stated

	Wraps  bool // its clock is MPEG's, which comes round every ClockWrap
	Ragged bool // it ends inside a transport packet

	Samples []Sample // of all tracks, by decode time; only for [Everything]
}

// A Clock is an instant on the media's own clocks.
type Clock struct{ Decode, Shown time.Duration }

// ClockWrap is 2^33 ticks at 90 kHz.
const ClockWrap = (1 << 33) * time.Second / 90000

// A Sample must have come as far as byte End of its segment by the time that it is Due.
type Sample struct {
	End int64
	Due time.Duration
}

// Depth is how much of a segment is read.
type Depth int

// The depths.
const (
	Opening    Depth = iota // as far as the first sample
	Headers                 // also what can be had without reading the samples
	Span                    // as much as gives its end
	Everything              // the place of each sample too
)

// A Flaw is a fault of the bytes, and not of getting them.
type Flaw struct {
	Cause string
	Cut   bool // the segment ends before its own headers say
}

func (f Flaw) Error() string { return f.Cause }

// headSize is as much as comes with the first answer from a server.
const headSize = 4 << 10

var heads = sync.Pool{New: func() any { return new([headSize]byte) }}

// A Reader reads the segments that share an initialisation section. Its zero
// value reads those that have none.
type Reader struct {
	init []byte
	mp4  container // nil unless init is an MP4's index
}

// NewReader reads an initialisation section.
func NewReader(ctx context.Context, r *io.SectionReader) (Reader, error) {
	const longest = 1 << 20
	for at := int64(0); ; {
		b, err := boxAt(r, at)
		if errors.Is(err, io.EOF) || err == nil && at == 0 && !StartsMP4(b.kind) {
			init, err := readRange(r, 0, longest)
			return Reader{init: init}, err
		} else if err != nil {
			return Reader{}, err
		}
		if at = b.end; at > r.Size() {
			return Reader{}, errCut
		}
		if b.kind == "moov" {
			init, err := readRange(r, b.start, b.end)
			return Reader{init, mp4.Lister(ctx, init)}, err
		}
	}
}

// Read reads a segment that starts at the given offset in its file.
func (rd Reader) Read(ctx context.Context, r *io.SectionReader, offset int64, depth Depth) (Contents, error) {
	buffer := heads.Get().(*[headSize]byte)
	defer heads.Put(buffer)
	head := buffer[:min(r.Size(), headSize)]
	if _, err := r.ReadAt(head, 0); err != nil {
		return Contents{}, err
	}
	r = io.NewSectionReader(&joined{pieces: []piece{{0, head}}, rest: r}, 0, r.Size())
	switch {
	case rd.mp4 != nil || len(head) >= 8 && StartsMP4(string(head[4:8])):
		return rd.readMP4(ctx, r, offset, depth)
	case matroska.Recognise(rd.init) || matroska.Recognise(head):
		return rd.readStream(ctx, matroska.Read, r, r.Size(), depth)
	case isPacked(head):
		return readPacked(r, depth)
	case mpegts.Recognise(head):
		return rd.readTS(ctx, r, head, depth)
	}
	return Contents{}, Flaw{Cause: "it is not MP4, MPEG-TS, WebM or packed audio"}
}

// readStream reads the first size bytes of a segment that has no index.
func (rd Reader) readStream(ctx context.Context, read container, r *io.SectionReader, size int64, depth Depth) (Contents, error) {
	start := int64(len(rd.init))
	whole := &joined{pieces: []piece{{0, rd.init}}, rest: r, restAt: start}
	layout, err := whole.tracks(ctx, read, start+size)
	if err != nil {
		return Contents{}, err
	}
	c, err := summarise(layout, start, size == r.Size(), depth)
	c.Doubt = 2 * c.Frame
	return c, err
}

// summarise describes tracks whose segment starts at the given offset.
func summarise(layout *video.Layout, start int64, ended bool, depth Depth) (Contents, error) {
	lead := slices.IndexFunc(layout.Tracks, func(t video.Track) bool { return t.Video })
	if lead < 0 || len(layout.Tracks[lead].Samples) == 0 && ended {
		lead = slices.IndexFunc(layout.Tracks, func(t video.Track) bool { return len(t.Samples) > 0 })
	}
	if lead < 0 || len(layout.Tracks[lead].Samples) == 0 {
		return Contents{}, Flaw{Cause: cmp.Or(layout.Damage, "no video or sound is found in it")}
	}
	t := layout.Tracks[lead]
	first, last := t.Samples[0], t.Samples[len(t.Samples)-1]
	shown := last.PTS
	for _, s := range t.Samples {
		shown = max(shown, s.PTS+s.Duration)
	}
	c := Contents{
		Video: t.Video, Key: first.Key, Ended: ended,
		Start: Clock{since(first.DTS, t.TicksPerSecond), since(first.PTS, t.TicksPerSecond)},
		End:   Clock{since(last.DTS+last.Duration, t.TicksPerSecond), since(shown, t.TicksPerSecond)},
	}
	if n := int64(len(t.Samples)); n > 1 {
		c.Frame = since(last.DTS-first.DTS, t.TicksPerSecond) / time.Duration(n-1)
	}
	if depth == Everything {
		c.Samples = make([]Sample, 0, len(t.Samples))
		for _, t := range layout.Tracks {
			for _, s := range t.Samples {
				c.Samples = append(c.Samples, Sample{s.End - start, since(s.DTS+t.Shift, t.TicksPerSecond)})
			}
		}
		slices.SortStableFunc(c.Samples, func(a, b Sample) int { return cmp.Compare(a.Due, b.Due) })
	}
	return c, nil
}

// since converts ticks. Past 292 years it wraps, and differences stay right.
func since(ticks, perSecond int64) time.Duration {
	perSecond = max(perSecond, 1)
	return time.Duration(ticks/perSecond)*time.Second + time.Duration(ticks%perSecond)*time.Second/time.Duration(perSecond)
}
