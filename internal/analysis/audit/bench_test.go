package audit

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/vbrtui/vbrtui/internal/testing/cliptest"
	"github.com/vbrtui/vbrtui/internal/testing/testenv"
)

const rungs = 6

// makeLadder packages a tiny synthetic clip, looped, as six renditions in segments of 2 s.
func makeLadder(s studio, format string, length time.Duration) (manifest string) {
	s.FFmpeg("-f lavfi -i testsrc2=s=64x36:r=25:d=60 -c:v libx264 -preset ultrafast -bf 2 -g 50 -crf 35 loop.mp4")
	looped := fmt.Sprintf("-stream_loop %d -i loop.mp4 -c copy", length/time.Minute-1)
	if format == "DASH" {
		s.FFmpeg(looped, strings.Repeat("-map 0 ", rungs), "-f dash -seg_duration 2 -adaptation_sets id=0,streams=v m.mpd")
		return s.Path("m.mpd")
	}
	master := "#EXTM3U\n"
	for i := range rungs {
		s.FFmpeg(looped, "-f hls -hls_time 2 -hls_playlist_type vod -hls_segment_type", format,
			fmt.Sprintf("-hls_fmp4_init_filename %d.mp4 %d-.m3u8", i, i))
		master += fmt.Sprintf("#EXT-X-STREAM-INF:BANDWIDTH=1\n%d-.m3u8\n", i)
	}
	return s.Write("m.m3u8", []byte(master))
}

// BenchmarkLadder also times ffprobe as it lists the same package's packets.
func BenchmarkLadder(b *testing.B) {
	for _, format := range []string{"DASH", "fmp4", "mpegts"} {
		for _, length := range []time.Duration{12 * time.Minute, 2 * time.Hour} {
			b.Run(fmt.Sprintf("%s/%.0fmin", format, length.Minutes()), func(b *testing.B) {
				manifest := makeLadder(studio{cliptest.NewStudio(b), b}, format, length)
				probe := exec.CommandContext(b.Context(), testenv.Program(b, "ffprobe"),
					"-v", "quiet", "-of", "csv", "-show_entries", "packet=stream_index,size,dts,flags", manifest)
				began := time.Now()
				if err := probe.Run(); err != nil {
					b.Fatal(err)
				}
				probed := time.Since(began)
				b.ReportAllocs()
				for b.Loop() {
					result := mustAudit(b, manifest)
					if r := result.Renditions[rungs-1]; r.Segments != int(length.Seconds()/2) || r.Partial || found(result, Bandwidth, NoAverage, Burst) != "" {
						b.Fatalf("%d segments, and found %.200s", r.Segments, found(result))
					}
				}
				b.ReportMetric(probed.Seconds()*float64(b.N)/b.Elapsed().Seconds(), "times-ffprobe")
			})
		}
	}
}
