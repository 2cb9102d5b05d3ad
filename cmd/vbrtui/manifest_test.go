package main

import (
	"math"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/internal/testing/cliptest"
)

func TestManifestCountsSoundOnRequest(t *testing.T) {
	s := cliptest.NewStudio(t)
	s.FFmpeg("-f lavfi -i testsrc2=size=32x32:duration=2 -f lavfi -i sine=duration=2 -c:v libx264 -preset ultrafast -c:a aac a.mp4")
	path, sound := s.Path("a.mp4"), 0
	for _, size := range cliptest.Probe(t, path, "-select_streams a").Sizes() {
		sound += size
	}
	without, with := rows(t, "", "manifest", path)[0], rows(t, "", "manifest", path, "--audio")[0]
	for _, column := range []string{"hls_peak_bps", "hls_average_bps"} {
		if added := with.number(t, column) - without.number(t, column); math.Abs(added-float64(8*sound)/2) > 1e-6 {
			t.Errorf("%d bytes of sound in 2 s add %v to %s", sound, added, column)
		}
	}
	if got := vbrtui(t, "", "manifest", path, "--audio"); !strings.Contains(got.stdout, "count video and sound") {
		t.Errorf("it does not say what it counts:\n%s", got.stdout)
	}
}

func TestAnExportKeepsKeyFramesAndTheLastFramesLength(t *testing.T) {
	s := cliptest.NewStudio(t)
	s.FFmpeg("-f lavfi -i testsrc2=size=96x64:rate=30000/1001 -frames 30 -c:v libx264 -preset ultrafast -x264-params keyint=10:intra-refresh=1 refresh.ts")
	s.FFmpeg(`-i refresh.ts -c copy -bsf:v setts=duration=if(eq(N\,29)\,2/TB\,DURATION) held.mp4 -c copy rounded.mkv`)
	for _, name := range []string{"refresh.ts", "held.mp4", "rounded.mkv"} {
		for _, format := range []string{"csv", "json"} {
			export := vbrtui(t, "", "frames", s.Path(name), "--format", format).stdout
			want := vbrtui(t, "", "bitrate", s.Path(name), "--by", "gop", "--format", "csv").stdout
			if got := vbrtui(t, export, "bitrate", "-", "--by", "gop", "--format", "csv").stdout; got != want || strings.Count(want, "\n") < 3 {
				t.Errorf("%s as %s gives\n%s\nand not\n%s", name, format, got, want)
			}
		}
	}
}
