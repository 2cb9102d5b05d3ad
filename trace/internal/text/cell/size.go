package cell

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A SizeUnit is Multiple × Base bits. Where nothing states the Base it is 0,
// and is read as a byte.
type SizeUnit struct {
	Base     unit.Bits // 1 or unit.Byte
	Multiple int64
}

// Bytes is the unit of ffprobe's sizes.
var Bytes = SizeUnit{unit.Byte, 1}

// SizeUnitOf reads a word such as bits, Byte, kB or KiB. A lone "b" or "kb"
// could be either, and is no unit.
func SizeUnitOf(word string) (SizeUnit, bool) {
	lower := strings.TrimSuffix(strings.ToLower(word), "s")
	for _, p := range [...]struct {
		prefix   string
		multiple int64
	}{{"", 1}, {"k", 1e3}, {"kilo", 1e3}, {"ki", 1 << 10}, {"m", 1e6}, {"mega", 1e6}, {"mi", 1 << 20}} {
		switch rest, ok := strings.CutPrefix(lower, p.prefix); {
		case !ok:
		case rest == "bit":
			return SizeUnit{1, p.multiple}, true
		case rest == "byte", rest == "octet", rest == "b" && (strings.HasSuffix(word, "B") || len(p.prefix) == 2):
			return SizeUnit{unit.Byte, p.multiple}, true
		}
	}
	return SizeUnit{}, false
}

// Size reads a frame's size. If it had to be rounded to a whole bit, exact is false.
func Size(d text.Dialect, field []byte, u SizeUnit) (size unit.Bits, exact bool, err error) {
	n, word, ok := Quantity(d, field)
	if ok && word != nil {
		written, _ := SizeUnitOf(string(word))
		ok, u = written.Base == u.Base && u.Base != 0, written
	}
	switch {
	case len(field) == 0:
		return 0, false, errors.New("the frame size is missing")
	case !ok:
		return 0, false, fmt.Errorf("%s is not a frame size", text.Quote(field))
	case n.Digits < 0:
		return 0, false, fmt.Errorf("the frame size %s is negative", text.Quote(field))
	}
	bits := n.Float() * float64(cmp.Or(u.Base, unit.Byte)) * float64(cmp.Or(u.Multiple, 1))
	if bits > media.MaxTotal {
		return 0, false, fmt.Errorf("the frame size %s is above the limit of 1 PiB", text.Quote(field))
	}
	whole := math.Round(bits)
	return unit.Bits(whole), math.Abs(bits-whole) <= 1e-12*whole, nil
}
