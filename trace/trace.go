// Package trace holds a video as a list of frame sizes and decode times, and
// loads one from any supported input.
//
// Frames are numbered from 0 in decode order. Sizes are whole bits and times
// are whole ticks, so that comparisons between frames are exact. Whatever the
// loader had to guess travels with the result as a [Note].
package trace

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/media/codec"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A Trace is one video stream. Make one with [Load], [Read], [New] or
// [NewTimed], and leave its slices unchanged: results share them.
type Trace struct {
	Title     string // from the input, so not yet safe to print; may be empty
	Format    string // what the input was recognised as, for people
	Synthetic bool   // the input says that it was generated
	Damaged   bool   // the input is cut off or damaged, as one of the Notes says
	Sound     bool   // the sizes include sound

	Sizes []unit.Bits  // at least one; none negative
	Types []FrameType  // one for each frame
	Times []unit.Ticks // decode times: the first is 0 and none decreases

	TicksPerSecond int64
	FrameRate      unit.FrameRate // the frames over the duration
	Unit           SizeUnit       // what the input's numbers were taken to count; empty for a video, whose sizes are exact

	Notes []Note

	keys    []bool      // nil where the I frames are the key frames
	shown   display     // zero where frames are shown as they are decoded
	encoded []unit.Bits // nil unless the payloads were inspected
	facts   codec.Facts

	// Where a part starts in the whole.
	isPart bool
	first  int
	origin unit.Ticks
}

// FrameType says how a frame is coded.
type FrameType byte

// The frame types. An I picture need not be a key frame: see [Trace.IsKey].
const (
	TypeUnknown FrameType = 0
	TypeI       FrameType = 'I'
	TypeP       FrameType = 'P'
	TypeB       FrameType = 'B'
)

// String returns "I", "P" or "B", and "" for an unknown type.
func (t FrameType) String() string {
	if t == TypeUnknown {
		return ""
	}
	return string(rune(t))
}

// SizeUnit is what the sizes in a text trace count.
type SizeUnit string

// The size units. The zero value leaves the choice to the loader.
const (
	InBits  SizeUnit = "bits"
	InBytes SizeUnit = "bytes"
)

// A Note is something that the user should know about how a trace was read.
type Note struct {
	Topic Topic
	Text  string // without the file's name; names the flag that overrides a guess
}

// Topic says what a [Note] is about.
type Topic int

// A note on the frame rate, the unit or the types means that it is a guess.
const (
	Warning Topic = iota
	GuessedFrameRate
	GuessedUnit
	GuessedTypes
	Chosen // what was read, where the name left a choice
)

// New returns a trace of evenly spaced frames of unknown type. It keeps sizes.
func New(sizes []unit.Bits, rate unit.FrameRate) (*Trace, error) {
	if err := checkSizes(sizes); err != nil {
		return nil, err
	}
	t := &Trace{Sizes: sizes, Types: make([]FrameType, len(sizes)), Unit: InBits}
	if err := t.spaceEvenly(rate); err != nil {
		return nil, err
	}
	return t, nil
}

// NewTimed returns a trace of frames of unknown type with the given decode
// times, which must start at 0, never decrease and span some time. It keeps
// both slices.
func NewTimed(sizes []unit.Bits, times []unit.Ticks, ticksPerSecond int64) (*Trace, error) {
	if err := checkSizes(sizes); err != nil {
		return nil, err
	}
	if len(times) != len(sizes) {
		return nil, fmt.Errorf("%d times for %d frames", len(times), len(sizes))
	}
	for k := 1; k < len(times); k++ {
		if times[k] < times[k-1] {
			return nil, fmt.Errorf("frame %d is due before frame %d", k, k-1)
		}
	}
	last := times[len(times)-1]
	if times[0] != 0 || last == 0 || ticksPerSecond <= 0 {
		return nil, errors.New("frame times must start at 0 and span some time")
	}
	intervals := new(big.Int).Mul(big.NewInt(int64(len(times)-1)), big.NewInt(ticksPerSecond))
	rate := new(big.Rat).SetFrac(intervals, big.NewInt(int64(last)))
	if last > media.MaxTicks || !rate.Num().IsInt64() {
		return nil, errors.New("frame times are too large or too fine to count")
	}
	return &Trace{
		Sizes: sizes, Types: make([]FrameType, len(sizes)), Unit: InBits,
		Times: times, TicksPerSecond: ticksPerSecond,
		FrameRate: unit.FrameRate{Num: rate.Num().Int64(), Den: rate.Denom().Int64()},
	}, nil
}

func checkSizes(sizes []unit.Bits) error {
	if len(sizes) == 0 {
		return errors.New("no frames")
	}
	if len(sizes) > media.MaxFrames {
		return fmt.Errorf("more than %d frames", media.MaxFrames)
	}
	var total unit.Bits
	for k, size := range sizes {
		if size < 0 {
			return fmt.Errorf("frame %d has a negative size", k)
		}
		if size > media.MaxTotal-total {
			return fmt.Errorf("by frame %d the sizes add up to more than the limit of 1 PiB", k)
		}
		total += size
	}
	return nil
}

// spaceEvenly gives t fresh times, one frame interval apart.
func (t *Trace) spaceEvenly(rate unit.FrameRate) error {
	if rate.Num <= 0 || rate.Den <= 0 {
		return errors.New("the frame rate must be above zero")
	}
	lowest := big.NewRat(rate.Num, rate.Den)
	rate = unit.FrameRate{Num: lowest.Num().Int64(), Den: lowest.Denom().Int64()}
	if rate.Den > media.MaxTicks/int64(t.first+t.Len()) {
		return errors.New("the frame rate has too many digits for so many frames")
	}
	t.origin = unit.Ticks(int64(t.first) * rate.Den)
	t.Times = make([]unit.Ticks, t.Len())
	for k := range t.Times {
		t.Times[k] = unit.Ticks(int64(k) * rate.Den)
	}
	t.TicksPerSecond, t.FrameRate = rate.Num, rate
	return nil
}

func (t *Trace) isVideo() bool { return t.Unit == "" }

// Len returns the number of frames.
func (t *Trace) Len() int { return len(t.Sizes) }

// Time returns the decode time of frame k. Time(Len()) is the end. A part
// keeps the times of the whole, so its first need not be 0.
func (t *Trace) Time(k int) unit.Seconds {
	if k == t.Len() {
		return t.seconds(t.origin) + t.Duration()
	}
	return t.seconds(t.origin + t.Times[k])
}

func (t *Trace) seconds(ticks unit.Ticks) unit.Seconds {
	return unit.Seconds(float64(ticks) / float64(t.TicksPerSecond))
}

// Duration returns the playing time. The last frame lasts as long as the input
// says, or else the mean interval.
func (t *Trace) Duration() unit.Seconds {
	return unit.Span{Frames: int64(t.Len())}.Seconds(t.FrameRate)
}

// Total returns the size of all frames together.
func (t *Trace) Total() unit.Bits {
	var total unit.Bits
	for _, size := range t.Sizes {
		total += size
	}
	return total
}
