package video

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/internal/testing/cliptest"
)

// native names a file for each reader.
var native = []string{"a.mp4", "a.mkv", "a.ts"}

// studioWith makes the native files, each with the same output options.
func studioWith(t *testing.T, inputs, options string) cliptest.Studio {
	t.Helper()
	t.Parallel()
	s := cliptest.NewStudio(t)
	s.FFmpeg(inputs, options, strings.Join(native, " "+options+" "))
	return s
}

func TestVariableFrameRate(t *testing.T) {
	s := studioWith(t, picture, x264+" -vf setpts=N*N+N -fps_mode passthrough")
	for _, name := range native {
		times := decodeTimes(name, checkPackets(t, s.Path(name), cliptest.Case{Types: gops}))
		if times[29]-times[28] < 5*(times[4]-times[3]) {
			t.Errorf("%s: the times do not vary: %v", name, times)
		}
	}
}

// These are long enough to be read ahead, and for MP4's tables to span several reads.
func TestLongFiles(t *testing.T) {
	t.Parallel()
	s := cliptest.NewStudio(t)
	s.FFmpeg(picture, x264, "short.mp4")
	s.FFmpeg("-stream_loop 699 -i short.mp4 -c copy", strings.Join(native, " -c copy "))
	for _, name := range native {
		if size := len(s.Read(name)); size < 6<<20 {
			t.Fatalf("%s has only %d bytes", name, size)
		}
		checkPackets(t, s.Path(name), cliptest.Case{})
	}
}

func TestMissingTimes(t *testing.T) {
	t.Parallel()
	s := cliptest.NewStudio(t)
	s.FFmpeg(picture, x264, "a.mkv", x264, "a.avi", "-s 16x16 -c:v mpeg2video -bf 2 a.mpg")
	for name, types := range map[string]string{"a.mkv": gops, "a.avi": strings.Repeat("I?????????", 3), "a.mpg": ""} {
		listing := cliptest.Probe(t, s.Path(name), "-fflags +nofillin")
		if !slices.ContainsFunc(listing.Packets, func(p cliptest.Packet) bool { return p.DTS == nil || p.PTS == nil }) {
			t.Errorf("%s has all its times", name)
		}
		checkTimes(t, check(t, s.Path(name), cliptest.Case{Sizes: listing.Sizes(), Types: types}), evenTimes(30))
	}
}

func TestNegativeDecodeTimes(t *testing.T) {
	t.Parallel()
	s := cliptest.NewStudio(t)
	s.FFmpeg(picture, x264, "a.mp4", x264, "-movflags negative_cts_offsets b.mp4", x264, "-mpegts_copyts 1 -avoid_negative_ts disabled a.ts")
	for _, name := range []string{"a.mp4", "b.mp4", "a.ts"} {
		if first := checkPackets(t, s.Path(name), cliptest.Case{Types: gops}).Packets[0]; *first.DTS >= 0 {
			t.Errorf("%s starts at %v", name, *first.DTS)
		}
	}
}

func TestStartFarFromZero(t *testing.T) {
	s := studioWith(t, picture, x264+" -output_ts_offset 50000")
	for _, name := range native {
		if first := checkPackets(t, s.Path(name), cliptest.Case{}).Packets[0]; *first.PTS < 49999 {
			t.Errorf("%s starts at %v", name, *first.PTS)
		}
	}
}

func TestClockWrapsAndJumps(t *testing.T) {
	t.Parallel()
	s := cliptest.NewStudio(t)
	// 2^33 ticks are 95443.7 s, and the muxer starts 1.4 s late.
	s.FFmpeg(picture, x264, "-output_ts_offset 95441.8 wraps.ts", x264, "early.ts", x264, "-output_ts_offset 600 late.ts")
	listing := checkPackets(t, s.Path("wraps.ts"), cliptest.Case{Types: gops})
	if first, last := *listing.Packets[0].DTS, *listing.Packets[29].DTS; first > 0 || last < 0 {
		t.Errorf("ffprobe sees no wrap from %v to %v", first, last)
	}
	joined := s.Write("joined.ts", slices.Concat(s.Read("early.ts"), s.Read("late.ts"), s.Read("early.ts")))
	got := check(t, joined, cliptest.Case{
		Sizes: cliptest.Probe(t, joined).Sizes(), Types: gops + gops + gops, Warns: []string{"jumps at 2 places, first at frame 30"},
	})
	checkTimes(t, got, evenTimes(90))
}

