// Package wide is signed 128-bit arithmetic: enough to multiply a size in bits
// by a time in ticks, which overflows 64 bits on a long film.
package wide

import "math/bits"

// Int is a signed 128-bit integer.
type Int struct {
	hi int64
	lo uint64
}

// Mul returns a·b.
func Mul(a, b int64) Int {
	hi, lo := bits.Mul64(uint64(a), uint64(b))
	return Int{int64(hi) - a>>63&b - b>>63&a, lo}
}

// Add returns x+y.
func (x Int) Add(y Int) Int {
	lo, carry := bits.Add64(x.lo, y.lo, 0)
	hi, _ := bits.Add64(uint64(x.hi), uint64(y.hi), carry)
	return Int{int64(hi), lo}
}

// Sub returns x−y.
func (x Int) Sub(y Int) Int {
	lo, borrow := bits.Sub64(x.lo, y.lo, 0)
	hi, _ := bits.Sub64(uint64(x.hi), uint64(y.hi), borrow)
	return Int{int64(hi), lo}
}

// Less reports whether x < y.
func (x Int) Less(y Int) bool { return x.Sub(y).hi < 0 }

// Float returns x to within the precision of a float64.
func (x Int) Float() float64 {
	// Reading the low word as signed keeps small negative numbers exact.
	return float64(x.hi+int64(x.lo>>63))*0x1p64 + float64(int64(x.lo))
}

// Floor returns x/d rounded down, for x ≥ 0, d > 0 and a quotient that fits.
func (x Int) Floor(d int64) int64 {
	q, _ := bits.Div64(uint64(x.hi), x.lo, uint64(d))
	return int64(q)
}
