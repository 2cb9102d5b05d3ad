package rendition_test

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/internal/testing/cliptest"
	"github.com/vbrtui/vbrtui/internal/testing/testenv"
	"github.com/vbrtui/vbrtui/trace"
)

const (
	perSegment = 25 // frames, in a segment of 1 s
	segments   = 4

	encode = "-f lavfi -i testsrc2=s=96x64:r=25:d=4 -f lavfi -i sine=r=48000:d=4 " +
		"-c:v libx264 -preset ultrafast -bf 2 -g 25 -sc_threshold 0 -c:a aac -b:a 32k"
	hls  = "-i film.mp4 -c copy -f hls -hls_time 1 -hls_playlist_type vod"
	dash = "-i film.mp4 -c copy -f dash -seg_duration 1"
)

// studio returns one that holds film.mp4.
func studio(t *testing.T) cliptest.Studio {
	s := cliptest.NewStudio(t)
	s.FFmpeg(encode, "film.mp4")
	return s
}

func load(t *testing.T, path string, opts trace.Options) *trace.Trace {
	t.Helper()
	got, err := trace.Load(t.Context(), path, opts)
	if err != nil {
		t.Fatal(err)
	}
	return got
}

func withSound() trace.Options { return trace.Options{Audio: new(trace.FirstAudio)} }

func warnings(t *trace.Trace) (all string) {
	for _, n := range t.Notes {
		if n.Topic == trace.Warning {
			all += n.Text + "\n"
		}
	}
	return all
}

// wantFrames holds got to some frames of want, and to their times.
func wantFrames(t *testing.T, got, want *trace.Trace, keep func(k int) bool) {
	t.Helper()
	i := 0
	for k := range want.Len() {
		if keep != nil && !keep(k) {
			continue
		}
		if i == got.Len() {
			t.Fatalf("only %d frames", i)
		}
		if got.Sizes[i] != want.Sizes[k] || got.IsKey(i) != want.IsKey(k) || got.Types[i] != want.Types[k] ||
			math.Abs(float64(got.Time(i)-want.Time(k))) > 1e-9 || math.Abs(float64(got.Shown(i)-want.Shown(k))) > 1e-9 {
			t.Fatalf("frame %d is %v %d bits at %v, want %v %d bits at %v", i, got.Types[i], got.Sizes[i], got.Time(i), want.Types[k], want.Sizes[k], want.Time(k))
		}
		i++
	}
	if i != got.Len() {
		t.Fatalf("%d frames, want %d", got.Len(), i)
	}
}

func TestFragmentsGiveTheFileThatTheyWereCutFrom(t *testing.T) {
	s := studio(t)
	want := load(t, s.Path("film.mp4"), trace.Options{Inspect: true})
	wantEncoded, wantFacts := want.Encoded()
	for manifest, args := range map[string]string{
		"files.m3u8":   hls + " -hls_segment_type fmp4",
		"ranges.m3u8":  hls + " -hls_segment_type fmp4 -hls_flags single_file",
		"timeline.mpd": dash,
		"numbers.mpd":  dash + " -use_timeline 0",
		"list.mpd":     dash + " -use_template 0 -use_timeline 0",
		"single.mpd":   dash + " -single_file 1",
		"chunks.mpd":   dash + " -streaming 1",
	} {
		t.Run(manifest, func(t *testing.T) {
			s.FFmpeg(args, manifest)
			got := load(t, s.Path(manifest), trace.Options{})
			if wantFrames(t, got, want, nil); got.Duration() != want.Duration() || got.Damaged {
				t.Errorf("it lasts %v, with warnings %q", got.Duration(), warnings(got))
			}
			encoded, facts := load(t, s.Path(manifest), trace.Options{Inspect: true}).Encoded()
			if encoded == nil || !slices.Equal(encoded.Sizes, wantEncoded.Sizes) || !reflect.DeepEqual(facts, wantFacts) {
				t.Errorf("the encoder's count or its facts differ: %+v, want %+v", facts, wantFacts)
			}
		})
	}
}

func TestFragmentsMayCountFromTheStartOfTheirFile(t *testing.T) {
	s := cliptest.NewStudio(t)
	s.FFmpeg(encode, "-an -movflags frag_keyframe+empty_moov+skip_trailer film.mp4")
	data := s.Read("film.mp4")
	first, last := bytes.Index(data, []byte("moof"))-4, bytes.LastIndex(data, []byte("moof"))-4
	got := load(t, playlist(s, "last.m3u8", fmt.Sprintf(`#EXT-X-MAP:URI="film.mp4",BYTERANGE="%d@0"`, first),
		fmt.Sprintf("#EXT-X-BYTERANGE:%d@%d", len(data)-last, last), "film.mp4"), trace.Options{})
	if want := load(t, s.Path("film.mp4"), trace.Options{}); !slices.Equal(got.Sizes, want.Sizes[3*perSegment:]) || got.Damaged {
		t.Errorf("%d frames; warnings %q", got.Len(), warnings(got))
	}
}

