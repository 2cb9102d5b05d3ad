package mp4

import (
	"os"
	"slices"
	"testing"

	"github.com/vbrtui/vbrtui/internal/testing/cliptest"
	"github.com/vbrtui/vbrtui/trace/unit"
)

var (
	read   = cliptest.Reader(Read)
	three  = video(stsz(30, 20, 10), oneChunk(3))
	sizes3 = []int{30, 20, 10}
	tags   = boxOf("udta", boxOf("meta", words(0), boxOf("ilst",
		boxOf(titleTag, boxOf("data", words(1, 0), []byte("A title"))), boxOf("covr", boxOf("data", words(13, 0))))))
)

var plainCases = []cliptest.Case{
	{Name: "index at the end", Data: plain(three), Sizes: sizes3, Times: []unit.Ticks{0, 40, 80}, Types: "III", Format: "MP4 (H.264)"},
	{Name: "index first", Data: indexFirst(), Sizes: []int{9, 8, 7, 6, 5}},
	{Name: "uniform size", Data: plain(video(boxOf("stsz", words(0, 7, 3)), oneChunk(3))), Sizes: []int{7, 7, 7}},
	{Name: "stz2 of 4 bits", Data: plain(video(boxOf("stz2", words(0, 4, 3), []byte{0x9F, 0x10}), oneChunk(3))), Sizes: []int{9, 15, 1}},
	{Name: "stz2 of 8 bits", Data: plain(video(boxOf("stz2", words(0, 8, 3), []byte{30, 20, 10}), oneChunk(3))), Sizes: sizes3},
	{Name: "stz2 of 16 bits", Data: plain(video(boxOf("stz2", words(0, 16, 3), []byte{0, 30, 0, 20, 0, 10}), oneChunk(3))), Sizes: sizes3},
	{
		Name: "co64 and a long mdat header",
		Data: slices.Concat(ftyp, words(1), []byte("mdat"), words(0, 76), cliptest.Payload(60),
			boxOf("moov", video(stsz(30, 20, 10), tableOf("stts", 2, 3, 40), tableOf("stsc", 3, 1, 3, 1), tableOf("co64", 2, 0, 32)))),
		Sizes: sizes3,
	},
	{
		Name: "negative display offsets and both lists of key frames",
		Data: plain(video(stsz(5, 4, 3, 2, 1), oneChunk(5), tableOf("stss", 1, 1), tableOf("stps", 1, 5),
			boxOf("ctts", words(1<<24, 4, 1, 0, 1, 80, 2, -40, 1, 0)))),
		Sizes: []int{5, 4, 3, 2, 1}, Types: "IPBBI", Times: []unit.Ticks{0, 40, 80, 120, 160},
	},
	{
		Name: "key frames in a sample group, beside another group",
		Data: plain(video(stsz(6, 5, 4, 3, 2, 1), oneChunk(6), tableOf("stss", 1, 1),
			sbgp("rap ", 2, 0, 1, 1, 1, 0, 1, 1), sbgp("roll", 6, 1))),
		Sizes: []int{6, 5, 4, 3, 2, 1}, Types: "IPIPIP",
	},
	{
		Name: "a sample group with a parameter",
		Data: plain(video(stsz(30, 20, 10), oneChunk(3), tableOf("stss", 1, 1),
			boxOf("sbgp", words(1<<24), []byte("rap "), words(9, 2, 1, 0, 1, 1)))),
		Sizes: sizes3, Types: "IIP",
	},
	{
		Name: "a sample group in each fragment",
		Data: slices.Concat(initSegment, slices.Repeat(segment(4*5, func(at int) []byte {
			return boxOf("traf", boxOf("tfhd", words(baseIsMoof, 2)), boxOf("trun", words(hasOffset, 2, at)),
				boxOf("trun", words(0, 2)), sbgp("rap ", 2, 0, 1, 0x10001))
		}), 2)),
		Sizes: slices.Repeat([]int{5}, 8), Types: "PPIPPPIP",
	},
	{
		Name:  "variable durations in a table that is too short",
		Data:  plain(video(stsz(5, 4, 3, 2), oneChunk(4), tableOf("stts", 2, 1, 20000, 0, 9, 1, 30), tableOf("stss", 1))),
		Sizes: []int{5, 4, 3, 2}, Times: []unit.Ticks{0, 20000, 20030, 20060}, Types: "IPPP",
	},
	{
		Name:  "edit list",
		Data:  plain(trak(1, "vide", boxOf("edts", tableOf("elst", 3, 9, -1, 1<<16, 40, 80, 1<<16)), stsz(30, 20, 10), oneChunk(3))),
		Sizes: sizes3, Warns: []string{"hides the first 2 frames"},
	},
	{Name: "cover before the tracks", Data: plain(tags, three), Stream: 2, Sizes: sizes3, Title: "A title"},
	{Name: "cover asked for", Data: plain(tags, three), Stream: 1, Err: "--stream 0 is cover art, not video"},
	{
		Name:  "chapter pictures first",
		Data:  plain(trak(5, "vide", nil, stsz(1, 2), oneChunk(2)), trak(1, "vide", boxOf("tref", boxOf("chap", words(5))), stsz(30, 20, 10), oneChunk(3))),
		Sizes: sizes3,
	},
	{
		Name:  "QuickTime",
		Data:  slices.Concat(boxOf("ftyp", []byte("qt  "), words(0)), mdat(100), boxOf("moov", three, boxOf("udta", boxOf(titleTag, words(2<<16), []byte("Hi")), words(0)))),
		Sizes: sizes3, Format: "MOV (H.264)", Title: "Hi",
	},
	{Name: "a camera's trailer", Data: append(plain(three), "serial number 12"...), Sizes: sizes3},
	{Name: "two movies", Data: append(plain(three), plain(three)...), Sizes: sizes3, Warns: []string{"a second movie"}},
	{Name: "cut in the media", Data: indexFirst()[:len(indexFirst())-6], Sizes: []int{9, 8, 7, 6}, Warns: []string{"cut off at byte"}},
	{Name: "cut in the tags", Data: plain(three, boxOf("udta", mdat(20)))[:len(plain(three))+12], Sizes: sizes3, Warns: []string{"cut off"}},
	{Name: "no index", Data: plain(three)[:80], Err: "no index (moov box)"},
	{Name: "a picture", Data: append(boxOf("ftyp", []byte("avif")), mdat(9)...), Err: "a still picture"},
	{Name: "audio only", Data: plain(trak(1, "soun", nil)), Err: "audio only"},
	{Name: "count larger than its box", Data: plain(video(boxOf("stsz", words(0, 0, 1<<30)), oneChunk(3))), Err: "box stsz at byte 292: it is too short for its 1073741824 entries"},
	{Name: "too many frames", Data: plain(video(boxOf("stsz", words(0, 1, 1<<30)), oneChunk(3))), Err: "more than the limit of 50000000"},
	{Name: "box larger than its parent", Data: plain(words(999), []byte("\x1b[2J")), Err: "box ?[2J at byte 132: it is larger than the moov"},
	{Name: "too few chunks", Data: plain(video(stsz(30, 20, 10), oneChunk(2))), Sizes: []int{30, 20}, Warns: []string{"sample 3 is in no chunk"}},
	{
		Name:  "the same bytes over and over",
		Data:  plain(video(boxOf("stsz", words(0, 200, 4)), oneChunk(1), tableOf("stco", 1, 0, 0, 0, 0))),
		Sizes: []int{200, 200}, Warns: []string{"add up to more than the file"},
	},
}

