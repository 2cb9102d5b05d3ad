package normalized

import (
	"math"
	"slices"

	"github.com/vbrtui/vbrtui/caching/internal/ledger"
	"github.com/vbrtui/vbrtui/internal/cbr"
	"github.com/vbrtui/vbrtui/internal/wide"
)

// A rateWitness is an instant whose slope limits how far the rate can fall: by
// gap, plus perBit for each bit that is cached at or before it.
type rateWitness struct {
	instant     int32
	useful      bool // it set a bound in this step
	gap, perBit float64
}

// A fillWitness is an instant whose fill limits how far the buffer can fall.
// The fill is the lesser of two amounts, and both are kept as distances below
// the present buffer, which are small where precision matters.
type fillWitness struct {
	instant int32
	useful  bool
	due     float64
	sending float64 // to what a link that never stopped would have put there
	sent    float64 // to all that is still to be played
}

// witnesses bound B_norm from above. The true value is the least over all pairs
// of instants, so any few instants give a bound, and the right pair gives the
// value itself.
type witnesses struct {
	stream *ledger.Ledger
	rate   cbr.Slope
	buffer wide.Int // multiplied by rate.Ticks

	rates []rateWitness
	fills []fillWitness
}

// restart measures the stream as it now stands and returns its peak instant.
// Witnesses that were of use in the last step are likely to be so again.
func (w *witnesses) restart() int {
	var peak, fullest int
	w.rate, peak = w.stream.Rate(ledger.Trial{})
	w.buffer, fullest = w.stream.Buffer(ledger.Trial{}, w.rate)

	rates, fills := w.rates, w.fills
	w.rates, w.fills = rates[:0], fills[:0]
	for _, old := range rates {
		if old.useful {
			w.addRate(int(old.instant))
		}
	}
	for _, old := range fills {
		if old.useful {
			w.addFill(int(old.instant))
		}
	}
	w.addRate(peak)
	w.addFill(fullest)
	return peak
}

func (w *witnesses) count() int32 { return int32(len(w.rates) + len(w.fills)) }

func (w *witnesses) addRate(i int) {
	if slices.ContainsFunc(w.rates, func(r rateWitness) bool { return int(r.instant) == i }) {
		return
	}
	due := w.stream.Due(i)
	slack := wide.Mul(w.rate.Bits, due).Sub(wide.Mul(w.stream.Before(i+1), w.rate.Ticks))
	w.rates = append(w.rates, rateWitness{
		instant: int32(i), gap: float64(w.rate.Level(slack)) / float64(due), perBit: 1 / float64(due),
	})
}

func (w *witnesses) addFill(i int) {
	if slices.ContainsFunc(w.fills, func(f fillWitness) bool { return int(f.instant) == i }) {
		return
	}
	due := w.stream.Due(i)
	reach := w.buffer.Add(wide.Mul(w.stream.Before(i), w.rate.Ticks))
	w.fills = append(w.fills, fillWitness{
		instant: int32(i), due: float64(due),
		sending: float64(w.rate.Level(reach.Sub(wide.Mul(w.rate.Bits, due)))),
		sent:    float64(w.rate.Level(reach.Sub(wide.Mul(w.stream.Total(), w.rate.Ticks)))),
	})
}

// bound returns a value that no B_norm inside e exceeds. It grants the extent
// the best of each end: the rate falls as if the frame were at its first
// instant, and the buffer fills as if it were at its last.
func (w *witnesses) bound(e extent) float64 {
	var gap, perBit float64
	least, by := math.Inf(1), 0
	for n := range w.rates {
		r := &w.rates[n]
		slope := r.perBit
		if r.instant < e.first {
			slope = 0
		}
		if fall := r.gap*e.smallest + slope; fall < least {
			least, by, gap, perBit = fall, n, r.gap, slope
		}
	}
	w.rates[by].useful = true

	least, by = math.Inf(1), 0
	for n := range w.fills {
		f := &w.fills[n]
		gain := e.mostPerBit(f.sending+gap*f.due) + perBit*f.due
		if drained := e.mostPerBit(f.sent) + 1; drained > gain {
			gain = drained
		}
		if f.instant > e.last {
			gain-- // the cached bits no longer leave the buffer before this instant
		}
		if gain < least {
			least, by = gain, n
		}
	}
	w.fills[by].useful = true
	return least
}

// mostPerBit returns the greatest amount/size for a size in e.
func (e extent) mostPerBit(amount float64) float64 {
	if amount < 0 {
		return amount * e.largest
	}
	return amount * e.smallest
}

// exact returns c's B_norm, by finding the two instants that set it.
func (w *witnesses) exact(c candidate) float64 {
	trial := ledger.Trial{Instant: int(c.instant), Bits: c.size}
	rate, peak := w.stream.Rate(trial)
	_, fullest := w.stream.Buffer(trial, rate)
	w.addRate(peak)
	w.addFill(fullest)
	return w.bound(c.extent())
}

// ruleOut adds the rate witness that keeps the most frames like c from reaching
// gain: the first instant that is too steep, since no frame after it can lower it.
// The steepest instant, which is what sets c's value, may be the last of thousands.
func (w *witnesses) ruleOut(c candidate, gain float64) {
	size, fall := float64(c.size), 0.0
	for _, f := range w.fills {
		needed := gain * size
		if f.instant > c.instant {
			needed += size
		}
		if f.sent+size < needed && f.due > 0 {
			fall = max(fall, (needed-f.sending)/f.due)
		}
	}
	limit := w.rate
	limit.Bits -= int64(min(fall*float64(limit.Ticks), float64(limit.Bits)))
	if i, ok := w.stream.FirstSteeper(limit, int(c.instant)); ok {
		w.addRate(i)
	}
}
