package mp4

import (
	"encoding/binary"
	"slices"

	"github.com/vbrtui/vbrtui/internal/testing/cliptest"
)

func words(values ...int) []byte {
	var b []byte
	for _, v := range values {
		b = binary.BigEndian.AppendUint32(b, uint32(v))
	}
	return b
}

func boxOf(kind string, parts ...[]byte) []byte {
	body := slices.Concat(parts...)
	return slices.Concat(words(8+len(body)), []byte(kind), body)
}

// tableOf returns a box of rows that are width words each.
func tableOf(kind string, width int, values ...int) []byte {
	return boxOf(kind, words(0, len(values)/width), words(values...))
}

// sbgp returns a sample group's runs, each a count and then 0 for samples not in it.
func sbgp(group string, runs ...int) []byte {
	return boxOf("sbgp", words(0), []byte(group), words(len(runs)/2), words(runs...))
}

func stsz(sizes ...int) []byte { return boxOf("stsz", words(0, 0, len(sizes)), words(sizes...)) }
func mdat(size int) []byte     { return boxOf("mdat", cliptest.Payload(size)) }

// trak returns a 64x48 track with a timescale of 1000. Any extra box goes
// beside its header.
func trak(id int, handler string, extra []byte, tables ...[]byte) []byte {
	entry := boxOf("avc1", make([]byte, 24), words(64<<16|48))
	return boxOf("trak", boxOf("tkhd", words(0, 0, 0, id)), extra, boxOf("mdia",
		boxOf("mdhd", words(1<<24, 0, 0, 0, 0, 1000)),
		boxOf("hdlr", words(0, 0), []byte(handler)),
		boxOf("minf", boxOf("stbl", boxOf("stsd", words(0, 1), entry), slices.Concat(tables...)))))
}

var ftyp = boxOf("ftyp", []byte("isom"), words(0))

// dataStart is the offset of the media in a file from plain.
const dataStart = 24

// plain returns a file with 100 bytes of media and then its index.
func plain(index ...[]byte) []byte { return slices.Concat(ftyp, mdat(100), boxOf("moov", index...)) }

// oneChunk returns the tables for n samples in a row, 40 ticks apart.
func oneChunk(n int) []byte {
	return slices.Concat(tableOf("stts", 2, n, 40), tableOf("stsc", 3, 1, n, 1), tableOf("stco", 1, dataStart))
}

func video(tables ...[]byte) []byte { return trak(1, "vide", nil, tables...) }

// indexFirst returns a file whose three chunks follow its index, with gaps.
func indexFirst() []byte {
	moov := func(at int) []byte {
		return boxOf("moov", video(stsz(9, 8, 7, 6, 5), tableOf("stts", 2, 5, 40),
			tableOf("stsc", 3, 1, 2, 1, 3, 1, 1), tableOf("stco", 1, at, at+20, at+40)))
	}
	return slices.Concat(ftyp, moov(len(ftyp)+len(moov(0))+8), mdat(45))
}

const notKey = 0x01010000

// initSegment declares audio as track 1 and video as track 2. By default video
// samples are 5 bytes, last 40 ticks and are not key frames.
var initSegment = slices.Concat(ftyp, boxOf("moov", trak(1, "soun", nil), trak(2, "vide", nil), boxOf("mvex",
	boxOf("trex", words(0, 1, 1, 20, 3, 0)), boxOf("trex", words(0, 2, 1, 40, 5, notKey)))))

// segment returns a fragment and its media. trafs is told where, from the start
// of the fragment, the media begins.
func segment(media int, trafs func(at int) []byte) []byte {
	return slices.Concat(boxOf("moof", trafs(len(trafs(0))+16)), mdat(media))
}

// videoSegment returns samples that start with a key frame at a given time.
func videoSegment(time int, sizes ...int) []byte {
	total := 0
	for _, size := range sizes {
		total += size
	}
	return segment(total, func(at int) []byte {
		return boxOf("traf", boxOf("tfhd", words(baseIsMoof, 2)), boxOf("tfdt", words(1<<24, 1, time)),
			boxOf("trun", words(hasOffset|hasFirstFlags|hasSizes, len(sizes), at, 0), words(sizes...)))
	})
}

// chainedSegment has three track fragments, of which only the first says where
// its data is, and two runs in the last.
var chainedSegment = segment(2*5+4*3+7+8, func(at int) []byte {
	return slices.Concat(
		boxOf("traf", boxOf("tfhd", words(0, 2)), boxOf("trun", words(hasOffset|hasFirstFlags, 2, at, 0))),
		boxOf("traf", boxOf("tfhd", words(0, 1)), boxOf("trun", words(0, 4))),
		boxOf("traf", boxOf("tfhd", words(hasDescription|hasDefaultDuration|hasDefaultSize, 2, 1, 10, 7)),
			boxOf("trun", words(1<<24|hasDelays, 1, 50)),
			boxOf("trun", words(1<<24|perSample, 1, 10, 8, notKey, -5))))
})
