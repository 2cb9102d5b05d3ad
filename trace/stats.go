package trace

import (
	"math"

	"github.com/vbrtui/vbrtui/trace/unit"
)

// Stats describes the sizes of some frames. With no frames it is all zeros.
type Stats struct {
	Frames          int
	Total, Min, Max unit.Bits
	LargestFrame    int        // the first of size Max
	Mean, StdDev    unit.Level // the deviation is the population's

	MeanRate unit.Rate // Total over the time that the range of frames lasts
	PeakRate unit.Rate // Max at the trace's frame rate
}

// Stats describes the frames from from up to, but not including, to.
func (t *Trace) Stats(from, to int) Stats {
	return t.stats(from, to, func(int) bool { return true })
}

// StatsOfType is [Trace.Stats] for the frames of one type alone.
func (t *Trace) StatsOfType(from, to int, kind FrameType) Stats {
	return t.stats(from, to, func(k int) bool { return t.Types[k] == kind })
}

func (t *Trace) stats(from, to int, counts func(k int) bool) Stats {
	s := Stats{Min: math.MaxInt64, Max: -1}
	for k := from; k < to; k++ {
		if size := t.Sizes[k]; counts(k) {
			s.Frames++
			s.Total += size
			s.Min = min(s.Min, size)
			if size > s.Max {
				s.Max, s.LargestFrame = size, k
			}
		}
	}
	if s.Frames == 0 {
		return Stats{}
	}
	s.Mean = unit.Level(s.Total) / unit.Level(s.Frames)
	var squares unit.Level
	for k := from; k < to; k++ {
		if off := unit.Level(t.Sizes[k]) - s.Mean; counts(k) {
			squares += off * off
		}
	}
	s.StdDev = unit.Level(math.Sqrt(float64(squares) / float64(s.Frames)))
	s.MeanRate = rateOver(s.Total, t.Time(to)-t.Time(from))
	s.PeakRate = unit.Rate(float64(s.Max) * t.FrameRate.PerSecond())
	return s
}

// rateOver is 0 for frames that share one instant, which have no rate.
func rateOver(bits unit.Bits, lasting unit.Seconds) unit.Rate {
	if lasting <= 0 {
		return 0
	}
	return unit.Rate(float64(bits) / float64(lasting))
}
