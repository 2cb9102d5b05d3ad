package audit

import (
	"encoding/binary"
	"fmt"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/internal/testing/cliptest"
)

func TestFFmpegsHLSModes(t *testing.T) {
	for name, mode := range map[string]string{
		"TS":                 "",
		"TS in one file":     "-hls_flags single_file",
		"fMP4":               "-hls_segment_type fmp4",
		"fMP4 in one file":   "-hls_segment_type fmp4 -hls_flags single_file",
		"encrypted":          "-hls_key_info_file key.info",
		"dated":              "-hls_flags program_date_time+independent_segments+discont_start -hls_start_number_source epoch",
		"sound alone":        "-vn",
		"a clock that wraps": "-output_ts_offset 95438",
	} {
		t.Run(name, func(t *testing.T) {
			s := newStudio(t)
			s.Write("key", make([]byte, 16))
			s.Write("key.info", []byte("key\nkey\n"))
			s.FFmpeg(toHLS, mode, "v.m3u8")
			peak, average := s.directHLS("v.m3u8")
			for _, manifest := range []string{"master.m3u8", "v.m3u8"} {
				if r := s.audit(manifest).Renditions[0]; !near(r.Measured, peak, 0.01) || !near(r.MeasuredAverage, average, 0.01) {
					t.Errorf("%s: got %v and %v, want %v and %v", manifest, r.Measured, r.MeasuredAverage, peak, average)
				}
			}
			if got := found(s.audit("master.m3u8"), Burst); got != "bandwidth no-average-bandwidth" {
				t.Errorf("found %s", got)
			}
			if got := found(s.fix("master.m3u8"), Burst); got != "" {
				t.Errorf("once fixed, found %s", got)
			}
		})
	}
}

func TestAVariantAddsTheLargestOfEachGroup(t *testing.T) {
	s := newStudio(t)
	s.FFmpeg(toHLS, "-an v.m3u8")
	s.FFmpeg(toHLS, "-vn small.m3u8")
	s.FFmpeg(toHLS, "-vn -c:a aac -b:a 64k large.m3u8")
	s.Write("s.vtt", []byte("WEBVTT\n\n00:01.000 --> 00:09.000\nHello\n"))
	s.Write("s.m3u8", []byte("#EXTM3U\n#EXT-X-TARGETDURATION:10\n#EXTINF:10,\ns.vtt\n#EXT-X-ENDLIST\n"))
	s.Write("master.m3u8", []byte(`#EXTM3U
#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",URI="small.m3u8"
#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",URI="large.m3u8"
#EXT-X-MEDIA:TYPE=SUBTITLES,GROUP-ID="s",URI="s.m3u8"
#EXT-X-MEDIA:TYPE=VIDEO,GROUP-ID="angles",URI="v.m3u8"
#EXT-X-STREAM-INF:BANDWIDTH=1,AUDIO="a",SUBTITLES="s",VIDEO="angles"
v.m3u8
#EXT-X-STREAM-INF:BANDWIDTH=1,AUDIO="a"
small.m3u8
`))
	video, _ := s.directHLS("v.m3u8")
	sound, _ := s.directHLS("large.m3u8")
	text, _ := s.directHLS("s.m3u8")
	result := s.fix("master.m3u8")
	if r := result.Renditions; len(r) != 2 || !near(r[0].Measured, video+sound+text, 0.01) || !near(r[1].Measured, sound, 0.01) {
		t.Errorf("got %+v, want %v and %v", r, video+sound+text, sound)
	}
	if got := found(result, Burst); got != "" {
		t.Errorf("found %s", got)
	}
	s.remove("large2.ts")
	if result = s.audit("master.m3u8"); found(result) != "missing-segment@2" || result.Renditions[1].Verdict() != Fail {
		t.Errorf("without a segment of sound, found %s", found(result))
	}
}

