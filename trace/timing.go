package trace

import (
	"math"
	"math/big"

	"github.com/vbrtui/vbrtui/trace/unit"
)

// A display is the times at which frames are shown, on a clock of its own.
type display struct {
	times     []unit.Ticks
	perSecond int64
	replaced  bool // the trace has another frame rate, so only their order holds
}

// newDisplay counts times, in place, from that of the first frame.
func newDisplay(times []unit.Ticks, perSecond int64) display {
	if len(times) == 0 || perSecond <= 0 {
		return display{}
	}
	if start := times[0]; start != 0 {
		for k := range times {
			times[k] -= start
		}
	}
	return display{times: times, perSecond: perSecond}
}

// Shown returns the time at which frame k is displayed, counted from the
// display of the first frame of the whole trace. For a video it is on the
// file's own clock, even where the frame rate has been replaced. Where the
// input gives no display times, it is [Trace.Time].
func (t *Trace) Shown(k int) unit.Seconds {
	if t.shown.times == nil {
		return t.Time(k)
	}
	return unit.Seconds(float64(t.shown.times[k]) / float64(t.shown.perSecond))
}

// keepShown is for a video whose times are about to be replaced.
func (t *Trace) keepShown() {
	if t.shown.times == nil {
		t.shown = display{times: make([]unit.Ticks, t.Len()), perSecond: t.TicksPerSecond}
		for k, at := range t.Times {
			t.shown.times[k] = t.origin + at
		}
	}
	t.shown.replaced = true
}

// FrameRates returns the frames a second at the longest and at the shortest
// interval between frames. Both are the mean rate unless the intervals differ
// by more than times written in milliseconds would.
func (t *Trace) FrameRates() (slowest, fastest float64) {
	const rounding = 1.001e-3
	least, most := unit.Ticks(math.MaxInt64), unit.Ticks(0)
	for k := 1; k < t.Len(); k++ {
		if interval := t.Times[k] - t.Times[k-1]; interval > 0 {
			least, most = min(least, interval), max(most, interval)
		}
	}
	shortest, longest := t.seconds(least), t.seconds(most)
	// Muxers often get the last frame's length a little wrong, so only a hold counts.
	if last := t.Duration() - t.seconds(t.Times[t.Len()-1]); last > 2*longest {
		shortest, longest = min(shortest, last), last
	}
	if longest-shortest <= rounding {
		return t.FrameRate.PerSecond(), t.FrameRate.PerSecond()
	}
	return 1 / float64(longest), 1 / float64(shortest)
}

// elapsed returns the exact seconds from frame 0 to frame k, or to the end.
func (t *Trace) elapsed(k int) *big.Rat {
	if k == t.Len() {
		return new(big.Rat).Mul(big.NewRat(int64(k), 1), big.NewRat(t.FrameRate.Den, t.FrameRate.Num))
	}
	return big.NewRat(int64(t.Times[k]), t.TicksPerSecond)
}

// holdLast gives the last frame a length, in seconds. One that is a whole
// number of mean intervals, but for being written in decimals, is just that.
func (t *Trace) holdLast(length *big.Rat) {
	const microsecond = 1.1e-6
	seconds, _ := length.Float64()
	mean := t.FrameRate.PerSecond()
	if whole := math.Round(seconds * mean); 1 <= whole && whole < 1<<31 && math.Abs(seconds-whole/mean) < microsecond {
		length = new(big.Rat).Mul(big.NewRat(int64(whole), 1), big.NewRat(t.FrameRate.Den, t.FrameRate.Num))
	}
	t.setDuration(new(big.Rat).Add(t.elapsed(t.Len()-1), length))
}

// setDuration sets the frame rate at which t lasts so many seconds.
func (t *Trace) setDuration(seconds *big.Rat) {
	rate := new(big.Rat).Quo(big.NewRat(int64(t.Len()), 1), seconds)
	// Only terms of over 62 bits are rounded, which no float64 would show.
	excess := uint(max(0, rate.Num().BitLen()-62, rate.Denom().BitLen()-62))
	fit := func(n *big.Int) int64 { return max(1, new(big.Int).Rsh(n, excess).Int64()) }
	t.FrameRate = unit.FrameRate{Num: fit(rate.Num()), Den: fit(rate.Denom())}
}
