package mpegts

import (
	"bytes"

	"github.com/vbrtui/vbrtui/internal/media/video/demux"
)

type codec struct {
	kind   demux.Kind
	name   string
	syntax syntax // nil where each PES packet is taken to be one picture
}

var (
	mpeg2     = codec{demux.Video, "MPEG-2", mpeg2Unit}
	mpeg4     = codec{demux.Video, "MPEG-4", mpeg4Unit}
	h264      = codec{demux.Video, "H.264", h264Unit}
	hevc      = codec{demux.Video, "HEVC", hevcUnit}
	vc1       = codec{demux.Video, "VC-1", nil}
	dirac     = codec{demux.Video, "Dirac", nil}
	audio     = codec{kind: demux.Audio}
	subtitles = codec{kind: demux.Subtitles}
)

var streamTypes = map[byte]codec{
	0x01: {demux.Video, "MPEG-1", mpeg2Unit},
	0x02: mpeg2,
	0x10: mpeg4,
	0x1B: h264,
	0x20: {demux.Video, "H.264 MVC", nil},
	0x21: {demux.Video, "JPEG 2000", nil},
	0x24: hevc,
	0x33: {demux.Video, "VVC", nil},
	0x42: {demux.Video, "AVS", nil},
	0xD1: dirac,
	0xD2: {demux.Video, "AVS2", nil},
	0xD4: {demux.Video, "AVS3", nil},
	0xEA: vc1,

	0x03: audio, 0x04: audio, 0x0F: audio, 0x11: audio, 0x1C: audio, 0x81: audio, 0x87: audio,
	0x90: subtitles,
}

// What a private stream carries is told by a descriptor's tag, or by the name
// in a registration descriptor.
const registration = 0x05

var (
	descriptorTags = map[byte]codec{0x6A: audio, 0x7A: audio, 0x7B: audio, 0x56: subtitles, 0x59: subtitles}
	registered     = map[string]codec{
		"HEVC": hevc, "VC-1": vc1, "drac": dirac, "AV01": {demux.Video, "AV1", nil},
		"AC-3": audio, "EAC3": audio, "Opus": audio, "BSSD": audio,
	}
)

func codecOf(streamType byte, descriptors []byte) codec {
	if c, ok := streamTypes[streamType]; ok {
		return c
	}
	for b := descriptors; len(b) >= 2; {
		end := min(len(b), 2+int(b[1]))
		if c, ok := descriptorTags[b[0]]; ok {
			return c
		}
		if c, ok := registered[string(b[2:min(end, 6)])]; ok && b[0] == registration {
			return c
		}
		b = b[end:]
	}
	return codec{kind: demux.Data}
}

// guessCodec names the video in a PES packet by how it opens, which in a
// transport stream is with a delimiter or a header.
func guessCodec(pes []byte) codec {
	body := pes[min(len(pes), headerSize(pes)):]
	if bytes.HasPrefix(body, []byte{0, 0, 0}) {
		body = body[1:]
	}
	code, ok := bytes.CutPrefix(body, []byte{0, 0, 1})
	switch {
	case !ok || len(code) == 0:
	case code[0] == 0x09:
		return h264
	case code[0] == 0x46:
		return hevc
	case code[0] == 0xB0, code[0] == 0xB3 && bytes.HasPrefix(code[min(len(code), 4):], []byte{0, 0, 1, 0xB6}):
		return mpeg4 // B3 opens a group of pictures here, with a much shorter header
	case code[0] == 0xB3:
		return mpeg2
	}
	return codec{kind: demux.Video}
}
