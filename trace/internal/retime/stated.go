package retime

import (
	"math"
	"slices"

	"github.com/vbrtui/vbrtui/trace/internal/raw"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// Rescale takes l's times to count num/den seconds. If that is no time base, or
// they do not fit, it drops them.
func Rescale(l *raw.Listing, num, den int64) {
	l.TicksPerSecond = den
	last := []unit.Ticks{l.LastLength}
	for _, times := range [][]unit.Ticks{l.Times, l.Shown, last} {
		for k, t := range times {
			switch {
			case t == raw.NoTime:
			case num <= 0 || den <= 0 || max(t, -t) > raw.MaxClock/unit.Ticks(num):
				l.Times, l.Shown, l.LastLength = nil, nil, 0
				return
			default:
				times[k] = t * unit.Ticks(num)
			}
		}
	}
	l.LastLength = last[0]
}

// roundedFromRate reports whether l's times are its stated frame rate, written
// in whole milliseconds.
func roundedFromRate(l *raw.Listing) bool {
	if l.Rate.Num <= 0 || l.Rate.Den <= 0 || l.TicksPerSecond <= 0 {
		return false
	}
	step := float64(l.TicksPerSecond) / l.Rate.PerSecond()
	allowed := min(float64(l.TicksPerSecond)*0.00101, step/2)
	for k, t := range slices.Backward(l.Times) {
		// The first few may have been estimated.
		if k > len(l.Times)/2 && int64(t)%l.TicksPerSecond*1000%l.TicksPerSecond != 0 {
			return false
		}
		if math.Abs(float64(t-l.Times[0])-float64(k)*step) > allowed {
			return false
		}
	}
	return l.LastLength == 0 || math.Abs(float64(l.LastLength)-step) <= allowed
}

// placeB gives times to B frames that all have the time 0, as they may in a trace
// for ns-3, which sends them with the frame before. They fill the gap before that
// frame if the rows are in coding order, and otherwise the gap after it: whichever
// spaces all frames more evenly.
func placeB(l *raw.Listing) {
	if len(l.Times) != len(l.Types) || !slices.Contains(l.Types[min(1, len(l.Types)):], 'B') {
		return
	}
	var anchors []int
	for k, kind := range l.Types {
		switch {
		case kind != 'B' && l.Times[k] != raw.NoTime:
			anchors = append(anchors, k)
		case l.Times[k] != 0:
			return
		}
	}
	if len(anchors) < 2 || l.Times[anchors[0]] >= l.Times[anchors[len(anchors)-1]] {
		return
	}
	// In coding order, as many frames are shown up to an anchor as are listed before the next.
	coded := slices.Clone(anchors)
	for i := range coded {
		if coded[i] = len(l.Times) - 1; i+1 < len(anchors) {
			coded[i] = anchors[i+1] - 1
		}
	}
	times := make([]unit.Ticks, len(anchors))
	for i, k := range anchors {
		times[i] = l.Times[k]
	}
	if unevenness(times, coded) < unevenness(times, anchors) {
		anchors = coded
	}
	for k := range l.Times {
		l.Times[k] = raw.NoTime
	}
	for i, k := range anchors {
		l.Times[k] = times[i]
	}
	if interpolate(l.Times) == nil {
		l.Warnf("every B frame has the time 0, as in a trace for ns-3: they were spaced evenly between the others")
	}
}

// unevenness sums how far the frame interval strays from its mean, if the frames
// at the given places have the given times.
func unevenness(times []unit.Ticks, places []int) (sum float64) {
	interval := func(i, j int) float64 { return float64(times[j]-times[i]) / float64(places[j]-places[i]) }
	mean := interval(0, len(times)-1)
	for i := range len(times) - 1 {
		sum += math.Abs(interval(i, i+1) - mean)
	}
	return sum
}
