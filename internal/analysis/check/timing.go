package check

import (
	"math"
	"slices"

	"github.com/vbrtui/vbrtui/internal/media/codec"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// retimed returns t with the times that its encoder planned for. Every clock
// rounds some frame rate, a remux keeps the rounding of each container on its
// way, and a small buffer has no room for any of it.
func retimed(t *trace.Trace, facts codec.Facts) *trace.Trace {
	stated := facts.FrameRate
	if stated.Num == 0 || isEven(t) {
		return t
	}
	interval, steady := 1/stated.PerSecond(), true
	for k := 0; k < t.Len() && steady; k++ {
		steady = isRounded(float64(t.Time(k)), float64(t.Number(k))*interval, interval)
	}
	if steady {
		if exact, err := t.WithFrameRate(stated); err == nil {
			return exact
		}
	} else if facts.Kind == codec.H264 && facts.Settings.Encoder != "" && !t.IsPart() {
		return byOwnLengths(t, stated)
	}
	return t
}

func isEven(t *trace.Trace) bool {
	for k := 2; k < t.Len(); k++ {
		if t.Times[k]-t.Times[k-1] != t.Times[1] {
			return false
		}
	}
	return true
}

// isRounded reports whether a time could be the exact one, written in
// milliseconds, and could not be its neighbour a step away.
func isRounded(time, exact, step float64) bool {
	const millisecond = 1.05e-3
	return math.Abs(time-exact) <= min(millisecond, step/4)
}

// byOwnLengths times a varying frame rate as x264 does: after each frame, the
// link runs for as long as that frame is shown. Where frames are reordered,
// each container has decode times of its own, and none has these.
func byOwnLengths(t *trace.Trace, stated unit.FrameRate) *trace.Trace {
	shown, perSecond := shownTicks(t, stated)
	inOrder := slices.Sorted(slices.Values(shown))
	times := make([]unit.Ticks, t.Len())
	var end unit.Ticks
	for k, at := range shown {
		place, _ := slices.BinarySearch(inOrder, at)
		place = min(place, t.Len()-2) // the last lasts as long as the one before
		times[k], end = end, end+inOrder[place+1]-inOrder[place]
	}
	// Times that repeat or jump are no record of what the encoder was given.
	span := float64(t.Time(t.Len() - 1))
	if len(slices.Compact(inOrder)) < t.Len() || math.Abs(float64(times[t.Len()-1])/float64(perSecond)-span) > span/2 {
		return t
	}
	own := *t
	own.Times, own.TicksPerSecond = times, perSecond
	if end > unit.Ticks(float64(t.Duration())*float64(perSecond)) {
		own.FrameRate = unit.FrameRate{Num: int64(t.Len()) * perSecond, Den: int64(end)}
	}
	return &own
}

// shownTicks returns the display times: in whole fields if they are that,
// rounded, and else in microseconds.
func shownTicks(t *trace.Trace, stated unit.FrameRate) (ticks []unit.Ticks, perSecond int64) {
	field, whole := 0.5/stated.PerSecond(), true
	for k := 0; k < t.Len() && whole; k++ {
		at := float64(t.Shown(k))
		whole = isRounded(at, math.Round(at/field)*field, field)
	}
	step, ticksEach := 1e-6, int64(1)
	if perSecond = 1e6; whole {
		step, ticksEach, perSecond = field, stated.Den, 2*stated.Num
	}
	ticks = make([]unit.Ticks, t.Len())
	for k := range ticks {
		ticks[k] = unit.Ticks(int64(math.Round(float64(t.Shown(k))/step)) * ticksEach)
	}
	return ticks, perSecond
}
