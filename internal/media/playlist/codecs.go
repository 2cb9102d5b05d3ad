package playlist

import (
	"slices"
	"strings"
)

// codecKinds has the first part of the codec names in use (RFC 6381).
var codecKinds = map[Kind][]string{
	Video:     strings.Fields("avc1 avc2 avc3 avc4 hvc1 hev1 dvh1 dvhe dva1 dvav dav1 av01 vp08 vp09 vp8 vp9 mp4v vvc1 vvi1 mjpg"),
	Audio:     strings.Fields("mp4a ac-3 ec-3 ac-4 opus vorbis flac alac mp3 mha1 mhm1 mhm2 dtsc dtse dtsh dtsl dtsx apac iamf"),
	Subtitles: strings.Fields("wvtt stpp tx3g"),
}

// kindOfCodecs returns what a list of codecs is chiefly. One that is not known may be video.
func kindOfCodecs(codecs string) Kind {
	chief := Images
	for codec := range strings.SplitSeq(strings.ToLower(codecs), ",") {
		name, _, _ := strings.Cut(strings.TrimSpace(codec), ".")
		kind := Unknown
		for k, names := range codecKinds {
			if slices.Contains(names, name) {
				kind = k
			}
		}
		if kind == Video {
			return Video
		}
		chief = min(chief, kind)
	}
	return chief
}
