package codec_test

import (
	"math/bits"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/internal/media/codec"
	"github.com/vbrtui/vbrtui/internal/testing/cliptest"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// unitOf writes a NAL unit with its start code. Each word is bits as they are
// ("0110"), a number in so many bits ("8:100"), or an Exp-Golomb number ("e5").
func unitOf(words ...string) []byte {
	var text strings.Builder
	put := func(width int, n uint64) {
		digits := strconv.FormatUint(n, 2)
		text.WriteString(strings.Repeat("0", width-len(digits)) + digits)
	}
	for word := range strings.FieldsSeq(strings.Join(words, " ") + " 1") {
		width, value, sized := strings.Cut(word, ":")
		switch {
		case sized:
			w, _ := strconv.Atoi(width)
			n, _ := strconv.ParseUint(value, 10, 64)
			put(w, n)
		case word[0] == 'e':
			n, _ := strconv.ParseUint(word[1:], 10, 64)
			put(2*bits.Len64(n+1)-1, n+1)
		default:
			text.WriteString(word)
		}
	}
	nal := []byte{0, 0, 0, 1}
	for rest := text.String() + "0000000"; len(rest) >= 8; rest = rest[8:] {
		b, _ := strconv.ParseUint(rest[:8], 2, 8)
		if n := len(nal); b <= 3 && nal[n-1] == 0 && nal[n-2] == 0 {
			nal = append(nal, 3)
		}
		nal = append(nal, byte(b))
	}
	return nal
}

// Syntax that x264 and x265 never write, and hardware encoders do.
const (
	h264Start     = "8:103 8:77 8:0 8:30 e0 e0 e1 0 e2 e1 e2 e1 e2 e1 0 e3 e2 1 1 0 1 0000 1 32:1 32:50 1"
	h264Schedules = "e1 4:2 4:3 e999 e4999 0 e1999 e4999 1 5:17 5:9 5:9 5:24"
	h264VCL       = "e0 4:2 4:3 e799 e3999 0 5:17 5:9 5:9 5:24"

	hevcProfile = "00 0 5:1 32:1610612736 1001 44:0 8:93 1 1 14:0 00 0 5:1 32:1610612736 1001 44:0 8:90"
	hevcVPS     = "8:64 8:1 4:0 11 6:0 3:1 1 16:65535 " + hevcProfile + " 0 e4 e2 e0 6:0 e0"
	hevcLists   = "1 1 1 e0 e0 e0 e0 e0 e0 e0 e0 e0 e0 e0 e0 e0 e0 e0 e0 0 e0 0 e0 0 e0 0 e0 0 e0 " +
		"0 e0 0 e0 0 e0 0 e0 0 e0 0 e0 0 e0 0 e0 0 e0 0 e0 0 e0 0 e0 0 e0 0 e0"
	// The second set drops a picture that lands on itself, and the third depends on that.
	hevcSets  = "e3 e2 e1 e0 1 e1 1 e1 1  1 0 e0 1 1 01 1  1 1 e0 1 00 1 1"
	hevcStart = "8:66 8:1 4:0 3:1 1 " + hevcProfile + " e0 e1 e64 e48 0 e0 e0 e4 1 e4 e2 e0 e4 e2 e0 e0 e1 e0 e2 e0 e0 " +
		hevcLists + " 1 1 1 4:7 4:7 e0 e1 0 " + hevcSets + " 1 e2 8:5 1 8:9 0 1 1"
	hevcHRD = "1 1 1 8:9 5:7 0 5:7 4:2 4:3 4:1 5:17 5:9 5:9 " +
		"0 0 1 e499 e2999 e9 e9 0 e399 e1999 e9 e9 0 " +
		"1 e0 e1 e999 e4999 e9 e9 0 e1999 e4999 e19 e9 0 e799 e3999 e9 e9 0 e1799 e3999 e19 e9 0"
)

var madeUp = map[string]struct {
	units [][]byte
	nth   int // of the first schedules, as they come in the header
	rate  unit.Rate
}{
	"both.h264": {[][]byte{unitOf(h264Start, "1", h264Schedules, "1", h264VCL, "0 0 0"), unitOf("8:6 8:0 8:14 e0 18:4500 18:1 18:7 18:1 18:9 18:1 100")}, 0, 256e3},
	"vcl.h264":  {[][]byte{unitOf(h264Start, "0 1", h264VCL, "0 0 0"), unitOf("8:6 8:0 8:5 e0 18:4500 18:1 100")}, 0, 204_800},
	"layers.hevc": {[][]byte{
		unitOf(hevcVPS, "0 0"), unitOf(hevcStart, "1 0000 000 0 1 32:1 32:25 0 1", hevcHRD, "0 0"),
		unitOf("8:78 8:1 8:0 8:4 e0 0 10:0 18:4500 10"),
	}, 2, 256e3},
	"video-set.hevc": {[][]byte{
		unitOf(hevcVPS, "1 32:1 32:25 0 e1 e0", hevcHRD, "0"), unitOf(hevcStart, "0 0"),
		unitOf("8:78 8:1 8:0 8:4 e0 0 10:0 18:4500 10"),
	}, 2, 256e3},
}

// picture is the least that ffmpeg needs after a sequence's header, to open the file.
var picture = map[codec.Kind][]byte{codec.HEVC: slices.Concat(
	unitOf("8:68 8:1 e0 e0 0 0 000 0 0 e0 e0 e0 0 0 0 e0 e0 0 0 0 0 0 0 0 0 0 0 e0 0 0"),
	unitOf("8:38 8:1 1 0 e0 e2 0 0 e0 1 32:305419896"),
)}

func TestRareSyntaxIsReadAsFFmpegDoes(t *testing.T) {
	for name, c := range madeUp {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var headers []byte
			for _, nal := range c.units[:len(c.units)-1] {
				headers = append(headers, nal...)
			}
			s, m := cliptest.NewStudio(t), codec.NewMeter(kindOf(name))
			s.Write(name, slices.Concat(headers, picture[kindOf(name)]))
			m.Count(append(headers, c.units[len(c.units)-1]...))
			got, want := m.Facts(), traceHeaders(t, s, name).hrd(c.nth)
			if got.HRD != want || want.Rate != c.rate || len(got.Periods) != 1 || got.Periods[0].Delay != 0.05 {
				t.Errorf("got %+v, want %v after 0.05 s", got, want)
			}
		})
	}
}

func TestVCLLimitsCountSlicesAndFillerAlone(t *testing.T) {
	m, units := codec.NewMeter(codec.H264), madeUp["vcl.h264"].units
	payload := string(units[0]) + string(units[1]) + "\x00\x00\x01\x65abc\x00\x00\x01\x0c\xff\x80"
	if got := m.Count([]byte(payload)); got != 4+3 {
		t.Errorf("counted %d bytes", got)
	}
}
