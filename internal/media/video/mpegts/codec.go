package mpegts

import (
	"bytes"

	"github.com/vbrtui/vbrtui/internal/media/video/demux"
	"github.com/vbrtui/vbrtui/internal/media/video/elementary"
)

type codec struct {
	kind   demux.Kind
	name   string
	syntax elementary.Syntax
	opus   bool
}

func video(name string, syntax elementary.Syntax) codec {
	return codec{kind: demux.Video, name: name, syntax: syntax}
}

// byPackets is the syntax of a codec whose pictures are taken to be its PES packets.
var byPackets elementary.Syntax

var (
	mpeg2     = video("MPEG-2", elementary.MPEG2)
	mpeg4     = video("MPEG-4", elementary.MPEG4)
	h264      = video("H.264", elementary.H264)
	hevc      = video("HEVC", elementary.HEVC)
	vc1       = video("VC-1", byPackets)
	dirac     = video("Dirac", byPackets)
	audio     = codec{kind: demux.Audio}
	opus      = codec{kind: demux.Audio, opus: true}
	subtitles = codec{kind: demux.Subtitles}
)

var streamTypes = map[byte]codec{
	0x01: video("MPEG-1", elementary.MPEG2),
	0x02: mpeg2,
	0x10: mpeg4,
	0x1B: h264,
	0x20: video("H.264 MVC", byPackets),
	0x21: video("JPEG 2000", byPackets),
	0x24: hevc,
	0x33: video("VVC", byPackets),
	0x42: video("AVS", byPackets),
	0xD1: dirac,
	0xD2: video("AVS2", byPackets),
	0xD4: video("AVS3", byPackets),
	0xEA: vc1,

	0x03: audio, 0x04: audio, 0x0F: audio, 0x11: audio, 0x1C: audio, 0x81: audio, 0x87: audio,
	0x90: subtitles,
}

// bluRaySound lists the stream types that are sound in a program registered as
// HDMV. Elsewhere they may mean anything.
var bluRaySound = []byte{0x80, 0x82, 0x83, 0x84, 0x85, 0x86, 0xA1, 0xA2}

// What a private stream carries is told by a descriptor's tag, or by the name
// in a registration descriptor.
const registration = 0x05

var (
	descriptorTags = map[byte]codec{0x6A: audio, 0x7A: audio, 0x7B: audio, 0x56: subtitles, 0x59: subtitles}
	registered     = map[string]codec{
		"HEVC": hevc, "VC-1": vc1, "drac": dirac, "AV01": video("AV1", byPackets),
		"AC-3": audio, "EAC3": audio, "Opus": opus, "BSSD": audio,
		"DTS1": audio, "DTS2": audio, "DTS3": audio,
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
	if !isVideoPES(pes) {
		return audio
	}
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
