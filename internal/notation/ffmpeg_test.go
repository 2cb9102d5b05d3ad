package notation

import (
	"testing"

	"github.com/vbrtui/vbrtui/trace/unit"
)

func TestLimitsAreReadAsFFmpegDoes(t *testing.T) {
	for text, want := range map[string]unit.Bits{
		"400000": 400_000, "400k": 400_000, "400K": 400_000, "8M": 8e6, "1.5M": 1.5e6, "1G": 1e9, "2e6": 2e6,
		"1Mi": 1 << 20, "100KB": 800_000, "1KiB": 8192, "1000.6": 1001,
		"8m": 0, "8Mb": 0, "0": 0, "-1": 0, "": 0, "fast": 0, "1e30": 0,
	} {
		if got, err := ParseFFmpegBits(text); got != want || (err == nil) != (want > 0) {
			t.Errorf("%q gives %d, %v; want %d", text, got, err, want)
		}
	}
}
