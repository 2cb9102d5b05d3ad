package demux

import (
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/media/codec"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// NoTime stands for a time that the container does not state.
const NoTime = math.MinInt64

// MaxFrameSize is the largest frame, in bytes.
const MaxFrameSize = math.MaxUint32

// maxTime bounds the times of packets, so that any two can be subtracted.
const maxTime = 1<<62 - 1

// A Packet is one picture, or one frame of sound, as the container describes it.
type Packet struct {
	DTS, PTS int64 // decode and display time in the stream's ticks, or NoTime
	Duration int64 // 0 where it is not stated
	End      int64 // the offset after its last byte
	Size     uint32
	Type     byte // 'I', 'P' or 'B' where known, else 0
	Key      bool // playback can start here
	Spliced  bool // the container says that its clock was reset before this frame

	Payload []byte      // as much as [Stream.Needs]
	Field   codec.Field // for a reader that knows; any other leaves it to the payload
}

// A packet is what is kept of a [Packet].
type packet struct {
	DTS, PTS     int64
	Size         uint32
	Type         byte
	Key, Spliced bool
	half         half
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
	RateAssumed   bool           // the rate and the times are only a default
	Shift         int64          // ticks to add to its times, to line them up with other streams'
	LastLength    int64          // of the last frame, in ticks; 0 where it is not stated
	Rounded       bool           // the times may be multiples of 1/Rate, rounded to a tick
	AllFields     bool           // the pictures are known to be fields, though their payloads were not given

	// Broadcast says that the clock may be reset at any point, so that a long
	// gap is a splice and not a picture held on screen.
	Broadcast bool
	// Reordering matters only where some frames have no display time.
	Reordering Reordering

	file   *File
	index  int
	blocks [][]packet // never regrown, so that a long video is not copied over and over
	count  int
	coding *coding // nil unless it is H.264 or HEVC
	places []place // of each packet, while listing
}

// Len returns the number of packets added.
func (s *Stream) Len() int { return s.count }

// usualSegment is room for the packets of a short segment, of which a package has thousands.
const usualSegment = 64

// Add appends a packet, in decode order, if s is wanted.
func (s *Stream) Add(p *Packet) error {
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
		s.blocks = append(s.blocks, make([]packet, 0, min(usualSegment+s.count, 4096)))
		last++
	}
	block := &s.blocks[last]
	*block = (*block)[:len(*block)+1]
	// Filled where it lies: copying it there whole takes as long as all the rest.
	kept := &(*block)[len(*block)-1]
	kept.DTS, kept.PTS, kept.Size, kept.Type, kept.Key, kept.Spliced, kept.half = p.DTS, p.PTS, p.Size, p.Type, p.Key, p.Spliced, unseen
	if s.coding != nil {
		kept.half = s.coding.add(p)
	}
	if s.file.listing {
		s.places = append(slices.Grow(s.places, max(usualSegment-s.count, 0)), place{p.End, p.Duration})
	}
	s.LastLength = p.Duration
	switch s.count++; {
	case s.count == 2 && s.Kind == Video:
		s.file.moving = s.index
	case s.count == 1 && s.Kind == Audio:
		s.file.sounding = s.index
	}
	return nil
}

// DropLast takes back the last packet of the video being read, unless it is the only one.
func (s *Stream) DropLast() {
	if s.Kind == Video && s.Wanted() && s.count > 1 {
		last := &s.blocks[len(s.blocks)-1]
		*last, s.count = (*last)[:len(*last)-1], s.count-1
		if s.Inspected() {
			s.coding.encoded = s.coding.encoded[:s.count]
		}
	}
}

func inRange(t int64) bool { return t == NoTime || -maxTime <= t && t <= maxTime }

// packets yields each packet with its number.
func (s *Stream) packets() iter.Seq2[int, *packet] {
	return func(yield func(int, *packet) bool) {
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
