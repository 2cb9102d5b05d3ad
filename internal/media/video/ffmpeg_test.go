package video

import (
	"context"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/testing/cliptest"
)

// Pieces of ffmpeg's arguments: 30 frames with sound, and an encoder that
// makes the frame types in gops.
const (
	picture = "-f lavfi -i testsrc2=size=96x64:rate=25:duration=1.2"
	sound   = "-f lavfi -i sine=duration=1.2:sample_rate=16000"
	x264    = "-c:v libx264 -preset veryfast -x264-params keyint=10:scenecut=0:bframes=2:b-adapt=0:slices=2"
	gops    = "IPBBPBBPBBIPBBPBBPBBIPBBPBBPBB"
)

func load(t *testing.T, path string, stream int) (*media.Frames, error) {
	t.Helper()
	return loadWith(t.Context(), t, path, stream, func(int64) {})
}

func loadWith(ctx context.Context, t *testing.T, path string, stream int, progress func(int64)) (*media.Frames, error) {
	t.Helper()
	f, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close()
	info, err := f.Stat()
	if err != nil {
		t.Fatal(err)
	}
	head := make([]byte, 4<<10)
	if n, _ := f.ReadAt(head, 0); !Recognise(head[:n]) {
		t.Errorf("%s is not recognised", path)
	}
	return Read(ctx, media.Source{Path: path, Reader: f, At: f, Size: info.Size(), Stream: stream, Progress: progress})
}

// check reads path and compares the result with want.
func check(t *testing.T, path string, want cliptest.Case) *media.Frames {
	t.Helper()
	got, err := load(t, path, want.Stream-1)
	want.Check(t, got, err)
	return got
}

// checkTimes compares times with want, which are in seconds from any start.
func checkTimes(t *testing.T, got *media.Frames, want []float64) {
	t.Helper()
	if len(got.Times) != len(want) {
		t.Fatalf("%d times, want %d", len(got.Times), len(want))
	}
	for k, ticks := range got.Times {
		if seconds := float64(ticks) / float64(got.TicksPerSecond); math.Abs(seconds-(want[k]-want[0])) > 2e-6 {
			t.Fatalf("frame %d is at %v s, want %v", k, seconds, want[k]-want[0])
		}
	}
}

func evenTimes(n int) []float64 {
	times := make([]float64, n)
	for k := range times {
		times[k] = float64(k) / 25
	}
	return times
}

// decodeTimes returns ffprobe's or, for Matroska, its display times in order.
func decodeTimes(path string, listing cliptest.Listing) []float64 {
	var times []float64
	for _, p := range listing.Packets {
		if strings.HasSuffix(path, ".mkv") || strings.HasSuffix(path, ".webm") {
			p.DTS = p.PTS
		}
		times = append(times, *p.DTS)
	}
	slices.Sort(times)
	return times
}

// checkPackets checks sizes, times and key frames against ffprobe's.
func checkPackets(t *testing.T, path string, want cliptest.Case, options ...string) cliptest.Listing {
	t.Helper()
	listing := cliptest.Probe(t, path, options...)
	want.Sizes = listing.Sizes()
	got, err := load(t, path, want.Stream-1)
	// After version 5, ffprobe moved the start of each HEVC frame in a transport stream by a byte.
	if err == nil && strings.Contains(got.Format, "TS (HEVC)") && !strings.HasPrefix(listing.Program.Version, "5.") &&
		cliptest.Bytes(got.Sizes)[0] == want.Sizes[0]+1 {
		want.Sizes[0]++
		want.Sizes[len(want.Sizes)-1]--
	}
	want.Check(t, got, err)
	checkTimes(t, got, decodeTimes(path, listing))
	for k, p := range listing.Packets {
		if (got.Types[k] == 'I') != strings.HasPrefix(p.Flags, "K") {
			t.Errorf("frame %d has type %c and flags %s", k, got.Types[k], p.Flags)
		}
	}
	return listing
}

func TestEachCodecInEachContainer(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		codec, encoder string
		outputs        []string
	}{
		{"H.264", x264, []string{"a.mov", "a.ts", "a.m2ts", "-an -movflags dash+frag_keyframe dash.mp4"}},
		{"HEVC", "-c:v libx265 -preset ultrafast -x265-params log-level=none:keyint=10", []string{"a.mov", "a.ts", "a.m2ts"}},
		{"VP9", "-c:v libvpx-vp9 -cpu-used 8 -g 10", []string{"-an -live 1 a.webm"}},
		{"AV1", "-c:v libaom-av1 -cpu-used 8 -usage realtime -g 10", []string{"-an a.webm"}},
		{"MPEG-2", "-c:v mpeg2video -bf 2 -g 10", []string{"a.mov", "a.ts", "a.m2ts"}},
		{"MPEG-4", "-c:v mpeg4 -bf 2 -g 10", []string{"a.ts"}},
	} {
		t.Run(c.codec, func(t *testing.T) {
			t.Parallel()
			s := cliptest.NewStudio(t)
			outputs := append([]string{"a.mp4", "a.mkv", "-movflags frag_keyframe+empty_moov fragmented.mp4"}, c.outputs...)
			s.FFmpeg(picture, sound, c.encoder, "source.mp4")
			s.FFmpeg("-i source.mp4 -c copy", strings.Join(outputs, " -c copy "))
			for _, output := range outputs {
				name := output[strings.LastIndex(output, " ")+1:]
				t.Run(name, func(t *testing.T) {
					want := cliptest.Case{Format: containerNames[filepath.Ext(name)] + " (" + c.codec + ")"}
					if c.encoder == x264 {
						want.Types = gops
					}
					checkPackets(t, s.Path(name), want)
				})
			}
		})
	}
}

var containerNames = map[string]string{
	".mp4": "MP4", ".mov": "MOV", ".mkv": "Matroska", ".webm": "WebM", ".ts": "MPEG-TS", ".m2ts": "M2TS",
}

func TestOtherFormatsGoThroughFFprobe(t *testing.T) {
	t.Parallel()
	s := cliptest.NewStudio(t)
	const mpeg, mpegGOP = "-bf 2 -g 100 -sc_threshold 1000000000 -frames 10", "IPBBPBBPBB"
	s.FFmpeg(picture, x264, "a.flv", x264, "a.h264", "-c:v libx265 -preset ultrafast -x265-params log-level=none a.hevc",
		mpeg, "-metadata title=Tést a.avi", mpeg, "-c:v mpeg2video a.mpg", "-frames 1 a.png")
	for name, want := range map[string]cliptest.Case{
		"a.flv":  {Format: "FLV (H.264)", Types: gops},
		"a.avi":  {Format: "AVI (MPEG-4)", Types: mpegGOP, Title: "Tést"},
		"a.mpg":  {Format: "MPEG-PS (MPEG-2)", Types: mpegGOP},
		"a.h264": {Format: "elementary stream (H.264)", Types: gops},
		"a.hevc": {Format: "elementary stream (HEVC)"},
	} {
		t.Run(name, func(t *testing.T) {
			want.Sizes = cliptest.Probe(t, s.Path(name)).Sizes()
			checkTimes(t, check(t, s.Path(name), want), evenTimes(len(want.Sizes)))
			piped, err := Read(t.Context(), cliptest.Pipe(s.Read(name)))
			want.Check(t, piped, err)
		})
	}
	check(t, s.Path("a.png"), cliptest.Case{Err: "a still picture"})
}
