// Package unit names the quantities that the rest of the library works in.
//
// Sizes are whole bits, because some traces are in bits and because ties
// between frames must not depend on rounding. Rates and times that are results
// rather than inputs are floating point.
package unit

import "time"

// Bits is an amount of data.
type Bits int64

// Byte is eight bits.
const Byte Bits = 8

// Bytes returns b in bytes, which need not be whole.
func (b Bits) Bytes() float64 { return float64(b) / float64(Byte) }

// Level is an amount of data in bits that need not be whole, such as what a
// link has put into a buffer by some instant.
type Level float64

// Bytes returns l in bytes.
func (l Level) Bytes() float64 { return float64(l) / float64(Byte) }

// Rate is a speed in bits a second.
type Rate float64

// Seconds is a time or a length of time.
type Seconds float64

// Ticks is a time counted on a clock whose speed is given beside it.
type Ticks int64

// FrameRate is Num/Den frames a second. The zero value means "not given".
type FrameRate struct{ Num, Den int64 }

// PerSecond returns the rate as a number.
func (r FrameRate) PerSecond() float64 { return float64(r.Num) / float64(r.Den) }

// Span is a length of time given on the clock, in frames, or as the sum of
// both. A frame lasts the mean frame interval of the trace it is applied to.
type Span struct {
	Time   time.Duration
	Frames int64
}

// Seconds returns the length of s at the given frame rate.
func (s Span) Seconds(rate FrameRate) Seconds {
	return Seconds(s.Time.Seconds() + float64(s.Frames)*float64(rate.Den)/float64(rate.Num))
}
