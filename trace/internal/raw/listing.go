// Package raw holds frames as a reader found them, before package trace settles
// their units and times.
package raw

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// ErrNotMine is a reader's answer to input in some other format. Any other
// error means that the input is in the reader's format, and broken.
var ErrNotMine = errors.New("not in this format")

// A Request is what the user has said about a text input.
type Request struct {
	Column  string // the size column's name, or its number from 1; "" to find it
	Stream  int    // as in [media.Source]
	NoTimes bool   // a frame rate was given, so the input's own times may be anything
	HasUnit bool   // a unit was given, so the input's own may be anything

	Follower func(Snapshot) // set while the input is still being written
}

// A Snapshot lists the frames read so far. It may be called again after more
// have been read, and shares nothing with an earlier result.
type Snapshot func() (*Listing, error)

// Offer hands s to whoever follows the input. A reader calls it when it has
// finished looking ahead.
func (r Request) Offer(s Snapshot) {
	if r.Follower != nil {
		r.Follower(s)
	}
}

// A Listing is what a reader of text found. Text says less than a container
// does, so its Times are as written: they may be out of order or [NoTime].
type Listing struct {
	media.Frames

	// Unit is the size of one unit of the input, 1 or [unit.Byte], or 0 if the
	// input does not say. Sizes are then as if it were a byte.
	Unit unit.Bits

	GuessedTimes string // how Times were found, if no header named them and their unit
	Synthetic    bool
	Untyped      bool // the sizes are no guide to the types
	HasColumns   bool // Request.Column meant something
	HasStreams   bool // Request.Stream meant something
}

// Warnf adds a warning.
func (l *Listing) Warnf(format string, args ...any) {
	l.Warnings = append(l.Warnings, fmt.Sprintf(format, args...))
}

// Damagef adds a warning that the input is cut off or damaged.
func (l *Listing) Damagef(format string, args ...any) {
	l.Damaged = true
	l.Warnf(format, args...)
}

// Fork returns a copy of a listing that has no frames yet, for a [Snapshot] to fill.
func (l Listing) Fork() *Listing {
	l.Warnings = slices.Clip(l.Warnings)
	return &l
}

// Relabel takes the input's numbers to count u, 1 or [unit.Byte], from now on.
func (l *Listing) Relabel(u unit.Bits) {
	if was := cmp.Or(l.Unit, unit.Byte); u != was {
		for k, size := range l.Sizes {
			if u == unit.Byte {
				l.Sizes[k] = size * unit.Byte
			} else {
				l.Sizes[k] = (size + unit.Byte/2) / unit.Byte
			}
		}
	}
	l.Unit = u
}

// HasTypes reports whether any frame's type is known.
func (l *Listing) HasTypes() bool {
	return slices.ContainsFunc(l.Types, func(t byte) bool { return t != 0 })
}

// NoTime stands for a time that the input leaves out.
const NoTime unit.Ticks = -1 << 63

// MaxClock bounds a time as written, so that the difference of two fits.
const MaxClock unit.Ticks = 1<<62 - 1

// ErrTooManyFrames is the error for passing [media.MaxFrames].
var ErrTooManyFrames = fmt.Errorf("more than the limit of %d million frames", media.MaxFrames/1_000_000)
