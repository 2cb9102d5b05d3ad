package notation

import (
	"math"
	"strconv"
	"strings"

	"github.com/vbrtui/vbrtui/trace/unit"
)

// A Scale writes the values of one column or axis with one prefix and one
// number of decimals, so that they can be compared by eye.
type Scale struct {
	Unit     string  // with its prefix: "MB", "kbit/s"
	Factor   float64 // how many of the base unit make one Unit
	Decimals int
}

// NewScale returns a scale over base ("B", "bit/s") for values whose
// magnitudes, zero aside, lie between least and greatest. It shows four digits
// of the least where that leaves the greatest short enough to read.
func NewScale(base string, least, greatest float64) Scale {
	prefixes := []string{"", "k", "M", "G", "T", "P"}
	power, factor := 0, 1.0
	for power < len(prefixes)-1 && (least/factor >= 999.95 || greatest/factor >= 1e5) {
		power++
		factor *= 1000
	}
	s := Scale{Unit: prefixes[power] + base, Factor: factor}
	for limit := 999.95; s.Decimals < 3 && least/factor < limit; limit /= 10 {
		s.Decimals++
	}
	if power == 0 && least >= 10 || greatest == 0 {
		s.Decimals = 0
	}
	return s
}

// Format writes v, which is in the base unit, with the scale's unit.
func (s Scale) Format(v float64) string {
	return strconv.FormatFloat(v/s.Factor, 'f', s.Decimals, 64) + " " + s.Unit
}

func scaled(base string, v float64) string {
	s := NewScale(base, math.Abs(v), math.Abs(v))
	return trimZeros(strconv.FormatFloat(v/s.Factor, 'f', s.Decimals, 64)) + " " + s.Unit
}

func trimZeros(number string) string {
	if !strings.Contains(number, ".") {
		return number
	}
	return strings.TrimSuffix(strings.TrimRight(number, "0"), ".")
}

// Size writes an amount of data in bytes, to four digits: "4.167 MB".
func Size[T unit.Bits | unit.Level](bits T) string {
	return scaled("B", unit.Level(bits).Bytes())
}

// Rate writes a rate to four digits: "441.8 kbit/s".
func Rate(r unit.Rate) string { return scaled("bit/s", float64(r)) }

// Duration writes a length of time: "40 ms", "1.5 s", "12:30".
func Duration(s unit.Seconds) string {
	switch v := math.Abs(float64(s)); {
	case v >= 600:
		return Clock(s, 0)
	case v > 0 && v < 1:
		return Number(float64(s)*1000) + " ms"
	default:
		return Number(float64(s)) + " s"
	}
}

// Clock writes a position as m:ss or h:mm:ss, with decimals of a second.
func Clock(s unit.Seconds, decimals int) string {
	perSecond := int64(math.Pow10(decimals))
	steps := int64(math.Round(math.Abs(float64(s)) * float64(perSecond)))
	secs := steps / perSecond
	// A table may have millions of these, and fmt would take most of its time.
	text := make([]byte, 0, 32)
	if s < 0 && steps > 0 {
		text = append(text, '-')
	}
	if secs >= 3600 {
		text = appendPadded(strconv.AppendInt(text, secs/3600, 10), ':', secs/60%60, 100)
	} else {
		text = strconv.AppendInt(text, secs/60, 10)
	}
	text = appendPadded(text, ':', secs%60, 100)
	if decimals > 0 {
		text = appendPadded(text, '.', steps%perSecond, perSecond)
	}
	return string(text)
}

// appendPadded appends a separator and n, in as many digits as limit has zeros.
func appendPadded(text []byte, separator byte, n, limit int64) []byte {
	at := len(text)
	text = strconv.AppendInt(text, limit+n, 10)
	text[at] = separator
	return text
}

// Number writes v to about four digits, without trailing zeros.
func Number(v float64) string {
	decimals := 0
	for limit := 999.95; decimals < 6 && math.Abs(v) < limit; limit /= 10 {
		decimals++
	}
	if text := trimZeros(strconv.FormatFloat(v, 'f', decimals, 64)); text != "-0" {
		return text
	}
	return "0"
}

// Percentage writes a fraction as a percentage with the given decimals.
func Percentage(fraction float64, decimals int) string {
	text := strconv.FormatFloat(fraction*100, 'f', decimals, 64)
	if strings.Trim(text, "-0.") == "" {
		text = strings.TrimPrefix(text, "-")
	}
	return text + "%"
}

// Count writes n with thousands separators: "174,136".
func Count(n int) string {
	text := strconv.Itoa(n)
	for i := len(text) - 3; i > 0 && text[i-1] != '-'; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}

// Plural writes a count and its noun: "1 frame", "1,200 frames".
func Plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return Count(n) + " " + noun + "s"
}

// up rounds v up to the four digits that this package shows.
func up(v float64) float64 {
	if v <= 0 {
		return v
	}
	const noise = 1e-9 // so that 0.3 stays 0.3
	step := math.Pow10(int(math.Floor(math.Log10(v))) - 3)
	return math.Ceil(v/step-noise) * step
}

// SizeUp is [Size], never understating.
func SizeUp[T unit.Bits | unit.Level](bits T) string {
	return scaled("B", up(math.Ceil(unit.Level(bits).Bytes())))
}

// BitsUp is [SizeUp] in bits, as encoders give a buffer: "800 kbit".
func BitsUp(bits unit.Bits) string { return scaled("bit", up(float64(bits))) }

// RateUp is [Rate], never understating.
func RateUp(r unit.Rate) string { return scaled("bit/s", up(math.Ceil(float64(r)))) }

// DurationUp is [Duration], never understating.
func DurationUp(s unit.Seconds) string {
	if s >= 600 {
		return Duration(unit.Seconds(math.Ceil(float64(s))))
	}
	return Duration(unit.Seconds(up(float64(s))))
}
