// Package timeline puts a trace's decode times and one more length of time,
// such as the start-up delay, on a single clock of whole ticks.
package timeline

import (
	"errors"
	"math/big"
	"time"

	"github.com/vbrtui/vbrtui/trace/unit"
)

// limit leaves room to add two times together.
const limit = 1 << 61

// A Timeline is the times at which frames are due, counted from -Lead.
type Timeline struct {
	Lead      int64   // in ticks
	Due       []int64 // τ: Lead plus each decode time
	PerSecond float64 // ticks
}

// New returns the timeline of frames with the given times and mean rate. The
// clock is made fine enough to hold lead exactly. Only where that would
// overflow is lead rounded down, by less than 2^-59 of the whole span.
func New(times []unit.Ticks, ticksPerSecond int64, rate unit.FrameRate, lead unit.Span) (Timeline, error) {
	if lead.Time < 0 || lead.Frames < 0 {
		return Timeline{}, errors.New("a length of time cannot be negative")
	}
	ticks := new(big.Rat).Mul(big.NewRat(lead.Frames, 1), big.NewRat(rate.Den, rate.Num))
	ticks.Add(ticks, big.NewRat(int64(lead.Time), int64(time.Second)))
	ticks.Mul(ticks, big.NewRat(ticksPerSecond, 1))

	span := new(big.Int).Quo(ticks.Num(), ticks.Denom())
	span.Add(span, big.NewInt(int64(times[len(times)-1])+1))
	scale := new(big.Int).Quo(big.NewInt(limit), span)
	if scale.Sign() == 0 {
		return Timeline{}, errors.New("that length of time is too long to count in this trace's ticks")
	}
	if ticks.Denom().Cmp(scale) < 0 {
		scale = ticks.Denom()
	}
	scaled := new(big.Int).Mul(ticks.Num(), scale)
	line := Timeline{
		Lead:      scaled.Quo(scaled, ticks.Denom()).Int64(),
		Due:       make([]int64, len(times)),
		PerSecond: float64(ticksPerSecond) * float64(scale.Int64()),
	}
	factor := scale.Int64()
	for k, t := range times {
		line.Due[k] = line.Lead + int64(t)*factor
	}
	return line, nil
}

// Seconds converts a number of ticks.
func (l Timeline) Seconds(ticks int64) unit.Seconds {
	return unit.Seconds(float64(ticks) / l.PerSecond)
}

// Rate returns the rate that carries bits in so many ticks; 0 for no bits.
func (l Timeline) Rate(bits, ticks int64) unit.Rate {
	if bits == 0 {
		return 0
	}
	return unit.Rate(float64(bits) * l.PerSecond / float64(ticks))
}