func TestFaultsOfAnHLSPackage(t *testing.T) {
	sound := newStudio(t)
	sound.FFmpeg(toHLS, "v.m3u8")
	sound.FFmpeg("-i in.mp4 -c copy -f hls -hls_time 2 -hls_playlist_type vod -hls_segment_type fmp4 f.m3u8")
	sound.FFmpeg("-i in.mp4 -c copy -f hls -hls_time 2 -hls_playlist_type vod -hls_flags single_file one.m3u8")
	const second = "#EXTINF:2.000000,\nv1.ts"
	for name, c := range map[string]struct {
		manifest string
		spoil    func(s studio)
		want     string
	}{
		"missing":        {"v.m3u8", func(s studio) { s.remove("v1.ts") }, "missing-segment@1"},
		"a folder":       {"v.m3u8", func(s studio) { s.edit("v.m3u8", "v1.ts", ".") }, "missing-segment@1"},
		"empty":          {"v.m3u8", func(s studio) { s.Write("v1.ts", nil) }, "empty-segment@1"},
		"a gap":          {"v.m3u8", func(s studio) { s.remove("v1.ts"); s.edit("v.m3u8", second, "#EXT-X-GAP\n"+second) }, ""},
		"no media":       {"v.m3u8", func(s studio) { s.Write("v1.ts", []byte("<html>")) }, "not-checked@1"},
		"cut TS":         {"v.m3u8", func(s studio) { s.Write("v1.ts", s.Read("v1.ts")[:5000]) }, "ragged-segment@1"},
		"cut fMP4":       {"f.m3u8", func(s studio) { s.Write("f1.m4s", s.Read("f1.m4s")[:5000]) }, "short-segment@1"},
		"no init":        {"f.m3u8", func(s studio) { s.remove("init.mp4") }, "missing-segment@0"},
		"a short range":  {"one.m3u8", func(s studio) { data := s.Read("one.ts"); s.Write("one.ts", data[:len(data)-188]) }, "short-segment@4"},
		"no target":      {"v.m3u8", func(s studio) { s.edit("v.m3u8", "#EXT-X-TARGETDURATION:2", "") }, "target-duration"},
		"too long":       {"v.m3u8", func(s studio) { s.edit("v.m3u8", second, "#EXTINF:2.5,\nv1.ts") }, "target-duration@1 drift@1"},
		"two frames off": {"v.m3u8", func(s studio) { s.edit("v.m3u8", second, "#EXTINF:2.08,\nv1.ts") }, "drift@1"},
		"a frame off":    {"v.m3u8", func(s studio) { s.edit("v.m3u8", second, "#EXTINF:2.04,\nv1.ts") }, ""},
		"a slow drift":   {"f.m3u8", func(s studio) { s.edit("f.m3u8", ":2.000000", ":2.02", ":2.000000", ":2.02", ":2.000000", ":2.02") }, "drift@0"},
		"a wrong end":    {"v.m3u8", func(s studio) { s.edit("v.m3u8", "2.000000,\nv4", "1.5,\nv4") }, "drift@4"},
		"a splice": {"v.m3u8", func(s studio) {
			s.edit("v.m3u8", second, "#EXT-X-DISCONTINUITY\n#EXTINF:2,\nv4.ts\n#EXT-X-DISCONTINUITY")
		}, ""},
		"a hidden splice": {"v.m3u8", func(s studio) { s.edit("v.m3u8", second+"\n", "") }, "drift@0"},
		"no playlist":     {"master.m3u8", func(s studio) { s.remove("v.m3u8") }, "unreadable no-average-bandwidth"},
		"remote":          {"v.m3u8", func(s studio) { s.edit("v.m3u8", "v1.ts", "http://example.invalid/1.ts") }, "not-fetched@1"},
	} {
		t.Run(name, func(t *testing.T) {
			s := sound.copy(t)
			c.spoil(s)
			result := s.audit(c.manifest)
			if got := found(result, Burst); got != c.want || (result.Unfetched != nil) != (name == "remote") {
				t.Errorf("found %q (%v), want %q", got, result.Unfetched, c.want)
			}
			if r := result.Renditions[0]; known(r.Measured) == (name == "no playlist") {
				t.Errorf("measured %v", r.Measured)
			}
		})
	}
}