func TestEditListHidesNothing(t *testing.T) {
	t.Parallel()
	s := cliptest.NewStudio(t)
	s.FFmpeg(picture, x264, "whole.mp4")
	s.FFmpeg("-ss 0.2 -i whole.mp4 -c copy trimmed.mp4")
	listing := checkPackets(t, s.Path("trimmed.mp4"), cliptest.Case{Types: gops, Warns: []string{"hides the first 5 frames"}})
	if shown := slices.DeleteFunc(listing.Packets, func(p cliptest.Packet) bool { return strings.Contains(p.Flags, "D") }); len(shown) != 25 {
		t.Errorf("ffprobe shows %d frames", len(shown))
	}
}

func TestCoverArtFirst(t *testing.T) {
	t.Parallel()
	s := cliptest.NewStudio(t)
	const both = "-map 0 -map 1 -c:v:0 mjpeg -c:v:1 mpeg4"
	s.FFmpeg("-f lavfi -i color=size=32x32:duration=0.04", picture, sound, both, "a.mkv", both, "a.mp4", both, "a.nut",
		both, "-disposition:v:0 attached_pic tagged.mp4", "-map 0 -map 2 -c:v mjpeg -disposition:v attached_pic song.m4a",
		"-map 0 -map 2 -c:v mjpeg -disposition:v attached_pic song.flac")
	for _, name := range []string{"a.mkv", "a.mp4", "a.nut"} {
		checkPackets(t, s.Path(name), cliptest.Case{Warns: []string{"(stream 0, Motion JPEG 32x32 still picture)"}}, "-select_streams 1")
	}
	checkPackets(t, s.Path("tagged.mp4"), cliptest.Case{}, "-select_streams V")
	for _, name := range []string{"song.m4a", "song.flac"} {
		check(t, s.Path(name), cliptest.Case{Err: "audio only"})
	}
}

func TestSeveralVideoStreams(t *testing.T) {
	const options = "-map 1 -map 0 -map 0 -s:v:1 48x32 " + x264
	s := studioWith(t, picture+" "+sound, options)
	s.FFmpeg(picture, sound, options, "-bf 0 -x264-params bframes=0 a.nut")
	for _, name := range append([]string{"a.nut"}, native...) {
		checkPackets(t, s.Path(name), cliptest.Case{Warns: []string{"--stream N reads another (stream 2, H.264"}})
		checkPackets(t, s.Path(name), cliptest.Case{Stream: 3}, "-select_streams 2")
		check(t, s.Path(name), cliptest.Case{Stream: 1, Err: "--stream 0 is audio, not video"})
		check(t, s.Path(name), cliptest.Case{Stream: 4, Err: "--stream 3: no such stream"})
	}
}

func TestAudioOnly(t *testing.T) {
	s := studioWith(t, sound, "")
	s.FFmpeg(sound, "a.wav")
	for _, name := range append([]string{"a.wav"}, native...) {
		check(t, s.Path(name), cliptest.Case{Err: "no video stream: this file is audio only"})
	}
}

func TestClipUnderASecond(t *testing.T) {
	s := studioWith(t, picture, x264+" -frames 4")
	s.FFmpeg(picture, "-r 10 -frames 1 one.mp4 -r 10 -frames 1 one.mkv")
	for _, name := range native {
		checkPackets(t, s.Path(name), cliptest.Case{Types: "IPBB"})
	}
	for _, name := range []string{"one.mp4", "one.mkv"} {
		got := check(t, s.Path(name), cliptest.Case{Sizes: cliptest.Probe(t, s.Path(name)).Sizes()})
		if got.Times != nil || got.Rate.PerSecond() != 10 {
			t.Errorf("%s: times %v, rate %v", name, got.Times, got.Rate)
		}
	}
}

func TestCutOff(t *testing.T) {
	s := studioWith(t, picture+" "+sound, x264+" -qp 5")
	s.FFmpeg("-i a.mp4 -c copy -movflags faststart first.mp4 -c copy -movflags frag_keyframe+empty_moov fragmented.mp4 -an -c copy a.flv -an -c copy a.avi")
	for _, name := range []string{"first.mp4", "fragmented.mp4", "a.mkv", "a.ts", "a.flv", "a.avi"} {
		listing := cliptest.Probe(t, s.Path(name))
		cut := s.Write("cut-"+name, s.Read(name)[:listing.Packets[20].Pos+500])
		t.Run(name, func(t *testing.T) {
			check(t, cut, cliptest.Case{Sizes: listing.Sizes()[:20], Warns: []string{"using the 20 whole frames"}})
		})
	}
	s.FFmpeg(picture, "-s 320x240 -q 1 -g 1 a.mpg")
	listing := cliptest.Probe(t, s.Path("a.mpg"))
	check(t, s.Write("cut.mpg", s.Read("a.mpg")[:listing.Packets[20].Pos+5000]), cliptest.Case{Sizes: listing.Sizes()[:20], Warns: []string{"cut off"}})
	check(t, s.Write("cut.mp4", s.Read("a.mp4")[:9000]), cliptest.Case{Err: "no index"})
}

