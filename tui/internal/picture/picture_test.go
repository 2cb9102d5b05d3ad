package picture

import (
	"context"
	"errors"
	"image"
	"image/color"
	"math"
	"net/http"
	"net/http/httptest"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/internal/analysis/inputs"
	"github.com/vbrtui/vbrtui/internal/testing/cliptest"
	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// numbered is eight seconds at 25 fps in which each frame shows its number, as
// eight stripes of black or white.
const (
	numbered = "-f lavfi -i color=s=64x32:r=25:d=8,geq=lum='16+219*mod(floor(N/pow(2,floor(X/8))),2)':cb=128:cr=128"
	x264     = "-c:v libx264 -preset ultrafast -bf 2 -g 40 -sc_threshold 0"
)

func decodeAt(ctx context.Context, path string, at unit.Seconds) (*Picture, error) {
	return Video{Path: path}.frameAt(ctx, at, true)
}

// wantFrames checks some frames of a video's trace, by the numbers that they
// show. The first of the file shows first.
func wantFrames(t *testing.T, v Video, first int, frames ...int) {
	t.Helper()
	read, err := trace.Load(t.Context(), v.Path, trace.Options{Stream: v.Stream})
	if err != nil {
		t.Fatal(err)
	}
	for _, k := range frames {
		want := first + int(math.Round(float64(read.Shown(k))*25))
		if p, err := v.Decode(t.Context(), read, k); err != nil {
			t.Errorf("%s, frame %d: %v", v.Path, k, err)
		} else if got := p.number(); got != want {
			t.Errorf("%s, frame %d: got picture %d, want %d", v.Path, k, got, want)
		}
	}
}

func (p *Picture) number() int {
	got := 0
	for bit := range 8 {
		got |= int(p.mean(bit, 0, 8, 1).G) / 128 << bit
	}
	return got
}

func TestTheRightFrame(t *testing.T) {
	s := cliptest.NewStudio(t)
	s.FFmpeg(numbered, x264, "a.mp4",
		"-c:v libx265 -preset ultrafast -x265-params keyint=40:log-level=none open-gop.ts",
		"-c:v mpeg2video -bf 2 -g 40 a.mpg", "-c:v mpeg4 -bf 2 -g 40 a.avi")
	s.FFmpeg("-i a.mp4 -c copy -output_ts_offset 5000 late.ts -c copy -output_ts_offset 95440 wraps.ts",
		"-c copy -output_ts_offset 77 late.mkv -c copy bare.h264")
	s.FFmpeg("-f lavfi -i sine=d=9 -itsoffset 0.9 -i a.mp4 -map 0 -map 1 -c:v copy sound-first.ts")
	for _, name := range []string{"a.mp4", "open-gop.ts", "a.mpg", "a.avi", "wraps.ts", "late.mkv", "bare.h264", "sound-first.ts"} {
		wantFrames(t, Video{Path: s.Path(name)}, 0, 119) // the last before a key frame, or a leading picture
	}
	wantFrames(t, Video{Path: s.Path("late.ts")}, 0, 0, 120, 199)
	if _, err := decodeAt(t.Context(), s.Path("a.mp4"), 9); !errors.Is(err, errNoFrame) {
		t.Errorf("after the end: %v", err)
	}

	// A recording that starts between key frames counts from its first packet.
	whole := cliptest.Probe(t, s.Path("late.ts")).Packets
	first := slices.IndexFunc(whole, func(p cliptest.Packet) bool { return *p.PTS-*whole[0].PTS > 0.5 })
	stream := s.Read("late.ts")
	cut := s.Write("cut.ts", slices.Concat(stream[:3*188], stream[whole[first].Pos:]))
	wantFrames(t, Video{Path: cut}, int(math.Round((*whole[first].PTS-*whole[0].PTS)*25)), 100)

	// An edit list hides the frames between a key frame and the cut.
	s.FFmpeg("-ss 2.3 -i a.mp4 -c copy edited.mp4")
	wantFrames(t, Video{Path: s.Path("edited.mp4")}, 40, 30, 100)
	if _, err := decodeAt(t.Context(), s.Path("edited.mp4"), 0.2); !errors.Is(err, errTooSoon) {
		t.Errorf("a hidden frame: %v", err)
	}

	// The halves of this have the same times, and the second stream other pictures.
	s.FFmpeg("-i a.mp4 -t 4", x264, "head.ts -vf trim=start=4,setpts=PTS-STARTPTS", x264, "tail.ts")
	wantFrames(t, Video{Path: s.Write("joined.ts", slices.Concat(s.Read("head.ts"), s.Read("tail.ts")))}, 0, 50, 150)
	s.FFmpeg("-i head.ts -i tail.ts -map 0 -map 1 -c copy two.mkv")
	wantFrames(t, Video{Path: s.Path("two.mkv"), Stream: new(1)}, 100, 50)
}

func TestTheRightFrameOfARendition(t *testing.T) {
	s := cliptest.NewStudio(t)
	s.FFmpeg(numbered, x264, "a.mp4")
	t.Chdir(s.Path("."))
	s.FFmpeg("-i a.mp4 -c copy -hls_time 1 -hls_list_size 0 ts.m3u8",
		"-c copy -hls_time 1 -hls_list_size 0 -hls_segment_type fmp4 -hls_flags single_file ranges.m3u8", "-c copy -seg_duration 1 dash.mpd")
	// Each segment lasts 1.6 s, so by these times the last starts ten frames early.
	s.Write("rough.m3u8", []byte(strings.ReplaceAll(string(s.Read("ts.m3u8")), "EXTINF:1.6", "EXTINF:1.5")))
	for _, name := range []string{"ts.m3u8", "ranges.m3u8", "dash.mpd", "rough.m3u8"} {
		in := inputs.Expand(t.Context(), []string{name}, trace.Options{})[0]
		read, err := in.Load(t.Context(), nil, trace.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for _, k := range []int{158, 161} {
			want := int(math.Round(float64(read.Shown(k)) * 25))
			if p, err := (Rendition{Package: in.Package(), Name: in.Rendition}).Decode(t.Context(), read, k); err != nil {
				t.Errorf("%s, frame %d: %v", name, k, err)
			} else if got := p.number(); got != want {
				t.Errorf("%s, frame %d: got picture %d, want %d", name, k, got, want)
			}
		}
	}
}

func TestAnyFileName(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("these are no names there")
	}
	s := cliptest.NewStudio(t)
	s.FFmpeg(numbered, "-t 1", x264, "a.mp4")
	t.Chdir(s.Path("."))
	for _, name := range []string{"-y", "concat:a.mp4|b.mp4", "12:30 映画 'a' \"b\" $c;\n.mp4", "%03d.png"} {
		s.Write(name, s.Read("a.mp4"))
		if p, err := decodeAt(t.Context(), name, 0.8); err != nil || p.number() != 20 {
			t.Errorf("%q: not frame 20 (%v)", name, err)
		}
	}
	for _, name := range []string{"-", ".", "absent.mp4"} {
		if _, err := decodeAt(t.Context(), name, 0); !errors.Is(err, errNoFile) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestNothingIsFetched(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { t.Errorf("%s was fetched", r.URL) }))
	defer server.Close()
	s := cliptest.NewStudio(t)
	s.FFmpeg("-version")
	for _, path := range []string{
		server.URL + "/a.mp4",
		s.Write("a.m3u8", []byte("#EXTM3U\n#EXT-X-TARGETDURATION:2\n#EXTINF:2,\n"+server.URL+"/a.ts\n#EXT-X-ENDLIST\n")),
		s.Write("list.mp4", []byte("ffconcat version 1.0\nfile "+server.URL+"/a.ts\n")),
	} {
		if _, err := decodeAt(t.Context(), path, 0); !errors.Is(err, errNoFile) {
			t.Errorf("%s: %v", path, err)
		}
	}
}

func TestShapeAndCancelling(t *testing.T) {
	s := cliptest.NewStudio(t)
	s.FFmpeg(numbered, "-t 0.2 -aspect 4:1 wide.mkv -t 0.2 a.mp4")
	s.FFmpeg("-i a.mp4 -vf transpose upright.mp4")
	for name, want := range map[string][2]int{"a.mp4": {80, 20}, "wide.mkv": {80, 10}, "upright.mp4": {30, 30}} {
		p, err := decodeAt(t.Context(), s.Path(name), 0)
		if err != nil {
			t.Fatal(err)
		}
		if w, h := p.Size(80, 30); [2]int{w, h} != want {
			t.Errorf("%s takes %dx%d cells, want %v", name, w, h, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := decodeAt(ctx, s.Path("a.mp4"), 0.1); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
	if _, err := decodeAt(t.Context(), s.Write("text.mp4", []byte("no video")), 0); err == nil || !strings.HasPrefix(err.Error(), "ffmpeg cannot show this: ") {
		t.Errorf("no video: %v", err)
	}
}

func TestWithoutFFmpeg(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	if _, err := decodeAt(t.Context(), os.Args[0], 0); !errors.Is(err, errNoFFmpeg) {
		t.Errorf("got %v", err)
	}
}

func TestEachLook(t *testing.T) {
	p := Picture{pixels: image.NewRGBA(image.Rect(0, 0, 2, 2))}
	p.pixels.Set(0, 0, color.RGBA{R: 255, A: 255})
	p.pixels.Set(1, 0, color.White)
	p.pixels.Set(1, 1, color.White)
	for look, want := range map[canvas.Look]string{
		{Colour: true, Palette: canvas.TrueColour}:              " \x1b[38;2;255;0;0;48;2;0;0;0m▀\x1b[48;2;255;255;255m \x1b[m",
		{Colour: true, Palette: canvas.Colours256}:              " \x1b[38;5;196;48;5;16m▀\x1b[48;5;231m \x1b[m",
		{Colour: true, ASCII: true, Palette: canvas.Colours256}: " \x1b[48;5;196m \x1b[48;5;231m \x1b[m",
		{Colour: true}:               "  █",
		{Palette: canvas.TrueColour}: "  █",
		{ASCII: true}:                "  @",
	} {
		c := canvas.New(4, 1, look)
		if p.Draw(c.Area()); c.String() != want {
			t.Errorf("%+v: got %q, want %q", look, c.String(), want)
		}
	}
}
