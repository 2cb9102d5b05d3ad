package demux

import (
	"strings"

	"github.com/vbrtui/vbrtui/internal/media/codec"
)

// codecs gives each common codec's usual name, and what MP4, Matroska and
// ffprobe call it.
var codecs = map[string][]string{
	"H.264":       {"avc1", "avc2", "avc3", "avc4", "dva1", "dvav", "V_MPEG4/ISO/AVC", "H264", "h264"},
	"HEVC":        {"hvc1", "hev1", "dvh1", "dvhe", "V_MPEGH/ISO/HEVC", "hevc"},
	"VVC":         {"vvc1", "vvi1", "V_MPEGI/ISO/VVC", "vvc"},
	"AV1":         {"av01", "V_AV1", "av1"},
	"VP8":         {"vp08", "V_VP8", "vp8"},
	"VP9":         {"vp09", "V_VP9", "vp9"},
	"MPEG-1":      {"m1v ", "m1v1", "V_MPEG1", "mpeg1video"},
	"MPEG-2":      {"m2v1", "mp2v", "V_MPEG2", "mpeg2video"},
	"MPEG-4":      {"mp4v", "V_MPEG4/ISO/ASP", "V_MPEG4/ISO/SP", "V_MPEG4/ISO/AP", "FMP4", "XVID", "DX50", "mpeg4"},
	"Motion JPEG": {"jpeg", "mjpa", "mjpb", "V_MJPEG", "mjpeg"},
	"ProRes":      {"apch", "apcn", "apcs", "apco", "ap4h", "ap4x", "V_PRORES", "prores"},
	"Theora":      {"V_THEORA", "theora"},
}

// CodecName returns the usual name of the codec that a file calls id, or else
// id itself, cut short and kept to printable ASCII.
func CodecName(id string) string {
	for name, ids := range codecs {
		for _, known := range ids {
			if id == known {
				return name
			}
		}
	}
	return strings.TrimSpace(Printable(id[:min(len(id), 32)]))
}

// CodecKind returns the kind of the codec with the given usual name, or 0 for
// one whose headers are not read.
func CodecKind(name string) codec.Kind {
	return map[string]codec.Kind{"H.264": codec.H264, "HEVC": codec.HEVC}[name]
}

// Printable returns s with a question mark for all but printable ASCII.
func Printable(s string) string {
	return strings.Map(func(r rune) rune {
		if r < ' ' || r > '~' {
			return '?'
		}
		return r
	}, s)
}