func TestFileOver4GB(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs sparse files")
	}
	t.Parallel()
	const hole = 5 << 30
	s := cliptest.NewStudio(t)
	s.FFmpeg(picture, x264, "a.mp4", x264, "-movflags frag_keyframe+empty_moov+default_base_moof+skip_trailer b.mp4", x264, "-live 1 a.mkv")
	free := binary.BigEndian.AppendUint64([]byte("\x00\x00\x00\x01free"), hole)
	void := binary.BigEndian.AppendUint64([]byte{0xEC}, 1<<56|(hole-9))
	for _, c := range []struct {
		name, before string // the hole goes before the last of these
		header       int    // how much of its header comes before that
		filler       []byte
	}{{"a.mp4", "mdat", 4, free}, {"b.mp4", "moof", 4, free}, {"a.mkv", "\x1F\x43\xB6\x75", 0, void}} {
		data, path := s.Read(c.name), s.Path("big-"+c.name)
		if c.name == "a.mp4" {
			data = withWideOffsets(data, hole)
		}
		at := bytes.LastIndex(data, []byte(c.before)) - c.header
		f, err := os.OpenFile(s.Write("big-"+c.name, slices.Concat(data[:at], c.filler)), os.O_WRONLY, 0)
		if err == nil {
			_, err = f.WriteAt(data[at:], int64(at)+hole)
			f.Close()
		}
		if err != nil {
			t.Fatal(err)
		}
		if c.name == "a.mkv" { // ffprobe would read the whole hole
			check(t, path, cliptest.Case{Sizes: cliptest.Probe(t, s.Path(c.name)).Sizes()})
		} else if last := checkPackets(t, path, cliptest.Case{Types: gops}).Packets[29]; last.Pos < hole {
			t.Errorf("%s: the last frame is at %d", c.name, last.Pos)
		}
	}
}

// withWideOffsets moves the one chunk of an MP4 whose index is last, turning
// its stco into a co64.
func withWideOffsets(data []byte, by uint64) []byte {
	at := bytes.LastIndex(data, []byte("stco"))
	offset := uint64(binary.BigEndian.Uint32(data[at+12:])) + by
	data = slices.Concat(data[:at], []byte("co64"), data[at+4:at+12], binary.BigEndian.AppendUint64(nil, offset), data[at+16:])
	for _, kind := range []string{"co64", "stbl", "minf", "mdia", "trak", "moov"} {
		size := data[bytes.LastIndex(data, []byte(kind))-4:]
		binary.BigEndian.PutUint32(size, binary.BigEndian.Uint32(size)+4)
	}
	return data
}

func TestDASHSegmentsJoined(t *testing.T) {
	t.Parallel()
	s := cliptest.NewStudio(t)
	s.FFmpeg(picture, x264, "-seg_duration 0.4 -init_seg_name init.mp4 -media_seg_name $Number$.m4s a.mpd")
	joined := s.Write("a.mp4", slices.Concat(s.Read("init.mp4"), s.Read("1.m4s"), s.Read("2.m4s"), s.Read("3.m4s")))
	checkPackets(t, joined, cliptest.Case{Types: gops})
	check(t, s.Path("2.m4s"), cliptest.Case{Err: "initialisation segment"})
}

func TestProgressAndCancelling(t *testing.T) {
	s := studioWith(t, picture, "-s 320x240 -c:v mpeg2video -g 1 -q 1")
	s.FFmpeg("-i a.mp4 -c copy a.avi")
	for _, name := range append([]string{"a.avi"}, native...) {
		var offsets []int64
		if _, err := loadWith(t.Context(), t, s.Path(name), -1, func(at int64) { offsets = append(offsets, at) }); err != nil {
			t.Fatal(err)
		}
		if size := int64(len(s.Read(name))); len(offsets) < 2 || !slices.IsSorted(offsets) || slices.Max(offsets) > size || slices.Max(offsets) < size*9/10 {
			t.Errorf("%s: progress %v of %d", name, offsets, size)
		}
		ctx, cancel := context.WithCancel(t.Context())
		if _, err := loadWith(ctx, t, s.Path(name), -1, func(int64) { cancel() }); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: cancelling gives %v", name, err)
		}
		cancel()
	}
}