func TestSegmentsThatAreCutAnywhere(t *testing.T) {
	for _, container := range []string{"mpegts", "fmp4"} {
		s := newStudio(t)
		s.FFmpeg(toHLS, "-hls_time 2.5 -hls_flags split_by_time -hls_segment_type", container, "odd.m3u8")
		s.FFmpeg(toHLS, "v.m3u8")
		s.FFmpeg(toHLS, "w.m3u8")
		s.Write("master.m3u8", []byte("#EXTM3U\n"+strings.Repeat("#EXT-X-STREAM-INF:\n?\n", 3)))
		s.edit("master.m3u8", "?", "odd.m3u8", "?", "v.m3u8", "?", "w.m3u8")
		result := s.fix("master.m3u8")
		if got := found(result.Only("odd.m3u8"), Burst, Drift); got != "boundaries@0 key-frame@1 key-frame@3" {
			t.Errorf("%s: found %s", container, got)
		}
		if got := found(result.Only("v.m3u8"), Burst); got != "" {
			t.Errorf("%s: in a sound variant, found %s", container, got)
		}
	}
}

// The figures are exact here: one segment of 1,000,000 bit/s in ten, and an average of 550,000.
func TestMarginsOfTheDeclaredFigures(t *testing.T) {
	s := studio{cliptest.NewStudio(t), t}
	s.Write("all", make([]byte, 250_000))
	media := "#EXTM3U\n#EXT-X-TARGETDURATION:2\n#EXT-X-KEY:METHOD=AES-128\n#EXTINF:2,\nall\n" + strings.Repeat("#EXTINF:2,\n#EXT-X-BYTERANGE:125000@0\nall\n", 9)
	s.Write("live", []byte(media))
	s.Write("ended", []byte(media+"#EXT-X-ENDLIST\n"))
	s.Write("holed", []byte(media+"#EXTINF:2,\ngone\n#EXT-X-ENDLIST\n"))
	for _, c := range []struct {
		playlist      string
		peak, average int
		want          string
	}{
		{"ended", 900_000, 495_000, ""},
		{"ended", 1_100_000, 605_000, ""},
		{"ended", 899_999, 605_001, "bandwidth average-bandwidth"},
		{"ended", 1_100_001, 494_999, "bandwidth average-bandwidth"},
		{"live", 800_000, 500_000, ""},
		{"live", 9_000_000, 9_000_000, ""},
		{"live", 799_999, 499_999, "bandwidth average-bandwidth"},
		{"holed", 9_000_000, 9_000_000, "missing-segment@10"},
		{"holed", 899_999, 449_999, "bandwidth average-bandwidth missing-segment@10"},
	} {
		s.Write("m", fmt.Appendf(nil, "#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=%d,AVERAGE-BANDWIDTH=%d\n%s", c.peak, c.average, c.playlist))
		if got := found(s.audit("m")); got != c.want {
			t.Errorf("%+v: found %s", c, got)
		}
		if r := s.fix("m"); found(r, Missing) != "" || c.playlist != "ended" && int(r.Renditions[0].Declared) < c.peak {
			t.Errorf("%+v: once fixed, %+v", c, r.Renditions[0])
		}
	}
	s.Write("small", make([]byte, 100_000))
	s.Write("bursty", []byte(strings.ReplaceAll(media, "#EXT-X-BYTERANGE:125000@0\nall", "small")+"#EXT-X-ENDLIST\n"))
	if got := found(s.audit("bursty")); got != "peak-to-average@0" {
		t.Errorf("at 217%% of the average, found %s", got)
	}
}

