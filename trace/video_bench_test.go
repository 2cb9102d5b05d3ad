package trace_test

import (
	"os"
	"os/exec"
	"testing"
	"time"

	"github.com/vbrtui/vbrtui/internal/testing/cliptest"
	"github.com/vbrtui/vbrtui/internal/testing/testenv"
)

// BenchmarkVideoHour loads a synthetic hour of H.264 with sound, about 250 MB,
// taking turns with ffprobe so that both meet the same conditions.
func BenchmarkVideoHour(b *testing.B) {
	ffprobe := testenv.Program(b, "ffprobe")
	s := cliptest.NewStudio(b)
	s.FFmpeg("-f lavfi -i testsrc2=size=320x180:duration=20 -f lavfi -i sine=duration=20",
		"-c:v libx264 -preset veryfast -b:v 500k -g 50 -b:a 64k short.mp4")
	for _, c := range []struct{ name, options string }{
		{"plain.mp4", ""}, {"fragmented.mp4", "-movflags frag_keyframe+empty_moov"}, {"hour.mkv", ""}, {"hour.ts", ""},
	} {
		b.Run(c.name, func(b *testing.B) {
			path := s.Path(c.name)
			s.FFmpeg("-stream_loop 179 -i short.mp4 -c copy", c.options, c.name)
			defer os.Remove(path)
			var theirs time.Duration
			var perFrame float64
			for b.Loop() {
				t, allocated := allocatedByLoad(b, path)
				b.StopTimer()
				perFrame = allocated / float64(t.Len())
				start := time.Now()
				// Given the video stream alone, which is ffprobe at its fastest.
				err := exec.CommandContext(b.Context(), ffprobe, "-v", "error", "-select_streams", "v:0",
					"-show_entries", "packet=size,dts_time,flags", "-of", "csv", path).Run()
				if err != nil {
					b.Fatal(err)
				}
				theirs += time.Since(start)
				b.StartTimer()
			}
			b.ReportMetric(float64(theirs.Milliseconds())/float64(b.N), "ffprobe-ms")
			b.ReportMetric(float64(theirs)/float64(b.Elapsed()), "times-faster")
			b.ReportMetric(perFrame, "B/frame")
		})
	}
}
