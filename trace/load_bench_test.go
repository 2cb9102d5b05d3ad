package trace_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/vbrtui/vbrtui/internal/testing/testenv"
	"github.com/vbrtui/vbrtui/trace"
)

// longLayouts each write frame k of a long input.
var longLayouts = []struct {
	name, head, tail string
	row              func(b []byte, k int, size []byte) []byte
}{
	{"one-column", "", "", func(b []byte, _ int, size []byte) []byte { return append(append(b, size...), '\n') }},
	{"table", "frame,time_s,type,size_bytes\n", "", func(b []byte, k int, size []byte) []byte {
		return fmt.Appendf(b, "%d,%.2f,P,%s\n", k, float64(k)/25, size)
	}},
	{"ffprobe-csv", "", "", func(b []byte, k int, size []byte) []byte {
		return fmt.Appendf(b, "packet,video,0,%d,%.6f,%[1]d,%.6[2]f,1,0.040000,%[3]s,48,__\n", k, float64(k)/25, size)
	}},
	{"ffprobe-json", `{"packets": [`, "]}", func(b []byte, k int, size []byte) []byte {
		const packet = `{"codec_type": "video", "stream_index": 0, "pts_time": "%.6f", "dts_time": "%.6[1]f", "size": "%[2]s", "flags": "__"},` + "\n"
		return fmt.Appendf(b, packet, float64(k)/25, size)
	}},
}

func longInput(layout, frames int) []byte {
	sizes, _ := patterned(rand.New(rand.NewPCG(5, 6)), "IBBPBBPBBPBB", 0, frames)
	l := longLayouts[layout]
	input := []byte(l.head)
	for k, size := range bytes.Fields(sizes) {
		input = l.row(input, k, size)
	}
	return append(input, l.tail...)
}

// allocated returns all the bytes that reading input asks for, freed or not.
func allocated(tb testing.TB, input []byte, frames int) float64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	got, err := trace.Read(tb.Context(), "in", bytes.NewReader(input), trace.Options{})
	if err != nil || got.Len() != frames {
		tb.Fatalf("not %d frames: %v", frames, err)
	}
	runtime.ReadMemStats(&after)
	return float64(after.TotalAlloc - before.TotalAlloc)
}

func TestMemoryFollowsTheFrames(t *testing.T) {
	const frames = 1 << 16
	for i, l := range longLayouts {
		extra := allocated(t, longInput(i, 2*frames), 2*frames) - allocated(t, longInput(i, frames), frames)
		if extra/frames > 64 {
			t.Errorf("%s: each further frame takes %.0f bytes", l.name, extra/frames)
		}
	}
}

func BenchmarkLoadBellcore(b *testing.B) {
	path := testenv.RealTrace(b, "bellcore/starwars.frames.txt")
	var size int64
	for b.Loop() {
		if _, err := trace.Load(b.Context(), path, trace.Options{Progress: func(_, total int64) { size = total }}); err != nil {
			b.Fatal(err)
		}
	}
	b.SetBytes(size)
}

func BenchmarkReadText(b *testing.B) {
	const frames = 1_000_000
	for i, l := range longLayouts {
		b.Run(l.name, func(b *testing.B) {
			input := longInput(i, frames)
			b.SetBytes(int64(len(input)))
			var used float64
			for b.Loop() {
				used = allocated(b, input, frames)
			}
			b.ReportMetric(used/frames, "B/frame")
		})
	}
}
