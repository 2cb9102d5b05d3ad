package playlist

import (
	"errors"
	"slices"
	"testing"
)

const oneSegment = "#EXTM3U\n#EXT-X-KEY:METHOD=AES-128,URI=\"k\"\n#EXTINF:2,\ns.ts\n#EXT-X-ENDLIST\n"

var hlsListings = []listing{
	{
		name: "loose spelling and unknown tags",
		files: files{"m": "#EXTM3U\r\n#EXT-X-MEDIA-SEQUENCE: 7\r\n#EXT-X-CUE-OUT:30\r\n\r\n#EXTINF: 1.5 x=\"y\",a, b\r\n" +
			"# note\r\n  a%20b.ts?t=1 \r\n#EXTINF:2\r../c.ts\r#EXT-X-PART:DURATION=1,URI=\"p\"\r#EXTINF:2,\r"},
		want: "m = 7:a b.ts 0+1.5 8:../c.ts 1.5+2 ...",
	},
	{
		name: "byte ranges",
		files: files{"m": "#EXTM3U\n#EXT-X-PLAYLIST-TYPE:VOD\n#EXT-X-MAP:URI=\"f\",BYTERANGE=\"10@0\"\n#EXT-X-BYTERANGE:5@10\n#EXTINF:1,\nf\n" +
			"#EXT-X-MAP:URI=\"f\",BYTERANGE=\"10\"\n#EXTINF:1,\n#EXT-X-BYTERANGE:7\nf\n#EXTINF:1,\ng\n"},
		want: "m = [f(10@0)] 0:f(5@10) 0+1 1:f(7@15) 1+1 2:g 2+1",
	},
	{
		name: "keys, gaps and discontinuities",
		files: files{"m": "#EXTM3U\n#EXT-X-KEY:METHOD=AES-128,URI=\"k\"\n#EXTINF:1,\na\n#EXTINF:1,\nb\n#EXT-X-KEY:METHOD=SAMPLE-AES-CTR\n" +
			"#EXT-X-DISCONTINUITY\n#EXT-X-MAP:URI=\"i\"\n#EXTINF:1,\nc\n#EXT-X-KEY:METHOD=NONE\n#EXT-X-GAP\n#EXTINF:1,\nd\n#EXTINF:1,\ne\n#EXT-X-ENDLIST"},
		want: "m = sealed 0:a 0+1 sealed 1:b 1+1 [i] | 2:c 2+1 gap 3:d 3+1 4:e 4+1",
	},
	{
		name: "variables",
		files: files{
			"m":    "#EXTM3U\n#EXT-X-DEFINE:NAME=\"d\",VALUE=\"hi\"\n#EXT-X-DEFINE:QUERYPARAM=\"t\"\n#EXT-X-STREAM-INF:BANDWIDTH=1\n{$d}/v?t={$t}\n",
			"hi/v": "#EXTM3U\n#EXT-X-DEFINE:IMPORT=\"d\"\n#EXTINF:2,\n{$d}.ts\n#EXT-X-ENDLIST\n",
		},
		want: "hi/v = 0:hi/hi.ts 0+2",
	},
	{name: "an undefined variable", files: files{"m": "#EXTM3U\n#EXTINF:2,\n{$x}.ts"}, fault: "line 3: the variable x is not defined"},
	{name: "no duration", files: files{"m": "#EXTM3U\n#EXTINF:NaN,\na"}, fault: "line 2: EXTINF must give"},
	{name: "a list of songs", files: files{"m": "#EXTM3U\nsong.mp3"}, fault: "line 2: a segment has no EXTINF"},
	{name: "a bad range", files: files{"m": "#EXTM3U\n#EXT-X-BYTERANGE:-1@2"}, fault: "line 2: a byte range"},
	{name: "no URI", files: files{"m": "#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=1\n"}, fault: "line 2: no URI follows"},
	{name: "no manifest", files: files{"m": "<html>"}, fault: "neither an HLS playlist"},
}

func TestHLSLists(t *testing.T) { checkListings(t, hlsListings) }

func TestPlaylistsThatNameThemselvesArePastALimit(t *testing.T) {
	variant := func(uri string) string { return "#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=1\n" + uri }
	for _, f := range []files{
		{"m": variant("m")},
		{"m": variant("x/../m?again")},
		{"m": variant("n"), "n": variant("m")},
		{"m": "#EXTM3U\n#EXTINF:2,\nm"},
	} {
		if _, err := f.describe(t); !errors.Is(err, ErrLimit) {
			t.Errorf("%q: got %v", f, err)
		}
	}
}

const ladder = `#EXTM3U
#EXT-X-STREAM-INF:BANDWIDTH=900,AVERAGE-BANDWIDTH=700,CODECS="mp4a.40.2, avc1.4d401e",AUDIO="a",SUBTITLES="s",CLOSED-CAPTIONS=NONE
v.m3u8?token=1
#EXT-X-STREAM-INF:BANDWIDTH=950,RESOLUTION=640x360,AUDIO="nowhere"
v.m3u8?token=1
#EXT-X-STREAM-INF:BANDWIDTH=90,AUDIO="a"
en.m3u8
#EXT-X-I-FRAME-STREAM-INF:BANDWIDTH=5,URI="i.m3u8"
#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",URI="en.m3u8"
#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",DEFAULT=YES,URI="fr.m3u8"
#EXT-X-MEDIA:TYPE=SUBTITLES,GROUP-ID="s",URI="s.m3u8"
`

func TestVariantsAndGroups(t *testing.T) {
	p, err := files{"m": ladder, "v.m3u8": oneSegment}.open(t)
	if err != nil {
		t.Fatal(err)
	}
	v, again, sound := p.Renditions[0], p.Renditions[1], p.Renditions[2]
	if videos := p.Videos(); len(videos) != 1 || videos[0] != v || v.Name != "v.m3u8" || !v.Shares(again) {
		t.Errorf("the videos are %v", videos)
	}
	if c := v.Claims[0]; c.Bandwidth != 900 || c.Average != 700 || again.Height != 360 || p.IFramePlaylists != 1 {
		t.Errorf("got %+v and %+v", c, again)
	}
	if len(v.Groups) != 2 || len(v.Groups[0].Members) != 2 || again.Groups[0].Defined {
		t.Errorf("the groups are %v and %v", v.Groups, again.Groups)
	}
	if p.Sound(v).Name != "fr.m3u8" || sound.Kind != Audio || p.Sound(sound) != nil {
		t.Errorf("the sound is %v, and the audio variant %+v", p.Sound(v), sound)
	}
	if got, want := p.Files(t.Context()), []string{"m", "v.m3u8", "s.ts", "k", "en.m3u8", "fr.m3u8", "s.m3u8", "i.m3u8"}; !slices.Equal(got, want) {
		t.Errorf("the files are %q, want %q", got, want)
	}
}
