package demux

import (
	"fmt"
	"iter"
	"math"
	"strings"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// NoTime stands for a time that the container does not state.
const NoTime = math.MinInt64

// MaxFrameSize is the largest frame, in bytes.
const MaxFrameSize = math.MaxUint32

// maxTime bounds the times of packets, so that any two can be subtracted.
const maxTime = 1<<62 - 1

// A Packet is one frame as the container describes it.
type Packet struct {
	DTS, PTS int64 // decode and display time in the stream's ticks, or NoTime
	Size     uint32
	Type     byte // 'I' for a key frame, 'P' or 'B' where known, else 0
	Spliced  bool // the container says that its clock was reset before this frame
}

// Tick is Num/Den seconds.
type Tick struct{ Num, Den int64 }

// Reordering is what a stream's headers say of its B frames.
type Reordering int

// The kinds of reordering.
const (
	NoReordering     Reordering = iota // or none that the display times do not show
	SimpleReordering                   // a B frame, and no other, is shown as soon as it is decoded
	FreeReordering
)

// A Stream is one track of a [File]. Its reader fills in the fields.
type Stream struct {
	Kind          Kind
	Codec         string // for people, and safe to print; may be empty
	Width, Height int    // 0 where unknown
	Tick          Tick
	Rate          unit.FrameRate // as stated, or zero

	// Broadcast says that the clock may be reset at any point, so that a long
	// gap is a splice and not a picture held on screen.
	Broadcast bool
	// Reordering matters only where some frames have no display time.
	Reordering Reordering

	file   *File
	index  int
	blocks [][]Packet // never regrown, so that a long video is not copied over and over
	count  int
}

// Len returns the number of packets added.
func (s *Stream) Len() int { return s.count }

// Wanted reports whether s may yet be the stream that is chosen. A reader need
// not add packets to any other.
func (s *Stream) Wanted() bool {
	if s.file.asked >= 0 {
		return s.Kind == Video && s.index == s.file.asked
	}
	return s.Kind == Video && s.index <= s.file.moving
}

// Add appends a packet, in decode order, if s is wanted.
func (s *Stream) Add(p Packet) error {
	if !s.Wanted() {
		s.blocks = nil
		return nil
	}
	if s.count == media.MaxFrames {
		return fmt.Errorf("more than the limit of %d frames", media.MaxFrames)
	}
	if !inRange(p.DTS) || !inRange(p.PTS) {
		return fmt.Errorf("the time of frame %d is too large to count", s.count)
	}
	last := len(s.blocks) - 1
	if last < 0 || len(s.blocks[last]) == cap(s.blocks[last]) {
		s.blocks = append(s.blocks, make([]Packet, 0, min(16+s.count, 4096)))
		last++
	}
	s.blocks[last] = append(s.blocks[last], p)
	if s.count++; s.count == 2 {
		s.file.moving = s.index
	}
	return nil
}

// DropLast takes back the last packet of the stream being read, unless it is the only one.
func (s *Stream) DropLast() {
	if s.Wanted() && s.count > 1 {
		last := &s.blocks[len(s.blocks)-1]
		*last, s.count = (*last)[:len(*last)-1], s.count-1
	}
}

func inRange(t int64) bool { return t == NoTime || -maxTime <= t && t <= maxTime }

// packets yields each packet with its number.
func (s *Stream) packets() iter.Seq2[int, *Packet] {
	return func(yield func(int, *Packet) bool) {
		k := 0
		for _, block := range s.blocks {
			for i := range block {
				if !yield(k, &block[i]) {
					return
				}
				k++
			}
		}
	}
}

// String returns the stream's number and what it holds: "1, H.264 640x360".
func (s *Stream) String() string {
	words := []string{fmt.Sprintf("%d,", s.index)}
	if s.Codec != "" {
		words = append(words, s.Codec)
	}
	if s.Kind != Video || s.Codec == "" {
		words = append(words, string(s.Kind))
	}
	if s.Kind == Video && s.Width > 0 && s.Height > 0 {
		words = append(words, fmt.Sprintf("%dx%d", s.Width, s.Height))
	}
	if s.Kind == Video && s.count == 1 && s.Wanted() {
		words = append(words, "still picture")
	}
	return strings.Join(words, " ")
}

func (s *Stream) sizes() []unit.Bits {
	sizes := make([]unit.Bits, s.count)
	for k, p := range s.packets() {
		sizes[k] = unit.Bits(p.Size) * unit.Byte
	}
	return sizes
}

// types infers what the reader left open. A frame that is shown before one
// decoded earlier is a B frame, and any other is a P frame, unless missing
// display times could be hiding the reordering.
func (s *Stream) types() []byte {
	types := make([]byte, s.count)
	var latest, lastDTS int64 = NoTime, NoTime
	blind := false // a frame of unknown display time may be the latest
	for k, p := range s.packets() {
		if p.Type == 'I' || p.DTS != NoTime && p.DTS < lastDTS {
			latest, blind = NoTime, false
		}
		blind = blind || s.Reordering == FreeReordering && p.PTS == NoTime
		switch {
		case p.Type != 0:
			types[k] = p.Type
		case p.PTS != NoTime && (p.PTS < latest || s.Reordering == SimpleReordering && p.PTS == p.DTS):
			types[k] = 'B'
		case !blind:
			types[k] = 'P'
		}
		latest, lastDTS = max(latest, p.PTS), p.DTS
	}
	return types
}
