// Package cbr works out, in exact arithmetic, what a stream needs of a
// constant-rate link. Packages smoothing and caching share it.
//
// A stream is given by its running sums: sent[k] is S_(k−1), the bits that the
// link carries of the frames before k, so sent has one more entry than there
// are frames.
package cbr

import (
	"errors"

	"github.com/vbrtui/vbrtui/internal/timeline"
	"github.com/vbrtui/vbrtui/internal/wide"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// ErrNoFiniteRate is returned for a stream that has bits due at once.
var ErrNoFiniteRate = errors.New("no finite rate delivers an uncached first frame with a delay of 0")

// Needs has the fields of smoothing.Needs, which documents them.
type Needs struct {
	Rate        unit.Rate
	PeakFrame   int
	Buffer      unit.Level
	BufferFrame int
	PacedBuffer unit.Level
}

// A Slope is Bits in Ticks, with Ticks > 0.
type Slope struct{ Bits, Ticks int64 }

// Less reports whether s is the lower rate.
func (s Slope) Less(t Slope) bool { return wide.Mul(s.Bits, t.Ticks).Less(wide.Mul(t.Bits, s.Ticks)) }

// Arrived returns min(s·due, total) − before, the client's buffer just before a
// frame is decoded, multiplied by s.Ticks so that it is whole.
func (s Slope) Arrived(due, before, total int64) wide.Int {
	sent, all := wide.Mul(s.Bits, due), wide.Mul(total, s.Ticks)
	if all.Less(sent) {
		sent = all
	}
	return sent.Sub(wide.Mul(before, s.Ticks))
}

// Level undoes the multiplication by s.Ticks.
func (s Slope) Level(scaled wide.Int) unit.Level {
	return unit.Level(scaled.Float() / float64(s.Ticks))
}

// Timeline returns when each frame of t is due on a link that starts early by delay.
func Timeline(t *trace.Trace, delay unit.Span) (timeline.Timeline, error) {
	return timeline.New(t.Times, t.TicksPerSecond, t.FrameRate, delay)
}

// Sums returns the running sums of sizes, the first prefix frames left out.
func Sums(sizes []unit.Bits, prefix int) []int64 {
	sent := make([]int64, len(sizes)+1)
	var sum int64
	for k := max(prefix, 0); k < len(sizes); k++ {
		sum += int64(sizes[k])
		sent[k+1] = sum
	}
	return sent
}

// CheckStart returns [ErrNoFiniteRate] if bits are due before the link has run.
func CheckStart(sent, due []int64) error {
	for k := 0; k < len(due) && due[k] == 0; k++ {
		if sent[k+1] > 0 {
			return ErrNoFiniteRate
		}
	}
	return nil
}

// peak returns the greatest (S_k − spared)/τ_k, or zero if none is above that,
// and the first frame that has it.
func peak(sent, due []int64, spared int64) (Slope, int) {
	steepest, frame := Slope{0, 1}, 0
	for k, ticks := range due {
		if s := (Slope{sent[k+1] - spared, ticks}); steepest.Less(s) {
			steepest, frame = s, k
		}
	}
	return steepest, frame
}

// Measure returns what a stream needs. It must have passed [CheckStart].
//
// If spared is above 0, a proxy makes up so many bits at the moments when the
// link would fall behind, which allows the lowest rate that those bits can buy.
// Those moments are returned too.
func Measure(sent []int64, line timeline.Timeline, spared int64) (needs Needs, rate Slope, behind []int32) {
	rate, needs.PeakFrame = peak(sent, line.Due, spared)

	// With ahead = r·τ_k − S_(k−1), the paced sender's level is the fall from the
	// greatest ahead so far to r·τ_k − S_k. All are multiplied by rate.Ticks.
	var before, held, buffer, mostAhead, paced wide.Int
	all := wide.Mul(max(sent[len(line.Due)]-spared, 0), rate.Ticks)
	for k, due := range line.Due {
		link, whole := wide.Mul(rate.Bits, due), wide.Mul(sent[k+1], rate.Ticks)
		after := whole.Sub(held)
		if !after.Less(link) && due > 0 {
			if needs.PeakFrame = min(needs.PeakFrame, k); after != link {
				after, held, behind = link, whole.Sub(link), append(behind, int32(k))
			}
		}
		ahead := link.Sub(before)
		if mostAhead.Less(ahead) {
			mostAhead = ahead
		}
		if level := mostAhead.Sub(link).Add(after); paced.Less(level) {
			paced = level
		}
		if all.Less(link) {
			ahead = all.Sub(before)
		}
		if buffer.Less(ahead) {
			buffer, needs.BufferFrame = ahead, k
		}
		before = after
	}
	needs.Rate, needs.Buffer, needs.PacedBuffer = line.Rate(rate.Bits, rate.Ticks), rate.Level(buffer), rate.Level(paced)
	return needs, rate, behind
}

// Tolerance returns an amount far below a bit, yet above the rounding error of
// floating-point sums over a stream of so many bits. Where a rate is an input,
// amounts that differ by less count as equal.
func Tolerance(total unit.Bits) float64 { return min(float64(total)*0x1p-48, 0.25) }