func TestPackedAudio(t *testing.T) {
	s := newStudio(t)
	s.FFmpeg("-i in.mp4 -vn -c copy -f segment -segment_time 2 -segment_list a.m3u8 a%d.aac")
	check := func(kind string) {
		peak, _ := s.directHLS("a.m3u8")
		if r := s.audit("a.m3u8"); found(r) != "" || !near(r.Renditions[0].Measured, peak, 0.01) {
			t.Errorf("%s: found %q and %v, want %v", kind, found(r), r.Renditions[0].Measured, peak)
		}
		s.edit("a.m3u8", "a1.aac\n#EXTINF:2.0", "a1.aac\n#EXTINF:2.2")
		if got := found(s.audit("a.m3u8")); got != "drift@2" {
			t.Errorf("%s: with a wrong duration, found %q", kind, got)
		}
		s.edit("a.m3u8", "#EXTINF:2.2", "#EXTINF:2.0")
	}
	check("bare")
	var ticks uint64
	for i := range strings.Count(string(s.Read("a.m3u8")), "EXTINF") {
		name := fmt.Sprintf("a%d.aac", i)
		tag := "ID3\x04\x00\x00\x00\x00\x00\x3FPRIV\x00\x00\x00\x35\x00\x00com.apple.streaming.transportStreamTimestamp\x00"
		frames := len(cliptest.Probe(t, s.Path(name), "-select_streams a").Packets)
		s.Write(name, append(binary.BigEndian.AppendUint64([]byte(tag), ticks), s.Read(name)...))
		ticks += uint64(frames) * 1024 * 90000 / 48000
	}
	check("stamped")
}

func TestOnlyWhatIsPlayedTogetherIsAdded(t *testing.T) {
	s := newStudio(t)
	s.FFmpeg(toHLS, "muxed.m3u8")
	s.FFmpeg(toHLS, "-an video.m3u8")
	s.FFmpeg(toHLS, "-vn sound.m3u8")
	s.FFmpeg(toHLS, "-vn twin.m3u8")
	for _, c := range []struct{ variant, kind, members, played string }{
		{"muxed", "AUDIO", "muxed", "muxed"},
		{"muxed", "AUDIO", "muxed sound", "muxed sound"},
		{"twin", "AUDIO", "sound", "sound"},
		{"video", "VIDEO", "video muxed", "muxed"},
		{"sound", "VIDEO", "video", "sound video"},
	} {
		text := "#EXTM3U\n"
		for member := range strings.FieldsSeq(c.members) {
			text += fmt.Sprintf("#EXT-X-MEDIA:TYPE=%s,GROUP-ID=\"g\",URI=\"%s.m3u8\"\n", c.kind, member)
		}
		s.Write("m", fmt.Appendf(nil, "%s#EXT-X-STREAM-INF:BANDWIDTH=1,%s=\"g\"\n%s.m3u8\n", text, c.kind, c.variant))
		var want float64
		for name := range strings.FieldsSeq(c.played) {
			peak, _ := s.directHLS(name + ".m3u8")
			want += peak
		}
		if got := s.audit("m").Renditions[0].Measured; !near(got, want, 0.01) {
			t.Errorf("%+v: got %v, want %v", c, got, want)
		}
	}
}

func TestPackedAudioOfOtherCodecs(t *testing.T) {
	s := newStudio(t)
	for _, codec := range []string{"ac3", "eac3", "mp2"} {
		s.FFmpeg("-i in.mp4 -vn -c:a", codec, "-f segment -segment_time 2 -segment_list a.m3u8 a%d."+codec)
		if got := found(s.audit("a.m3u8")); got != "" {
			t.Errorf("%s: found %s", codec, got)
		}
		s.Write("a1."+codec, append(s.Read("a0."+codec), s.Read("a2."+codec)...))
		if got := found(s.audit("a.m3u8")); got != "drift@1" {
			t.Errorf("%s: with a segment of twice its duration, found %q", codec, got)
		}
	}
}
