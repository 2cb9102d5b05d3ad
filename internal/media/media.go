// Package media is what every reader has in common: the input that it is given,
// the frames that it hands back, and the limits on both. The folders below it
// hold what both package trace and the analyses need of video.
package media

import (
	"io"

	"github.com/vbrtui/vbrtui/internal/media/codec"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// Limits, far above real use, past which input is refused.
const (
	MaxFrames = 50_000_000 // 23 days at 25 frames a second
	MaxTotal  = 1 << 53    // bits in all, so that a float64 holds every sum exactly
	MaxTicks  = 1 << 60    // the last frame's time
)

// Source is an opened input.
type Source struct {
	Path   string      // a regular file holding exactly these bytes, or ""
	Reader io.Reader   // the bytes from the start
	At     io.ReaderAt // random access; nil for a pipe or decompressed data
	Size   int64       // in bytes; -1 where At is nil
	Frugal bool        // each byte read through At is costly, so none is read ahead

	Stream   int                // the index, as ffprobe counts, of the stream to read; -1 for the first video stream
	Audio    *int               // the audio stream to count as well, or -1 for the first; nil for none
	Inspect  bool               // read the payloads too, for [Frames.Encoded]
	List     bool               // keep every track's samples, in place of one stream's frames
	Progress func(offset int64) // never nil; cheap enough to call for each block read
}

// Frames is one video stream as a reader found it, in decode order.
type Frames struct {
	Format string // for people: "MP4 (H.264)", "x264 pass log"
	Title  string

	Sizes []unit.Bits
	Sound bool // the sizes include it

	// Encoded holds each frame's size as its encoder counted it. It is nil
	// unless the payloads of H.264 or HEVC were inspected.
	Encoded []unit.Bits
	Facts   codec.Facts // what those payloads say of the stream

	// Times holds a decode time for each frame, from any start and never
	// decreasing, or is nil where the input has none.
	Times          []unit.Ticks
	TicksPerSecond int64
	Start          unit.Ticks     // what a container's own clock reads at frame 0
	Shift          unit.Ticks     // what an edit list adds to that clock, to line it up with other tracks
	Shown          []unit.Ticks   // display times, on the clock of Times; nil where they are the same or unknown
	LastLength     unit.Ticks     // how long the last frame lasts; 0 where the input does not say
	Rate           unit.FrameRate // as the input states it, for use where Times says nothing
	RateAssumed    bool           // the input states neither times nor a rate: they are a reader's default

	// Types holds 'I', 'P', 'B' or 0 (unknown) for each frame, or is nil.
	Types         []byte
	TypesInferred bool
	Keys          []bool // where playback can start; nil for the I frames

	Warnings []string // whole sentences for the user, without the file's name
	Damaged  bool     // one of them says that the input is cut off or damaged
}
