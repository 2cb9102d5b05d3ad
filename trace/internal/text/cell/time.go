package cell

import (
	"bytes"
	"fmt"
	"math"
	"strings"

	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/trace/internal/raw"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A TimeUnit says how a written time becomes ticks.
type TimeUnit struct {
	Name           string
	places         int // one unit is 10^places ticks
	TicksPerSecond int64
}

// The units that times are written in.
var (
	Seconds      = TimeUnit{"seconds", 9, 1e9}
	Milliseconds = TimeUnit{"milliseconds", 6, 1e9}
	microseconds = TimeUnit{"microseconds", 3, 1e9}
	nanoseconds  = TimeUnit{"nanoseconds", 0, 1e9}
	mpegTicks    = TimeUnit{"90 kHz ticks", 0, 90_000}

	// Ticks of a clock whose speed is given elsewhere.
	Ticks = TimeUnit{Name: "ticks"}
)

// TimeUnitOf reads a word such as s, ms or Seconds.
func TimeUnitOf(word string) (TimeUnit, bool) {
	switch strings.ToLower(word) {
	case "s", "sec", "secs", "second", "seconds":
		return Seconds, true
	case "ms", "msec", "msecs", "millis", "millisecond", "milliseconds":
		return Milliseconds, true
	case "us", "µs", "μs", "usec", "micros", "microsecond", "microseconds":
		return microseconds, true
	case "ns", "nsec", "nanos", "nanosecond", "nanoseconds":
		return nanoseconds, true
	}
	return TimeUnit{}, false
}

// GuessTimeUnit returns the unit in which step is a likely frame interval.
// Counts of bytes rise as fast as the fine clocks do, so those are accepted
// only at a common frame rate.
func GuessTimeUnit(step float64) (TimeUnit, bool) {
	switch {
	case step < 0.0005:
		return TimeUnit{}, false
	case step <= 2:
		return Seconds, true
	case step >= 4 && step <= 250:
		return Milliseconds, true
	}
	for _, u := range []TimeUnit{mpegTicks, microseconds, nanoseconds} {
		rate := 1 / u.InSeconds(step)
		for _, common := range []float64{15, 24, 25, 30, 48, 50, 60} {
			if math.Abs(rate/common-1) < 0.002 {
				return u, true
			}
		}
	}
	return TimeUnit{}, false
}

// Time reads a time in u, or a time of day. A missing one is [raw.NoTime].
func Time(d text.Dialect, field []byte, u TimeUnit) (unit.Ticks, error) {
	n, word, ok := Quantity(d, field)
	switch {
	case ok && word != nil:
		written, isTime := TimeUnitOf(string(word))
		ok, u = isTime && written.TicksPerSecond == u.TicksPerSecond, written
	case ok:
	case IsMissing(field):
		return raw.NoTime, nil
	case u == Seconds:
		n, ok = clockTime(d, field)
	}
	if !ok {
		return 0, fmt.Errorf("%s is not a time", text.Quote(field))
	}
	ticks, fits := n.Scaled(u.places)
	if t := unit.Ticks(ticks); fits && -raw.MaxClock <= t && t <= raw.MaxClock {
		return t, nil
	}
	return 0, fmt.Errorf("the time %s is too large", text.Quote(field))
}

// clockTime reads H:MM:SS.fraction as seconds. ffprobe puts the sign of a
// small negative time before the seconds.
func clockTime(d text.Dialect, field []byte) (text.Decimal, bool) {
	if bytes.IndexByte(field, '\\') >= 0 {
		field = bytes.ReplaceAll(field, []byte(`\`), nil) // ffprobe's INI form escapes colons
	}
	field, negative := bytes.CutPrefix(field, []byte("-"))
	h, rest, _ := bytes.Cut(field, []byte(":"))
	m, s, _ := bytes.Cut(rest, []byte(":"))
	hours, hoursOK := text.Digits(h)
	minutes, minutesOK := text.Digits(m)
	if !hoursOK || !minutesOK || hours > 9999 || minutes > 59 {
		return text.Decimal{}, false
	}
	seconds, ok := d.Number(s)
	if !ok || math.Abs(seconds.Float()) >= 61 {
		return text.Decimal{}, false
	}
	ns, _ := seconds.Scaled(9)
	if ns += (hours*60 + minutes) * 60e9; negative {
		ns = -ns
	}
	return text.Decimal{Digits: ns, Exp: -9}, true
}

// InSeconds returns how long n of the unit are.
func (u TimeUnit) InSeconds(n float64) float64 {
	return n * math.Pow10(u.places) / float64(u.TicksPerSecond)
}
