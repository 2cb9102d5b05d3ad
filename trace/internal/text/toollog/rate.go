package toollog

import (
	"math"

	"github.com/vbrtui/vbrtui/trace/internal/raw"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// rateFromSummary finds the frame rate at which l's frames have the mean bit rate
// that the encoder reported, to two decimals of a kbit/s. That overrules a stated
// rate, which may be that of the encoder's input.
func rateFromSummary(l *raw.Listing, s *stream) {
	if s.kbps <= 0 || s.missing > 0 || s.first > 0 {
		return
	}
	fps, tolerance := s.kbps*1000*float64(len(l.Sizes))/total(l.Sizes), 0.005/s.kbps+1e-4
	if !(fps > 0.01 && fps < 1e4) || l.Rate.Num > 0 && math.Abs(l.Rate.PerSecond()/fps-1) <= tolerance {
		return
	}
	rate, ok := usualRate(fps, tolerance)
	if !ok {
		rate = unit.FrameRate{Num: int64(math.Round(fps * 1000)), Den: 1000}
	}
	l.Rate, l.TicksPerSecond, l.GuessedTimes = unit.FrameRate{}, rate.Num, "the bit rate in the log's summary"
	if len(l.Sizes) == 1 {
		l.Rate = rate
	}
	l.Times = make([]unit.Ticks, len(l.Sizes))
	for k := range l.Times {
		l.Times[k] = unit.Ticks(int64(k) * rate.Den)
	}
}

func total(sizes []unit.Bits) (bits float64) {
	for _, size := range sizes {
		bits += float64(size)
	}
	return bits
}

// usualRate returns the whole or NTSC rate nearest to fps, and whether it lies
// within a relative tolerance.
func usualRate(fps, tolerance float64) (unit.FrameRate, bool) {
	const fastest = 1000
	if !(fps >= 0.5 && fps < fastest) {
		return unit.FrameRate{}, false
	}
	rate := unit.FrameRate{Num: int64(math.Round(fps)), Den: 1}
	ntsc := unit.FrameRate{Num: int64(math.Round(fps*1.001)) * 1000, Den: 1001}
	if ntsc.Num%6000 == 0 && math.Abs(ntsc.PerSecond()-fps) < math.Abs(rate.PerSecond()-fps) {
		rate = ntsc
	}
	return rate, math.Abs(rate.PerSecond()/fps-1) <= tolerance
}
