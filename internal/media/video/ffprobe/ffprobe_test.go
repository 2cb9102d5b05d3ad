package ffprobe

import (
	"context"
	"net/http"
	"net/http/httptest"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/media/video/demux"
	"github.com/vbrtui/vbrtui/internal/testing/cliptest"
	"github.com/vbrtui/vbrtui/internal/testing/testenv"
	"github.com/vbrtui/vbrtui/trace/unit"
)

func readNamed(t *testing.T, path string, data []byte) (*media.Frames, error) {
	src := cliptest.File(data)
	src.Path = path
	file, err := Read(t.Context(), src)
	if err != nil {
		return nil, err
	}
	return file.Frames()
}

func TestAnyFileName(t *testing.T) {
	s := cliptest.NewStudio(t)
	s.FFmpeg("-f lavfi -i testsrc2=size=32x32 -frames 3 a.avi -frames 9 other.avi -frames 2 p%d.png")
	data, want := s.Read("a.avi"), cliptest.Case{Sizes: cliptest.Probe(t, s.Path("a.avi")).Sizes()}
	names := []string{"-version", "-", "p%d.png", "it's $HOME; é.txt"}
	if runtime.GOOS != "windows" {
		names = append(names, "concat:other.avi|other.avi", "file:other.avi", "pipe:0", "two\nlines\x1b[2J")
	}
	t.Chdir(s.Path("."))
	for _, name := range names {
		s.Write(name, data)
		got, err := readNamed(t, name, data)
		want.Check(t, got, err)
	}
}

func TestPlaylistFetchesNothing(t *testing.T) {
	testenv.Program(t, "ffprobe")
	var requests atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { requests.Add(1) }))
	defer server.Close()
	playlist := []byte("#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n" + server.URL + "/a.ts\n#EXT-X-ENDLIST\n")
	for _, path := range []string{cliptest.NewStudio(t).Write("a.m3u8", playlist), ""} {
		if _, err := readNamed(t, path, playlist); err == nil || requests.Load() > 0 {
			t.Errorf("%q: error %v after %d requests", path, err, requests.Load())
		}
	}
}

func TestJunkIsNoVideoWhateverItsName(t *testing.T) {
	testenv.Program(t, "ffprobe")
	junk := []byte(strings.Repeat("\x01\x02 no video here ", 1000))
	for _, name := range []string{"a.txt", "a.bin", "a.dat"} {
		got, err := readNamed(t, cliptest.NewStudio(t).Write(name, junk), junk)
		cliptest.Case{Err: errNotVideo.Error()}.Check(t, got, err)
	}
}

func TestWithoutFFprobe(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	got, err := readNamed(t, "", []byte("RIFF"))
	cliptest.Case{Err: "install ffmpeg"}.Check(t, got, err)
}

// listed returns ffprobe's output for sections written as "PACKET size=1 flags=K_".
func listed(sections ...string) []byte {
	var out string
	for _, section := range sections {
		words := strings.Split(section, " ")
		out += "[" + words[0] + "]\n" + strings.Join(words[1:], "\n") + "\n[/" + words[0] + "]\n"
	}
	return []byte(out)
}

const (
	packet = "PACKET codec_type=video stream_index=0 "
	stream = "STREAM index=0 codec_name=h264 codec_type=video time_base=1/100 avg_frame_rate=0/0"
)

var (
	parseOutput = cliptest.Reader(func(_ context.Context, src media.Source) (*demux.File, error) {
		l, err := parse(src.Reader, src)
		if err != nil {
			return nil, err
		}
		return l.file, nil
	})

	outputs = []cliptest.Case{
		{
			Name: "side data and sound",
			Data: listed(packet+"dts=-4 pts=0 size=9 flags=K_ [SIDE_DATA] [/SIDE_DATA]", "PACKET codec_type=audio stream_index=1 size=5",
				packet+"dts=0 pts=4 size=8 flags=__", stream, "FORMAT format_name=flv"),
			Sizes: []int{9, 8}, Times: []unit.Ticks{0, 4}, Types: "IP", Format: "FLV (H.264)",
		},
		{
			Name:  "durations alone",
			Data:  listed(packet+"dts=N/A duration=3 size=9", packet+"dts=N/A duration=2 size=8", packet+"dts=N/A duration=3 size=7", stream),
			Sizes: []int{9, 8, 7}, Times: []unit.Ticks{0, 3, 5},
		},
		{
			Name:  "a title that poses as a packet",
			Data:  listed(packet+"size=9", stream, "FORMAT format_name=avi TAG:title=a codec_type=video stream_index=0 size=1 [/PACKET]"),
			Sizes: []int{9}, Title: "a",
		},
		{Name: "no size", Data: listed(packet + "size=N/A"), Err: "no usable size for frame 0"},
		{Name: "too many streams", Data: listed("PACKET stream_index=99999 size=1"), Err: "limit of 1000 streams"},
	}
)

func TestParse(t *testing.T) { parseOutput.Run(t, outputs) }
func FuzzParse(f *testing.F) { parseOutput.Fuzz(f, outputs) }
