package rendition_test

import (
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/internal/testing/cliptest"
	"github.com/vbrtui/vbrtui/trace"
)

// counted is the definition: each packet of sound goes to the last frame decoded
// at or before it, or else to the first.
func counted(frames, sound cliptest.Listing) []int {
	sizes := frames.Sizes()
	for _, p := range sound.Packets {
		k := 0
		for k+1 < len(sizes) && *frames.Packets[k+1].DTS <= *p.DTS {
			k++
		}
		sizes[k] += p.Size
	}
	return sizes
}

func master(s cliptest.Studio, video, sound string) string {
	return s.Write("master.m3u8", fmt.Appendf(nil, "#EXTM3U\n#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID=\"a\",NAME=\"x\",URI=%q\n"+
		"#EXT-X-STREAM-INF:BANDWIDTH=1,AUDIO=\"a\"\n%s\n", sound, video))
}

func TestSoundIsFoundWhereverThePackageHasIt(t *testing.T) {
	s := studio(t)
	s.FFmpeg(hls, "muxed.m3u8")
	apart(s)
	s.FFmpeg(dash, "-hls_playlist 1 -hls_master_name fmp4.m3u8 film.mpd")
	for _, path := range []string{s.Path("muxed.m3u8"), master(s, "ts0.m3u8", "ts1.m3u8"), s.Path("fmp4.m3u8"), s.Path("film.mpd")} {
		want := counted(cliptest.Probe(t, path), cliptest.Probe(t, path, "-select_streams a:0"))
		if got := load(t, path, withSound()); !slices.Equal(cliptest.Bytes(got.Sizes), want) || !got.Sound || got.Damaged {
			t.Errorf("%s has\n%v, want\n%v; warnings %q", path, cliptest.Bytes(got.Sizes), want, warnings(got))
		}
	}

	first := load(t, s.Path("film.mpd"), withSound())
	wantFrames(t, load(t, s.Path("film.mpd"), trace.Options{Audio: new(1)}), first, nil)
	if _, err := trace.Load(t.Context(), s.Path("film.mpd"), trace.Options{Audio: new(2)}); !strings.Contains(fmt.Sprint(err), "no such sound") {
		t.Error(err)
	}

	os.Remove(s.Path("chunk-stream1-00002.m4s"))
	lacking := load(t, s.Path("film.mpd"), withSound())
	if !lacking.Damaged || lacking.Total() >= first.Total() || !slices.Equal(lacking.Sizes[60:], first.Sizes[60:]) {
		t.Errorf("without a segment of sound: %d bits of %d; warnings %q", lacking.Total(), first.Total(), warnings(lacking))
	}
}

func TestSoundStaysWithItsOwnSideOfADiscontinuity(t *testing.T) {
	s := studio(t)
	apart(s)
	once := load(t, master(s, "ts0.m3u8", "ts1.m3u8"), withSound())
	for _, name := range []string{"ts0.m3u8", "ts1.m3u8"} {
		text := strings.Replace(string(s.Read(name)), "#EXT-X-ENDLIST", "#EXT-X-DISCONTINUITY", 1)
		_, again, _ := strings.Cut(text, "#EXTINF")
		s.Write(name, []byte(text+"#EXTINF"+again))
	}
	twice, n := load(t, s.Path("master.m3u8"), withSound()), once.Len()
	// The sound outlasts the last frame, and so reaches the first few of the next part.
	if twice.Total() != 2*once.Total() || !slices.Equal(twice.Sizes[n+5:], once.Sizes[5:]) {
		t.Errorf("got\n%v, want twice\n%v", twice.Sizes, once.Sizes)
	}
}

func TestPackedAudioStartsAtItsTimestamp(t *testing.T) {
	s := studio(t)
	s.FFmpeg(hls, "-an v.m3u8")
	s.FFmpeg("-i film.mp4 -vn -c copy -f segment -segment_time 1 %d.aac")
	frames := cliptest.Probe(t, s.Path("v.m3u8"))
	start := *frames.Packets[0].DTS + 0.501
	var names []string
	var sound cliptest.Listing
	for i := range segments {
		name := fmt.Sprint(i, ".aac")
		stamp := (start + float64(len(sound.Packets))*1024/48000) * 90000
		for _, p := range cliptest.Probe(t, s.Path(name), "-select_streams a:0").Packets {
			p.DTS = new(start + float64(len(sound.Packets))*1024/48000)
			sound.Packets = append(sound.Packets, p)
		}
		tag := []byte("ID3\x04\x00\x00\x00\x00\x00\x3fPRIV\x00\x00\x00\x35\x00\x00com.apple.streaming.transportStreamTimestamp\x00")
		s.Write(name, append(binary.BigEndian.AppendUint64(tag, uint64(stamp+0.5)), s.Read(name)...))
		names = append(names, name)
	}
	playlist(s, "a.m3u8", names...)
	if got, want := cliptest.Bytes(load(t, master(s, "v.m3u8", "a.m3u8"), withSound()).Sizes), counted(frames, sound); !slices.Equal(got, want) {
		t.Errorf("got\n%v, want\n%v", got, want)
	}
}

// apart cuts the film's video into ts0.m3u8 and its sound into ts1.m3u8, on one clock.
func apart(s cliptest.Studio) {
	s.FFmpeg(hls, "-an -output_ts_offset 1 ts0.m3u8")
	s.FFmpeg(hls, "-vn -output_ts_offset 1 ts1.m3u8")
}

func TestEachTrackStartsAtItsOwnPresentationTimeOffset(t *testing.T) {
	s := studio(t)
	s.FFmpeg(dash, "-use_timeline 0 film.mpd")
	frames := cliptest.Probe(t, s.Write("v.mp4", joinFiles(t, s, "init-stream0.m4s", "chunk-stream0-*")))
	sound := cliptest.Probe(t, s.Write("a.mp4", joinFiles(t, s, "init-stream1.m4s", "chunk-stream1-0000[1-4]*")), "-select_streams a:0")
	for _, p := range sound.Packets {
		*p.DTS -= 0.301
	}
	set := func(stream int, kind string, offset int) string {
		return fmt.Sprintf(`<AdaptationSet contentType=%q><SegmentTemplate timescale="1000" duration="1000" presentationTimeOffset="%d"
			initialization="init-stream%[3]d.m4s" media="chunk-stream%[3]d-$Number%%05d$.m4s"/><Representation id="%[3]d"/></AdaptationSet>`, kind, offset, stream)
	}
	path := s.Write("m.mpd", []byte(`<MPD><Period duration="PT4S">`+set(0, "video", 100)+set(1, "audio", 401)+`</Period></MPD>`))
	if got, want := cliptest.Bytes(load(t, path, withSound()).Sizes), counted(frames, sound); !slices.Equal(got, want) {
		t.Errorf("got\n%v, want\n%v", got, want)
	}
}

func joinFiles(t *testing.T, s cliptest.Studio, patterns ...string) (data []byte) {
	for _, pattern := range patterns {
		paths, err := filepath.Glob(s.Path(pattern))
		if err != nil {
			t.Fatal(err)
		}
		for _, path := range paths {
			data = append(data, s.Read(filepath.Base(path))...)
		}
	}
	return data
}
