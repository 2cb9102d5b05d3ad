package inputs

import (
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/internal/testing/cliptest"
	"github.com/vbrtui/vbrtui/internal/testing/servertest"
	"github.com/vbrtui/vbrtui/trace"
)

func TestEachPlaylistIsFetchedOnce(t *testing.T) {
	s := cliptest.NewStudio(t)
	s.FFmpeg("-f lavfi -i testsrc2=s=32x32:r=10:d=1 -c:v libx264 -preset ultrafast -f hls a.m3u8")
	s.Write("b.m3u8", s.Read("a.m3u8"))
	s.Write("m.m3u8", []byte("#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=1\na.m3u8\n#EXT-X-STREAM-INF:BANDWIDTH=2\nb.m3u8\n"))
	server := servertest.New(t, s.Path("."), servertest.Quirks{})
	all := Expand(t.Context(), []string{server.URL + "/m.m3u8"}, trace.Options{})
	for _, in := range all {
		if got, err := in.Load(t.Context(), nil, trace.Options{}); err != nil || got.Len() != 10 {
			t.Fatal(in.Name, err)
		}
	}
	playlists := 0
	for _, r := range server.Requests() {
		if strings.HasSuffix(r.URL.Path, ".m3u8") {
			playlists++
		}
	}
	if len(all) != 2 || playlists != 3 {
		t.Errorf("%d renditions took %d requests for playlists", len(all), playlists)
	}
}
