package text

import (
	"bytes"
	"math"
)

// A Decimal is Digits × 10^Exp. Digits past the eighteenth are dropped.
type Decimal struct {
	Digits int64
	Exp    int
}

const (
	maxDigits   = 18
	maxExponent = 290 // keeps every Decimal within a float64
)

// Float returns d as a finite float64.
func (d Decimal) Float() float64 {
	if d.Exp < 0 {
		return float64(d.Digits) / math.Pow10(-d.Exp)
	}
	return float64(d.Digits) * math.Pow10(d.Exp)
}

// IsWhole reports whether d has no fraction.
func (d Decimal) IsWhole() bool {
	for d.Exp < 0 && d.Digits%10 == 0 {
		d.Digits, d.Exp = d.Digits/10, d.Exp+1
	}
	return d.Exp >= 0
}

// Scaled returns d × 10^places to the nearest whole number, if that fits.
func (d Decimal) Scaled(places int) (n int64, fits bool) {
	n, shift := d.Digits, d.Exp+places
	if shift < -maxDigits {
		return 0, true
	}
	if shift < 0 {
		divisor := int64(math.Pow10(-shift))
		if n < 0 {
			return (n - divisor/2) / divisor, true
		}
		return (n + divisor/2) / divisor, true
	}
	for ; shift > 0; shift-- {
		if n > math.MaxInt64/10 || n < math.MinInt64/10 {
			return 0, false
		}
		n *= 10
	}
	return n, true
}

// Digits reads a field that is 1 to 18 digits and nothing else.
func Digits(field []byte) (n int64, ok bool) {
	for _, c := range field {
		if !isDigit(c) {
			return 0, false
		}
		n = n*10 + int64(c-'0')
	}
	return n, len(field) > 0 && len(field) <= maxDigits
}

func isDigit(c byte) bool { return c-'0' <= 9 }

// Number reads a field such as 12, -0.5, 1.2e4, 12,609 or 12 609. Thousands
// must be in threes, so that "1,5" is no number unless the comma is decimal.
func (d Dialect) Number(field []byte) (Decimal, bool) {
	if n, ok := Digits(field); ok {
		return Decimal{Digits: n}, true
	}
	point, group := byte('.'), byte(',')
	if d.DecimalComma {
		point, group = group, point
	}
	var n Decimal
	field, sign := cutSign(field)
	rest, ok := n.takeWhole(field, group)
	digits := len(field) - len(rest)
	if len(rest) > 0 && rest[0] == point {
		fraction := n.take(rest[1:])
		ok = ok && (point == '.' || digits > 0 && fraction > 0) // "5." is a number, but "5," is a field and its separator
		n.Exp -= fraction
		digits, rest = digits+fraction, rest[1+fraction:]
	}
	if len(rest) > 0 {
		power, powerSign := cutSign(rest[1:])
		exp, isPower := Digits(power)
		if !isPower || rest[0]|0x20 != 'e' || exp > 2*maxExponent {
			return Decimal{}, false
		}
		n.Exp += int(exp * powerSign)
	}
	n.Digits *= sign
	return n, ok && digits > 0 && -maxExponent <= n.Exp && n.Exp <= maxExponent
}

func cutSign(field []byte) (rest []byte, sign int64) {
	switch {
	case len(field) == 0 || isDigit(field[0]):
		return field, 1
	case field[0] == '-':
		return field[1:], -1
	case field[0] == '+':
		return field[1:], 1
	}
	if rest, ok := bytes.CutPrefix(field, []byte("−")); ok {
		return rest, -1
	}
	return field, 1
}

// take appends the digits at the front of b to d, and returns how many there are.
func (d *Decimal) take(b []byte) int {
	for i, c := range b {
		switch {
		case !isDigit(c):
			return i
		case d.Digits < 1e17:
			d.Digits = d.Digits*10 + int64(c-'0')
		default:
			d.Exp++
		}
	}
	return len(b)
}

// takeWhole reads the digits before the point. Groups of two may lead up to
// the last group of three, as they do in India.
func (d *Decimal) takeWhole(b []byte, group byte) (rest []byte, ok bool) {
	first := d.take(b)
	rest = b[first:]
	mark := groupMark(rest, group)
	if len(mark) == 0 {
		return rest, true
	}
	if first == 0 || first > 3 || b[0] == '0' {
		return rest, false
	}
	last := 3
	for groups := 0; bytes.HasPrefix(rest, mark); groups++ {
		count := d.take(rest[len(mark):])
		if count != 3 && (count != 2 || mark[0] != ',' || first > 2 || groups > 0 && last == 3) {
			return rest, false
		}
		last, rest = count, rest[len(mark)+count:]
	}
	return rest, last == 3
}

var wideGroupMarks = [][]byte{[]byte("\u00a0"), []byte("\u202f"), []byte("\u2009"), []byte("’"), {0xa0}}

func groupMark(b []byte, group byte) []byte {
	switch {
	case len(b) == 0:
		return nil
	case b[0] == group || b[0] == ' ' || b[0] == '\'' || b[0] == '_':
		return b[:1]
	case b[0] >= 0x80:
		for _, mark := range wideGroupMarks {
			if bytes.HasPrefix(b, mark) {
				return mark
			}
		}
	}
	return nil
}