func TestOtherContainersGiveWhatFFprobeLists(t *testing.T) {
	s := studio(t)
	for manifest, args := range map[string]string{
		"files.m3u8":  hls,
		"ranges.m3u8": hls + " -hls_flags single_file",
		"webm.mpd":    "-i film.mp4 -an -c:v libvpx -deadline realtime -g 25 -keyint_min 25 -f dash -seg_duration 1 -dash_segment_type webm",
	} {
		s.FFmpeg(args, manifest)
		got := load(t, s.Path(manifest), trace.Options{})
		if !slices.Equal(cliptest.Bytes(got.Sizes), cliptest.Probe(t, s.Path(manifest)).Sizes()) || got.Duration() != segments || warnings(got) != "" {
			t.Errorf("%s: %d frames in %v, with warnings %q", manifest, got.Len(), got.Duration(), warnings(got))
		}
	}
}

// playlist writes a media playlist. An entry is a tag, or a segment of 1 s.
func playlist(s cliptest.Studio, name string, entries ...string) string {
	text := "#EXTM3U\n#EXT-X-TARGETDURATION:1\n"
	for _, entry := range entries {
		if entry[0] != '#' {
			text += "#EXTINF:1,\n"
		}
		text += entry + "\n"
	}
	return s.Write(name, []byte(text+"#EXT-X-ENDLIST\n"))
}

func TestADiscontinuityLeavesNoGap(t *testing.T) {
	s := studio(t)
	s.FFmpeg(hls, "-hls_segment_type fmp4 a.m3u8")
	s.FFmpeg("-f lavfi -i testsrc2=s=64x48:r=30:d=1 -c:v libx264 -preset ultrafast -f hls -hls_segment_type fmp4 -hls_fmp4_init_filename ad.mp4 ad.m3u8")
	film, ad := load(t, s.Path("a.m3u8"), trace.Options{}), load(t, s.Path("ad.m3u8"), trace.Options{})
	got := load(t, playlist(s, "spliced.m3u8",
		`#EXT-X-MAP:URI="init.mp4"`, "a0.m4s", "#EXT-X-DISCONTINUITY", `#EXT-X-MAP:URI="ad.mp4"`, "ad0.m4s",
		"#EXT-X-DISCONTINUITY", `#EXT-X-MAP:URI="init.mp4"`, "a3.m4s"), trace.Options{})
	if want := slices.Concat(film.Sizes[:25], ad.Sizes, film.Sizes[75:]); !slices.Equal(got.Sizes, want) {
		t.Fatalf("%d frames, want %d", got.Len(), len(want))
	}
	if got.Time(25) != 1 || got.Time(40) != 1.5 || got.Time(55) != 2 || got.Duration() != 3 || got.Damaged {
		t.Errorf("the parts start at %v and %v and end at %v; warnings %q", got.Time(25), got.Time(55), got.Duration(), warnings(got))
	}
}

func TestALostSegmentLeavesTheRestInPlace(t *testing.T) {
	s := studio(t)
	for kind, ending := range map[string]string{"mpegts": "ts", "fmp4": "m4s"} {
		s.FFmpeg(hls, "-an -hls_segment_type", kind, "a.m3u8")
		whole, text, second := load(t, s.Path("a.m3u8"), trace.Options{}), s.Read("a.m3u8"), s.Read("a1."+ending)
		for fault, content := range map[string][]byte{"is missing": nil, "is empty": {}, "is cut off": second[:len(second)/2+1], "gap": second} {
			t.Run(kind+" "+fault, func(t *testing.T) {
				if path := s.Write("a1."+ending, content); content == nil {
					os.Remove(path)
				}
				if s.Write("a.m3u8", text); fault == "gap" {
					s.Write("a.m3u8", bytes.Replace(text, []byte("\na1."), []byte("\n#EXT-X-GAP\na1."), 1))
				}
				got := load(t, s.Path("a.m3u8"), trace.Options{})
				saved := got.Len() - (segments-1)*perSegment
				wantFrames(t, got, whole, func(k int) bool { return k < perSegment+saved || k >= 2*perSegment })
				if saved >= perSegment || (saved > 0) != (fault == "is cut off") || got.Duration() != segments {
					t.Errorf("%d of its frames are left, in %v", saved, got.Duration())
				}
				if said := warnings(got); got.Damaged != (fault != "gap") || !strings.Contains(said, fault) || got.Damaged && !strings.Contains(said, "a1."+ending) {
					t.Errorf("damaged: %v, with warnings %q", got.Damaged, said)
				}
			})
		}
	}
}

