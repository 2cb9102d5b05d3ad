package codec_test

import (
	"bytes"
	"encoding/binary"
	"math"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/internal/media/codec"
	"github.com/vbrtui/vbrtui/internal/testing/cliptest"
	"github.com/vbrtui/vbrtui/internal/testing/testenv"
	"github.com/vbrtui/vbrtui/trace/unit"
)

func kindOf(name string) codec.Kind {
	if strings.Contains(name, "264") {
		return codec.H264
	}
	return codec.HEVC
}

// meter counts the packets that ffprobe finds in a bare stream or an MP4.
func meter(t *testing.T, s cliptest.Studio, name string) ([]int, codec.Facts) {
	t.Helper()
	data, m := s.Read(name), codec.NewMeter(kindOf(name))
	for _, box := range []string{"avcC", "hvcC"} {
		if at := bytes.LastIndex(data, []byte(box)); at > 0 && strings.HasSuffix(name, ".mp4") {
			m.Configure(data[at+4 : at-4+int(binary.BigEndian.Uint32(data[at-4:]))])
		}
	}
	var counts []int
	for _, p := range cliptest.Probe(t, s.Path(name)).Packets {
		counts = append(counts, m.Count(data[p.Pos:][:p.Size]))
	}
	return counts, m.Facts()
}

// run returns all that a program prints in the studio.
func run(t *testing.T, s cliptest.Studio, line string) (string, error) {
	t.Helper()
	words := strings.Fields(line)
	cmd := exec.CommandContext(t.Context(), testenv.Program(t, words[0]), words[1:]...)
	cmd.Dir = s.Path("")
	out, err := cmd.CombinedOutput()
	return string(out), err
}

// fields holds each value that ffmpeg's trace_headers gives a field, in order.
type fields map[string][]int64

var tracedField = regexp.MustCompile(`(?m)\] \d+ +(\S+) +[01]+ = (-?\d+)$`)

// traceHeaders ignores ffmpeg's status, since a made-up header has no pictures to match.
func traceHeaders(t *testing.T, s cliptest.Studio, name string) fields {
	t.Helper()
	out, _ := run(t, s, "ffmpeg -nostdin -hide_banner -nostats -i "+name+" -c copy -bsf:v trace_headers -f null -")
	f := fields{}
	for _, m := range tracedField.FindAllStringSubmatch(out, -1) {
		value, _ := strconv.ParseInt(m[2], 10, 64)
		f[m[1]] = append(f[m[1]], value)
	}
	if len(f) == 0 {
		t.Fatalf("no header was traced:\n%s", out)
	}
	return f
}

// hrd works out the limits from the nth first schedule that was traced.
func (f fields) hrd(n int) codec.Limits {
	if f["bit_rate_scale"] == nil {
		return codec.Limits{}
	}
	return codec.Limits{
		Rate:   unit.Rate((f["bit_rate_value_minus1[0]"][n] + 1) << (6 + f["bit_rate_scale"][0])),
		Buffer: unit.Bits((f["cpb_size_value_minus1[0]"][n] + 1) << (4 + f["cpb_size_scale"][0])),
	}
}

func (f fields) delays() []int64 {
	return append(f["initial_cpb_removal_delay[0]"], f["nal_initial_cpb_removal_delay[0]"]...)
}

func delaysOf(facts codec.Facts) (ticks []int64) {
	for _, p := range facts.Periods {
		ticks = append(ticks, int64(math.Round(float64(p.Delay)*90_000)))
	}
	return ticks
}
