package audit

import (
	"net/http"
	"reflect"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/internal/testing/servertest"
)

func TestAServerGivesTheSameAuditAsTheDisk(t *testing.T) {
	s := newStudio(t)
	s.FFmpeg(toHLS, "v.m3u8")
	s.FFmpeg(toDASH, "-single_file 1 m.mpd")
	s.remove("v1.ts")
	for name, quirks := range servertest.Misbehaviours {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			server := servertest.New(t, s.Path("."), quirks)
			for _, manifest := range []string{"master.m3u8", "m.mpd"} {
				got, want := mustAudit(t, server.URL+"/"+manifest+"?token=1"), mustAudit(t, s.Path(manifest))
				if !reflect.DeepEqual(got.Findings(), want.Findings()) || got.Renditions[0].Measured != want.Renditions[0].Measured {
					t.Errorf("%s: got %+v, want %+v", manifest, got.Findings(), want.Findings())
				}
			}
		})
	}
}

func TestLittleOfAPackageIsFetched(t *testing.T) {
	s := newStudio(t)
	s.FFmpeg("-f lavfi -i testsrc2=s=160x120:r=25:d=2,noise=alls=60:allf=t -c:v libx264 -preset ultrafast -qp 10 heavy.mp4")
	const looped = "-stream_loop 9 -i heavy.mp4 -c copy"
	s.FFmpeg(looped, "-f hls -hls_time 2 -hls_playlist_type vod ts.m3u8")
	s.FFmpeg(looped, "-f hls -hls_time 2 -hls_playlist_type vod -hls_segment_type fmp4 mp4.m3u8")
	s.FFmpeg(looped, "-f dash -seg_duration 2 m.mpd")
	size := 10 * len(s.Read("heavy.mp4"))
	for _, manifest := range []string{"ts.m3u8", "mp4.m3u8", "m.mpd"} {
		server := servertest.New(t, s.Path("."), servertest.Quirks{})
		if got := found(mustAudit(t, server.URL+"/"+manifest), Bandwidth); got != "" || server.Sent() > size/20 || len(server.Requests()) > 25 {
			t.Errorf("%s: %d of %d bytes in %d requests; found %q", manifest, server.Sent(), size, len(server.Requests()), got)
		}
	}
}

// An object store answers 403 for what it lacks, and a live origin 412 or 425 for what is yet to come.
func TestWhatNeedNotExistMayBeDeniedWithAnyStatus(t *testing.T) {
	s := newStudio(t)
	s.FFmpeg(toDASH, "-an -use_timeline 0 m.mpd")
	s.fix("m.mpd")
	text := string(s.Read("m.mpd"))
	s.Write("live.mpd", []byte(strings.Replace(text, "static", "dynamic", 1)))
	s.edit("live.mpd", "mediaPresentationDuration", "x")
	s.edit("m.mpd", "PT10.0S", "PT10.01S")
	for _, status := range []int{http.StatusForbidden, http.StatusPreconditionFailed, http.StatusTooEarly} {
		server := servertest.New(t, s.Path("."), servertest.Quirks{Absent: status})
		for _, manifest := range []string{"m.mpd", "live.mpd"} {
			if got := mustAudit(t, server.URL+"/"+manifest); found(got) != "" || got.Renditions[0].Segments != 5 {
				t.Errorf("%s with %d: found %q in %d segments", manifest, status, found(got), got.Renditions[0].Segments)
			}
		}
	}
	s.edit("live.mpd", "chunk-", "private-")
	server := servertest.New(t, s.Path("."), servertest.Quirks{Absent: http.StatusForbidden})
	if got := mustAudit(t, server.URL+"/live.mpd").Findings(); len(got) != 1 || !strings.Contains(got[0].Cause, "403") {
		t.Errorf("where every segment is denied, found %+v", got)
	}
}
