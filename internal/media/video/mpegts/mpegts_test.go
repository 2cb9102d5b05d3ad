package mpegts

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/vbrtui/vbrtui/internal/testing/cliptest"
	"github.com/vbrtui/vbrtui/trace/unit"
)

var (
	read    = cliptest.Reader(Read)
	gop     = [][]byte{avc('I', 500), avc('P', 200), avc('B', 50), avc('P', 400)}
	sizes   = []int{500, 200, 50, 400}
	even    = []unit.Ticks{0, 3600, 7200, 10800}
	packets = program(0x1B).pictures(9000, gop...).packets // 3 of tables, then 3, 2, 1 and 3
	clip    = slices.Concat(packets...)
)

// altered returns clip with some bits set in one byte of the packets from..to.
func altered(from, to, at int, set byte) []byte {
	b := slices.Clone(clip)
	for i := from; i <= to; i++ {
		b[i*packetSize+at] |= set
	}
	return b
}

func spliced() []byte {
	m := program(0x1B).pictures(0, gop[:2]...).pictures(90000, gop[2:]...)
	m.packets[8][5] = discontinuity
	return m.bytes()
}

var cases = []cliptest.Case{
	{Name: "H.264", Data: clip, Sizes: sizes, Times: even, Types: "IPBP", Format: "MPEG-TS (H.264)"},
	{Name: "192-byte packets", Data: spaced(packets, 4, 0), Sizes: sizes, Format: "M2TS (H.264)"},
	{Name: "204-byte packets", Data: spaced(packets, 0, 16), Sizes: sizes},
	{Name: "starts inside a packet", Data: slices.Concat(bytes.Repeat([]byte{syncByte}, 99), clip), Sizes: sizes},
	{Name: "tables after the first frames", Data: new(muxer).pictures(0, gop[:2]...).tables(0x1B).pictures(7200, gop[2:]...).bytes(), Sizes: sizes},
	{Name: "no tables", Data: slices.Concat(packets[3:]...), Sizes: sizes, Format: "MPEG-TS (H.264)"},
	{Name: "a damaged table", Data: altered(2, 2, packetSize-9, 0x04), Sizes: sizes, Format: "MPEG-TS (H.264)"},
	{
		Name: "junk between packets", Data: slices.Concat(clip[:5*packetSize], bytes.Repeat([]byte("xxG"), 2000), clip[5*packetSize:]),
		Sizes: sizes, Warns: []string{"sync is lost at 1 place, first at byte 940"},
	},
	{
		Name: "bytes dropped from a packet", Data: slices.Concat(clip[:5*packetSize-50], clip[5*packetSize:]),
		Sizes: sizes, Warns: []string{"sync is lost at 1 place"},
	},
	{
		Name: "a packet lost", Data: slices.Concat(clip[:4*packetSize], clip[5*packetSize:]),
		Sizes: []int{500 - 184, 200, 50, 400}, Warns: []string{"packets are missing at 1 place"},
	},
	{Name: "a packet sent twice", Data: slices.Concat(clip[:4*packetSize], clip[3*packetSize:]), Sizes: sizes},
	{
		Name: "several pictures in a PES packet", Data: program(0x1B).pes(videoPID, 0, gop[:3]...).pes(videoPID, 10800, gop[3]).bytes(),
		Sizes: sizes, Times: even, Types: "IPBP", Warns: []string{"no usable time is given for 2 frames"},
	},
	{
		Name:  "a picture in several PES packets",
		Data:  program(0x1B).pes(videoPID, 0, gop[0][:99]).pes(videoPID, noStamp, gop[0][99:]).pictures(3600, gop[1:]...).bytes(),
		Sizes: sizes, Times: even,
	},
	{Name: "H.264 with no delimiters", Data: program(0x1B).pictures(0, gop[0][6:], gop[1][6:]).bytes(), Sizes: []int{494, 194}, Types: "IP"},
	{
		Name: "HEVC with several slices and layers",
		Data: program(0x24).pictures(0,
			slices.Concat(coded(9, 35<<1, 1), coded(30, 19<<1, 1, 0x80), coded(11, 19<<1, 1, 0x20), coded(10, 1<<1, 9, 0x80)),
			slices.Concat(coded(20, 1<<1, 1, 0x80), coded(9, 40<<1, 1))).bytes(),
		Sizes: []int{60, 29}, Types: "IP",
	},
	{
		Name: "MPEG-2 with field pictures",
		Data: program(0x02).pictures(0, slices.Concat(coded(12, 0xB3), field(1, 1), field(2, 2)), field(2, 3),
			slices.Concat(field(3, 2), field(3, 1), coded(4, 0xB7))).bytes(),
		Sizes: []int{72, 30, 64}, Types: "IPB",
	},
	{
		Name:  "a codec of which nothing is known",
		Data:  program(0x06).pes(videoPID, 0, cliptest.Payload(300)).pes(videoPID, noStamp, cliptest.Payload(20)).pes(videoPID, 3600, cliptest.Payload(9)).bytes(),
		Sizes: []int{320, 9}, Format: "MPEG-TS",
	},
	{
		Name:  "the codec changes",
		Data:  program(0x1B).pictures(0, gop[:2]...).tables(0x02).pictures(7200, field(1, 3), field(2, 3)).bytes(),
		Sizes: []int{500, 200, 30, 30}, Times: even,
	},
	{Name: "the clock wraps", Data: program(0x1B).pictures(clockWrap-5000, gop...).bytes(), Sizes: sizes, Times: even},
	{Name: "a short jump that is flagged", Data: spliced(), Sizes: sizes, Times: even, Warns: []string{"clock jumps at 1 place, first at frame 2"}},
	{
		Name:  "several programs",
		Data:  program(0x1B, 0x0F, 0x1B).pes(videoPID+2, 0, gop[1]).pes(videoPID+2, 1, gop[2]).pictures(0, gop...).bytes(),
		Sizes: sizes, Warns: []string{"using video stream 0, H.264; --stream N reads another (stream 2, H.264)"},
	},
	{
		Name: "the last program", Stream: 3, Sizes: []int{200, 50},
		Data: program(0x1B, 0x0F, 0x1B).pictures(0, gop...).pes(videoPID+2, 0, gop[1]).pes(videoPID+2, 1, gop[2]).bytes(),
	},
	{Name: "a guide before the tables", Data: new(muxer).section(eitPID, 0x4E, 1, nil).tables(0x1B).pictures(0, gop...).bytes(), Stream: 2, Sizes: sizes},
	{Name: "cut inside a packet", Data: clip[:len(clip)-9], Sizes: sizes[:3], Warns: []string{"cut off at byte"}},
	{Name: "cut between packets", Data: clip[:len(clip)-packetSize], Sizes: []int{500, 200, 50, 354}, Warns: []string{"may be cut off"}},
	{
		Name: "filler that fills the last packet", Sizes: []int{500, 170},
		Data: program(0x1B).pictures(0, gop[0], slices.Concat(gop[2], coded(4, 0x0C), bytes.Repeat([]byte{0xFF}, 115), []byte{0x80})).bytes(),
	},
	{Name: "cut short of a stated length", Data: altered(9, 9, 8, 2)[:len(clip)-packetSize], Sizes: sizes[:3], Warns: []string{"is cut off"}},
	{Name: "scrambled", Data: altered(3, 11, 3, 0x80), Err: "is scrambled"},
	{Name: "audio only", Data: program(0x0F).bytes(), Err: "audio only"},
}

