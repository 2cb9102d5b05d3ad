package matroska

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"slices"
	"testing"

	"github.com/vbrtui/vbrtui/internal/testing/cliptest"
	"github.com/vbrtui/vbrtui/trace/unit"
)

func idBytes(id uint32) []byte { return bytes.TrimLeft(binary.BigEndian.AppendUint32(nil, id), "\x00") }

func el(id uint32, parts ...[]byte) []byte {
	body := slices.Concat(parts...)
	return slices.Concat(idBytes(id), binary.BigEndian.AppendUint32(nil, 1<<28|uint32(len(body))), body)
}

// live returns an element of unknown size.
func live(id uint32, parts ...[]byte) []byte {
	return slices.Concat(idBytes(id), []byte{0xFF}, slices.Concat(parts...))
}

func num(id uint32, n uint64) []byte { return el(id, binary.BigEndian.AppendUint64(nil, n)) }

func entry(number, kind uint64, more ...[]byte) []byte {
	return el(idTrackEntry, num(idTrackNumber, number), num(idTrackType, kind), el(idCodecID, []byte("V_VP9\x00")), slices.Concat(more...))
}

func blockBody(track byte, time int16, flags byte, rest ...[]byte) []byte {
	return slices.Concat([]byte{0x80 | track, byte(time >> 8), byte(time), flags}, slices.Concat(rest...))
}

func frame(track byte, time int16, flags byte, size int) []byte {
	return el(idSimpleBlock, blockBody(track, time, flags, cliptest.Payload(size)))
}

func laced(flags byte, lace []byte, size int) []byte {
	return el(idSimpleBlock, blockBody(1, 0, keyFrame|flags, lace, cliptest.Payload(size)))
}

func cluster(time uint64, blocks ...[]byte) []byte {
	return el(idCluster, num(idTimestamp, time), slices.Concat(blocks...))
}

func file(parts ...[]byte) []byte { return append(slices.Clone(webm), el(idSegment, parts...)...) }

// encoded returns a list of one video track whose frames are compressed.
func encoded(scope uint64, compression ...[]byte) []byte {
	return el(idTracks, entry(1, 1, el(idEncodings, el(idEncoding, num(idEncodingScope, scope), el(idCompression, compression...)))))
}

func deflated(time int16, size int) []byte {
	var b bytes.Buffer
	w := zlib.NewWriter(&b)
	_, _ = w.Write(cliptest.Payload(size))
	_ = w.Close()
	return el(idSimpleBlock, blockBody(1, time, 0, b.Bytes()))
}

var (
	read   = cliptest.Reader(Read)
	webm   = el(idEBML, el(idDocType, []byte("webm")))
	tracks = el(idTracks, entry(2, 2), entry(1, 1, num(idDefaultDuration, 40e6)))
	first  = cluster(1000, frame(1, 0, keyFrame, 30), frame(2, 0, keyFrame, 99), frame(1, 80, 0, 20), frame(1, 40, 0, 10))
	second = cluster(1130, frame(1, -10, keyFrame, 31), frame(1, 30, 0, 21))
	clip   = file(tracks, first, second)
	sizes  = []int{30, 20, 10, 31, 21}
	strip  = slices.Concat(num(idCompAlgo, algoHeaderStripping), el(idCompSettings, []byte{0, 0, 1}))

	liveClip = slices.Concat(webm, live(idSegment, tracks,
		live(idCluster, num(idTimestamp, 0), frame(1, 0, keyFrame, 9), frame(1, 40, 0, 8)),
		live(idCluster, num(idTimestamp, 80), el(0xEC, make([]byte, 9)), frame(1, 0, 0, 7))))
	groups = file(tracks, cluster(0,
		el(idBlockGroup, el(idBlock, blockBody(1, 0, 0, cliptest.Payload(9))), el(0x75A1, cliptest.Payload(50))),
		el(idBlockGroup, el(idBlock, blockBody(1, 40, 0, cliptest.Payload(8))), num(idReferenceBlock, 1))))
)

