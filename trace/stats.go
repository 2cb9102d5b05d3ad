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
func (t *Trace) Stats(from, to int) Stats { return t.stats(from, to, true, TypeUnknown) }

// StatsOfType is [Trace.Stats] for the frames of one type alone.
func (t *Trace) StatsOfType(from, to int, kind FrameType) Stats {
	return t.stats(from, to, false, kind)
}

func (t *Trace) stats(from, to int, all bool, kind FrameType) Stats {
	var (
		frames, largest int
		total           unit.Bits
		least, most     unit.Bits = math.MaxInt64, -1
	)
	for k := from; k < to; k++ {
		if size := t.Sizes[k]; all || t.Types[k] == kind {
			frames, total, least = frames+1, total+size, min(least, size)
			if size > most {
				most, largest = size, k
			}
		}
	}
	if frames == 0 {
		return Stats{}
	}
	mean := unit.Level(total) / unit.Level(frames)
	var squares unit.Level
	for k := from; k < to; k++ {
		if off := unit.Level(t.Sizes[k]) - mean; all || t.Types[k] == kind {
			squares += off * off
		}
	}
	return Stats{
		Frames: frames, Total: total, Min: least, Max: most, LargestFrame: largest,
		Mean: mean, StdDev: unit.Level(math.Sqrt(float64(squares) / float64(frames))),
		MeanRate: rateOver(total, t.Time(to)-t.Time(from)), PeakRate: unit.Rate(float64(most) * t.FrameRate.PerSecond()),
	}
}

// rateOver is 0 for frames that share one instant, which have no rate.
func rateOver(bits unit.Bits, lasting unit.Seconds) unit.Rate {
	if lasting <= 0 {
		return 0
	}
	return unit.Rate(float64(bits) / float64(lasting))
}
