package rendition_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/internal/testing/cliptest"
	"github.com/vbrtui/vbrtui/internal/testing/servertest"
	"github.com/vbrtui/vbrtui/trace"
)

func TestAURLGivesWhatTheDiskDoes(t *testing.T) {
	s := studio(t)
	s.FFmpeg(hls, "ts.m3u8")
	s.FFmpeg(hls, "-hls_flags single_file ranges.m3u8")
	s.FFmpeg(dash, "film.mpd")
	s.FFmpeg("-i film.mp4 -c copy film.mkv -c copy film.ts")
	s.Write("manifest", s.Read("film.mpd"))
	opts := withSound()
	for name, quirks := range servertest.Misbehaviours {
		quirks.Query = "token=1"
		for _, file := range []string{"ts.m3u8", "ranges.m3u8", "manifest", "film.mp4", "film.mkv", "film.ts"} {
			t.Run(name+" "+file, func(t *testing.T) {
				t.Parallel() // to share the pauses between tries
				url := servertest.New(t, s.Path(""), quirks).URL + "/" + file + "?token=1"
				wantFrames(t, load(t, url, opts), load(t, s.Path(file), opts), nil)
			})
		}
	}
}

func TestOnlyTheIndexOfAnMP4IsFetched(t *testing.T) {
	s := cliptest.NewStudio(t)
	s.FFmpeg("-f lavfi -i testsrc2=s=96x64:r=25:d=4,noise=alls=99:allf=t -c:v libx264 -preset ultrafast -qp 0 -g 25 film.mp4")
	s.FFmpeg(dash, "film.mpd")
	s.FFmpeg(hls, "-hls_segment_type fmp4 -hls_flags single_file film.m3u8")
	for _, file := range []string{"film.mp4", "film.mpd", "film.m3u8"} {
		server := servertest.New(t, s.Path(""), servertest.Quirks{})
		var last, all int64
		got := load(t, server.URL+"/"+file, trace.Options{Progress: func(done, total int64) { last, all = done, total }})
		if size := int(got.Total().Bytes()); server.Sent() > size/10 || last == 0 || last > all {
			t.Errorf("%s: %d bytes of %d in %d requests; progress %d of %d", file, server.Sent(), size, len(server.Requests()), last, all)
		}
	}
}

func TestOnlyAMissingSegmentIsDamage(t *testing.T) {
	s := studio(t)
	s.FFmpeg(hls, "a.m3u8")
	os.Remove(s.Path("a2.ts"))
	open, closed := servertest.New(t, s.Path(""), servertest.Quirks{}), servertest.New(t, s.Path(""), servertest.Quirks{Header: "key"})
	if got := load(t, open.URL+"/a.m3u8", trace.Options{}); !got.Damaged || got.Len() != (segments-1)*perSegment {
		t.Errorf("%d frames; warnings %q", got.Len(), warnings(got))
	}
	mixed := playlist(s, "mixed.m3u8", "a0.ts", closed.URL+"/a1.ts?secret")
	for want, opts := range map[string]trace.Options{"--remote": {}, "403": {Remote: true}} {
		if _, err := trace.Load(t.Context(), mixed, opts); !strings.Contains(fmt.Sprint(err), want) || strings.Contains(fmt.Sprint(err), "secret") {
			t.Errorf("%+v: %v", opts, err)
		}
	}
}