var cases = []cliptest.Case{
	{Name: "reordered", Data: clip, Sizes: sizes, Times: []unit.Ticks{0, 40, 80, 120, 160}, Types: "IPBIP", Format: "WebM (VP9)"},
	{Name: "unknown sizes", Data: liveClip, Sizes: []int{9, 8, 7}, Times: []unit.Ticks{0, 40, 80}},
	{Name: "block groups", Data: groups, Sizes: []int{9, 8}, Types: "IP"},
	{
		Name: "Xiph lacing", Data: file(tracks, cluster(0, laced(xiphLacing, []byte{2, 255, 45, 255, 0}, 300+255+7))),
		Sizes: []int{300, 255, 7}, Times: []unit.Ticks{0, 40, 80}, Types: "IPP",
	},
	{Name: "EBML lacing", Data: file(tracks, cluster(0, laced(ebmlLacing, []byte{3, 0x41, 0x2C, 0x5F, 0x37, 0xC1}, 300+100+102+7))), Sizes: []int{300, 100, 102, 7}},
	{Name: "even lacing", Data: file(tracks, cluster(0, laced(evenLacing, []byte{2}, 27))), Sizes: []int{9, 9, 9}},
	{Name: "header stripping", Data: file(encoded(1, strip), second), Sizes: []int{34, 24}},
	{Name: "stripping of the codec's data alone", Data: file(encoded(2, strip), second), Sizes: []int{31, 21}},
	{Name: "zlib", Data: file(encoded(1), cluster(0, deflated(0, 5000), deflated(40, 70))), Sizes: []int{5000, 70}},
	{
		Name:  "title and a scale that does not divide a second",
		Data:  file(el(idInfo, num(idTimestampScale, 3e6), el(idTitle, []byte("A title"))), tracks, second),
		Sizes: []int{31, 21}, Times: []unit.Ticks{0, 120}, Title: "A title",
	},
	{
		Name: "two files joined", Data: slices.Concat(clip, clip), Sizes: slices.Concat(sizes, sizes),
		Times: []unit.Ticks{0, 40, 80, 120, 160, 200, 240, 280, 320, 360}, Warns: []string{"clock jumps at 1 place"},
	},
	{
		Name: "damage between clusters", Data: file(tracks, first, make([]byte, 70000), second), Sizes: sizes,
		Warns: []string{"no element starts here"},
	},
	{
		Name: "a lace larger than its block", Data: file(tracks, cluster(0, laced(xiphLacing, []byte{1, 200}, 9)), second),
		Sizes: []int{31, 21}, Warns: []string{"do not fit"},
	},
	{Name: "a cluster's ID with no size", Data: file(tracks, first, idBytes(idCluster), []byte{0}, second), Sizes: sizes, Warns: []string{"damaged at byte"}},
	{Name: "padding after the segment", Data: slices.Concat(clip, make([]byte, 100)), Sizes: sizes},
	{Name: "cut in a block", Data: clip[:len(clip)-1], Sizes: sizes[:4], Warns: []string{"cut off"}},
	{Name: "cut between clusters", Data: clip[:len(clip)-len(second)], Sizes: sizes[:3], Warns: []string{"cut off"}},
	{Name: "cut in the header", Data: clip[:40], Err: "cut off at byte 40"},
	{Name: "no tracks", Data: file(first), Err: "list of tracks is missing"},
	{
		Name: "tracks and scale moved to the end", Data: file(first, second, tracks, el(idInfo, num(idTimestampScale, 3e6))),
		Sizes: sizes, Times: []unit.Ticks{0, 120, 240, 360, 480},
	},
	{Name: "audio only", Data: file(el(idTracks, entry(1, 2)), first), Err: "audio only"},
	{Name: "stream by number", Data: file(el(idTracks, entry(1, 1), entry(2, 1)), first), Stream: 2, Sizes: []int{99}},
	{Name: "a time too large", Data: file(tracks, cluster(1<<63, frame(1, 0, 0, 1))), Err: "too large to count"},
}

func TestRead(t *testing.T) { read.Run(t, cases) }
func FuzzRead(f *testing.F) { read.Fuzz(f, cases) }

func TestCutAnywhere(t *testing.T) {
	for _, data := range [][]byte{clip, liveClip, groups} {
		read.CutEverywhere(t, data)
	}
}
