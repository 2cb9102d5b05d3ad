package trace_test

import (
	"os"
	"os/exec"
	"slices"
	"testing"
	"time"

	"github.com/vbrtui/vbrtui/internal/testing/cliptest"
	"github.com/vbrtui/vbrtui/internal/testing/testenv"
)

// BenchmarkVideoHour runs `vbrtui analyze` on a synthetic hour of H.264 with
// sound, about 250 MB, taking turns with ffprobe so that both meet the same
// conditions. It reports the median of each whole process, and of two floors:
// starting the program, and cat of the file.
func BenchmarkVideoHour(b *testing.B) {
	ffprobe, cat, s := testenv.Program(b, "ffprobe"), testenv.Program(b, "cat"), cliptest.NewStudio(b)
	program := s.Path("vbrtui.exe")
	build := exec.CommandContext(b.Context(), testenv.Program(b, "go"), "build", "-ldflags=-s -w", "-o", program, "../cmd/vbrtui")
	build.Env = append(build.Environ(), "CGO_ENABLED=0") // as it is released
	if out, err := build.CombinedOutput(); err != nil {
		b.Fatalf("%v\n%s", err, out)
	}
	s.FFmpeg("-f lavfi -i testsrc2=size=320x180:duration=20 -f lavfi -i sine=duration=20",
		"-c:v libx264 -preset veryfast -b:v 500k -g 50 -b:a 64k short.mp4")
	for _, c := range []struct{ name, options string }{
		{"plain.mp4", ""}, {"fragmented.mp4", "-movflags frag_keyframe+empty_moov"}, {"hour.mkv", ""}, {"hour.ts", ""},
	} {
		b.Run(c.name, func(b *testing.B) {
			path := s.Path(c.name)
			s.FFmpeg("-stream_loop 179 -i short.mp4 -c copy", c.options, c.name)
			defer os.Remove(path)
			s.Run("sync", c.name) // or the machine is still busy writing it
			var ours, theirs, starting, copying []float64
			for b.Loop() {
				ours = append(ours, millisecondsOf(b, program, "analyze", path))
				// Given the video stream alone, which is ffprobe at its fastest.
				theirs = append(theirs, millisecondsOf(b, ffprobe, "-v", "error", "-select_streams", "v:0",
					"-show_entries", "packet=size,dts_time,flags", "-of", "csv", path))
				starting = append(starting, millisecondsOf(b, program, "--version"))
				copying = append(copying, millisecondsOf(b, cat, path))
			}
			t, allocated := allocatedByLoad(b, path)
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(median(ours), "vbrtui-ms")
			b.ReportMetric(median(theirs), "ffprobe-ms")
			b.ReportMetric(median(starting), "start-ms")
			b.ReportMetric(median(copying), "cat-ms")
			b.ReportMetric(median(theirs)/median(ours), "times-faster")
			b.ReportMetric(allocated/float64(t.Len()), "B/frame")
		})
	}
}

func millisecondsOf(b *testing.B, program string, args ...string) float64 {
	start := time.Now()
	if err := exec.CommandContext(b.Context(), program, args...).Run(); err != nil {
		b.Fatalf("%s: %v", program, err)
	}
	return float64(time.Since(start)) / float64(time.Millisecond)
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }
