package notation

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/vbrtui/vbrtui/trace/unit"
)

// ParseFFmpegBits reads the value of ffmpeg's -maxrate or -bufsize: bits, with
// an optional k, K, M, G or T, then i for powers of 1024, then B for bytes.
func ParseFFmpegBits(s string) (unit.Bits, error) {
	const hint = "a number of bits as ffmpeg takes it: write it as 400000, 400k or 8M"
	const limit = 1e15
	n, suffix, err := split(s, hint)
	if err != nil {
		return 0, err
	}
	if strings.HasPrefix(suffix, "m") {
		return 0, fmt.Errorf("%q is thousandths to ffmpeg: write M for millions", s)
	}
	factor, rest := cutPrefix(suffix)
	switch rest {
	case "B":
		factor *= int64(unit.Byte)
	case "", "bit":
	default:
		return 0, misspelt(s, hint)
	}
	n.Mul(n, big.NewRat(factor, 1))
	bits, err := whole(s, n.Add(n, big.NewRat(1, 2)), 1, limit) // to the nearest
	if err == nil && bits == 0 {
		return 0, fmt.Errorf("%q is no limit at all to ffmpeg: give one above zero", s)
	}
	return unit.Bits(bits), err
}