var fragmentedCases = []cliptest.Case{
	{
		Name:  "segments after their initialisation",
		Data:  slices.Concat(initSegment, boxOf("styp"), boxOf("sidx"), videoSegment(0, 9, 8), boxOf("styp"), videoSegment(500, 7, 6)),
		Sizes: []int{9, 8, 7, 6}, Times: []unit.Ticks{0, 40, 500, 540}, Types: "IPIP",
	},
	{
		Name:  "each segment with its own initialisation and clock",
		Data:  slices.Concat(initSegment, videoSegment(0, 9, 8, 7), initSegment, videoSegment(0, 6, 5, 4)),
		Sizes: []int{9, 8, 7, 6, 5, 4}, Times: []unit.Ticks{0, 40, 80, 120, 160, 200}, Warns: []string{"clock jumps at 1 place, first at frame 3"},
	},
	{
		Name: "several track fragments", Data: slices.Concat(initSegment, chainedSegment),
		Sizes: []int{5, 5, 7, 8}, Times: []unit.Ticks{0, 40, 80, 90}, Types: "IPPB",
	},
	{
		Name: "cut in the last track fragment's data", Data: slices.Concat(initSegment, chainedSegment[:len(chainedSegment)-1]),
		Sizes: []int{5, 5, 7}, Warns: []string{"using the 3 whole frames"},
	},
	{Name: "segment alone", Data: videoSegment(0, 9), Err: "put its initialisation segment first"},
	{Name: "initialisation alone", Data: initSegment, Err: "the video has no frames"},
	{
		Name: "a run longer than its box",
		Data: slices.Concat(initSegment, boxOf("moof", boxOf("traf", boxOf("tfhd", words(0, 2)), boxOf("trun", words(hasSizes, 1<<30))))),
		Err:  "too short for its 1073741824 entries",
	},
}

func TestPlain(t *testing.T)      { read.Run(t, plainCases) }
func TestFragmented(t *testing.T) { read.Run(t, fragmentedCases) }
func FuzzRead(f *testing.F)       { read.Fuzz(f, slices.Concat(plainCases, fragmentedCases)) }

func TestCutAnywhere(t *testing.T) {
	read.CutEverywhere(t, indexFirst())
	read.CutEverywhere(t, slices.Concat(initSegment, videoSegment(0, 9, 8), chainedSegment))
}

func TestPipeLeavesNoFile(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("TMPDIR", dir)
	t.Setenv("TMP", dir)
	read.Run(t, plainCases)
	if left, err := os.ReadDir(dir); err != nil || len(left) > 0 {
		t.Errorf("left behind: %v (%v)", left, err)
	}
}