func TestPeriodsMayNameTheirOwnRenditions(t *testing.T) {
	s := studio(t)
	s.FFmpeg(dash, "a.mpd")
	once, text := load(t, s.Path("a.mpd"), withSound()), string(s.Read("a.mpd"))
	period := text[strings.Index(text, "<Period"):strings.Index(text, "</MPD>")]
	// The second period's sound has another id, and the same files.
	second := strings.NewReplacer(`id="0" start="PT0.0S"`, `id="1" start="PT4S"`, `<Representation id="1"`, `<Representation id="other"`).Replace(period)
	sound := strings.Index(second, `id="other"`)
	second = second[:sound] + strings.ReplaceAll(second[sound:], "$RepresentationID$", "1")
	text = strings.NewReplacer("</MPD>", second+"</MPD>", `Duration="PT4.0S"`, `Duration="PT8S"`).Replace(text)
	twice := load(t, s.Write("a.mpd", []byte(text)), withSound())
	if n := once.Len(); twice.Len() != 2*n || twice.Time(n) != segments || twice.Total() != 2*once.Total() || !slices.Equal(twice.Sizes[n+5:], once.Sizes[5:]) {
		t.Errorf("%d frames and %d bits, want twice %d and %d; warnings %q", twice.Len(), twice.Total(), n, once.Total(), warnings(twice))
	}
}

func TestWhatCannotBeReadSaysWhy(t *testing.T) {
	s := cliptest.NewStudio(t)
	for want, entries := range map[string][]string{
		"(none.ts, at 0:00.00) is missing, and 2 of": {"none.ts", "nor.ts"},
		"encrypted whole":    {`#EXT-X-KEY:METHOD=AES-128,URI="key"`, "1.ts"},
		"needs none.mp4":     {`#EXT-X-MAP:URI="none.mp4"`, "1.m4s"},
		"marked as a gap":    {"#EXT-X-GAP", "1.ts"},
		"not a regular file": {"."},
	} {
		if _, err := trace.Load(t.Context(), playlist(s, "a.m3u8", entries...), trace.Options{}); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%v: %v", entries, err)
		}
	}
	if _, err := trace.Read(t.Context(), "-", bytes.NewReader(s.Read("a.m3u8")), trace.Options{}); !strings.Contains(fmt.Sprint(err), "name its file") {
		t.Errorf("from a pipe: %v", err)
	}
}

func TestTheHighestRenditionIsTakenAndNamed(t *testing.T) {
	s := studio(t)
	s.FFmpeg(hls, "-an a.m3u8")
	s.FFmpeg(hls, "-vn sound.m3u8")
	playlist(s, "b.m3u8", "a0.ts")
	master := s.Write("master.m3u8", []byte("#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=1\nb.m3u8\n#EXT-X-STREAM-INF:BANDWIDTH=2\na.m3u8?token=x\n"+
		"#EXT-X-STREAM-INF:BANDWIDTH=3\nsound.m3u8\n"))
	got := load(t, master, trace.Options{})
	if got.Len() != segments*perSegment || got.Notes[0].Topic != trace.Chosen || !strings.Contains(got.Notes[0].Text, "a.m3u8, the highest of 2") {
		t.Errorf("%d frames, with notes %v", got.Len(), got.Notes)
	}
	if got := load(t, master, trace.Options{Rendition: "b.m3u8"}); got.Len() != perSegment {
		t.Errorf("b.m3u8 has %d frames", got.Len())
	}
	if _, err := trace.Load(t.Context(), master, trace.Options{Rendition: "c"}); !strings.Contains(fmt.Sprint(err), "b.m3u8, a.m3u8") {
		t.Error(err)
	}
}

// Their packets are those that ffprobe lists for the files joined by hand.
func TestRealPackages(t *testing.T) {
	for _, c := range []struct {
		manifest, rendition string
		files               []string
		times               int
	}{
		{"gpac/manifest.mpd", "V1", []string{"V1/init.mp4", "V1/*.m4s"}, 1},
		{"segment-list/master.mpd", "", []string{"v.mp4"}, 1},
		{"shaka/h264.mpd", "", []string{"out.mp4"}, 1},
		{"shaka/h264_master.m3u8", "", []string{"out.mp4"}, 1},
		{"periods/dash_2.mpd", "", []string{"init-*.m4s", "chunk-*.m4s"}, 3},
	} {
		path := testenv.RealPackage(t, c.manifest)
		var joined []byte
		for _, pattern := range c.files {
			names, _ := filepath.Glob(filepath.Join(filepath.Dir(path), pattern))
			for _, name := range names {
				data, err := os.ReadFile(name)
				if err != nil {
					t.Fatal(err)
				}
				joined = append(joined, data...)
			}
		}
		want := slices.Repeat(cliptest.Probe(t, cliptest.NewStudio(t).Write("joined.mp4", joined)).Sizes(), c.times)
		if got := load(t, path, trace.Options{Rendition: c.rendition}); !slices.Equal(cliptest.Bytes(got.Sizes), want) || got.Damaged {
			t.Errorf("%s: %d frames, want %d; warnings %q", c.manifest, got.Len(), len(want), warnings(got))
		}
	}
}