func TestRead(t *testing.T) { read.Run(t, cases) }
func FuzzRead(f *testing.F) { read.Fuzz(f, cases) }

func TestCutAnywhere(t *testing.T) {
	// Each picture fits one packet, so that a cut between packets leaves none in doubt.
	read.CutEverywhere(t, program(0x1B).pictures(0, avc('I', 90), avc('P', 50), avc('P', 60)).bytes())
}

func TestCRCGivesTheCatalogueCheckValue(t *testing.T) {
	if got := crc([]byte("123456789")); got != 0x0376E6E7 {
		t.Errorf("crc = %08X", got)
	}
}

func TestPicturesDoNotDependOnHowTheyArePacked(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	// The second picture starts at each offset in a transport packet.
	const batch = 2000
	for first := batch; first < batch+packetSize; first++ {
		want := []int{first, 24 + random.IntN(200), 24, 24 + random.IntN(batch)}
		var stream []byte
		for _, size := range want {
			stream = append(stream, avc('P', size)...)
		}
		m := program(0x1B)
		pesSize := []int{16, 24 + random.IntN(600)}[first%2]
		for part := range slices.Chunk(stream, pesSize) {
			m.pes(videoPID, noStamp, part)
		}
		got, err := read.Frames(t, m.bytes(), -1)
		if err != nil || !slices.Equal(cliptest.Bytes(got.Sizes), want) {
			t.Fatalf("%v in PES packets of %d: got %v, %v", want, pesSize, got, err)
		}
	}
}
