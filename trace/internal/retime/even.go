package retime

import (
	"math"
	"math/big"
	"slices"

	"github.com/vbrtui/vbrtui/trace/unit"
)

// The functions here take times that start at 0, never decrease and span some time.

// Even returns the frame rate of times that are evenly spaced but for being
// written to six or more decimals.
func Even(times []unit.Ticks, ticksPerSecond int64) (unit.FrameRate, bool) {
	const nanosecond, microsecond = 1.1e-9, 1.1e-6
	mean := MeanRate(times, ticksPerSecond).PerSecond()
	usual := []unit.FrameRate{
		{Num: int64(math.Round(mean)), Den: 1},
		{Num: int64(math.Round(mean*1.001)) * 1000, Den: 1001},
		{Num: int64(math.Round(mean * 1000)), Den: 1000},
	}
	others := append(convergents(times, ticksPerSecond), unit.FrameRate{Num: ticksPerSecond, Den: int64(times[1])})
	simple := slices.DeleteFunc(slices.Clone(others), func(r unit.FrameRate) bool { return r.Den > 1000 })
	for _, try := range []struct {
		rates     []unit.FrameRate
		tolerance float64
	}{{usual, nanosecond}, {simple, nanosecond}, {usual, microsecond}, {others, nanosecond}} {
		for _, rate := range try.rates {
			if rate.Num > 0 && rate.Den > 0 && rate.Den <= finest && fits(times, ticksPerSecond, rate, try.tolerance) {
				return rate, true
			}
		}
	}
	return unit.FrameRate{}, false
}

// fits goes backwards, since a wrong rate is most wrong at the end.
func fits(times []unit.Ticks, ticksPerSecond int64, rate unit.FrameRate, tolerance float64) bool {
	step := float64(ticksPerSecond) / rate.PerSecond()
	allowed := min(tolerance*float64(ticksPerSecond)+1e-15*float64(times[len(times)-1]), step/100)
	for k := len(times) - 1; k > 0; k-- {
		if math.Abs(float64(times[k])-float64(k)*step) > allowed {
			return false
		}
	}
	return true
}

// finest is the largest denominator that leaves room to count every frame.
const finest = 1_000_000_000

// MeanRate returns the frames a second over the whole span.
func MeanRate(times []unit.Ticks, ticksPerSecond int64) unit.FrameRate {
	rates := convergents(times, ticksPerSecond)
	return rates[len(rates)-1]
}

// convergents returns ever closer fractions for the mean frame rate, by its
// continued fraction. There is at least one.
func convergents(times []unit.Ticks, ticksPerSecond int64) []unit.FrameRate {
	const largest = 1 << 53
	num := new(big.Int).Mul(big.NewInt(int64(len(times)-1)), big.NewInt(ticksPerSecond))
	den := big.NewInt(int64(times[len(times)-1]))
	before, last := unit.FrameRate{Den: 1}, unit.FrameRate{Num: 1}
	var rates []unit.FrameRate
	for den.Sign() > 0 {
		quotient, rest := new(big.Int).QuoRem(num, den, new(big.Int))
		if q, _ := quotient.Float64(); q*float64(last.Num) > largest || q*float64(last.Den)+float64(before.Den) > finest {
			break
		}
		q := quotient.Int64()
		before, last = last, unit.FrameRate{Num: q*last.Num + before.Num, Den: q*last.Den + before.Den}
		rates, num, den = append(rates, last), den, rest
	}
	if rates == nil {
		return []unit.FrameRate{{Num: largest, Den: 1}}
	}
	return rates
}

// Bunched reports whether most frames share their instant with the one before,
// as they do in a sender's log.
func Bunched(times []unit.Ticks, ticksPerSecond int64) bool {
	gaps := len(times) - 1
	instant := min(unit.Ticks(ticksPerSecond/1000), times[gaps]/unit.Ticks(gaps)/20)
	bunched := 0
	for k := range gaps {
		if times[k+1]-times[k] <= instant {
			bunched++
		}
	}
	return bunched*2 > gaps
}

// Coarsen counts times, in place, on the slowest clock that holds them
// exactly, and returns its ticks a second.
func Coarsen(times []unit.Ticks, ticksPerSecond int64) int64 {
	divisor := unit.Ticks(ticksPerSecond)
	for _, t := range times {
		for t != 0 {
			divisor, t = t, divisor%t
		}
		if divisor == 1 {
			return ticksPerSecond
		}
	}
	for k := range times {
		times[k] /= divisor
	}
	return ticksPerSecond / int64(divisor)
}
