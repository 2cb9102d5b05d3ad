package elementary

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/vbrtui/vbrtui/internal/media/video/demux"
	"github.com/vbrtui/vbrtui/internal/testing/cliptest"
)

var (
	read  = cliptest.Reader(Read)
	cases = []cliptest.Case{{
		Name: "fields", Data: cliptest.FieldPictures(3), Sizes: []int{432, 16, 16},
		Types: "IPP", Format: "elementary stream (H.264)",
	}}
)

func TestRead(t *testing.T) { read.Run(t, cases) }
func FuzzRead(f *testing.F) { read.Fuzz(f, cases) }

func TestAStartCodeIsFoundWhereverItLies(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 50000 {
		zeros, b := random.IntN(4), cliptest.Payload([]int{184, 1 + random.IntN(200)}[random.IntN(2)])
		for range random.IntN(4) {
			copy(b[random.IntN(len(b)):], [][]byte{{0, 0, 1}, {0, 1}, {1}, {0, 0, 3}, {0}, {0, 0x81}}[random.IntN(6)])
		}
		want := len(b)
		if at := bytes.Index(slices.Concat(make([]byte, zeros), b), []byte{0, 0, 1}); at >= 0 {
			want = at + 2 - zeros
		}
		if got := endOfStartCode(b, zeros); got != want {
			t.Fatalf("%d, want %d, in %x after %d zeros", got, want, b, zeros)
		}
		s := Splitter{stream: &demux.Stream{}, zeros: zeros}
		if len(b) == 184 && s.Skip((*[184]byte)(b)) && (want < len(b) || zerosAtEnd(b, zeros) > 0) {
			t.Fatalf("%x is skipped after %d zeros", b, zeros)
		}
	}
}

// FuzzSound holds that no byte of sound is lost or counted twice.
func FuzzSound(f *testing.F) {
	adts := slices.Concat([]byte{0xFF, 0xF1, 0x50, 0x40, 0x02, 0x1F, 0xFC}, cliptest.Payload(9))
	f.Add(slices.Repeat(adts, 5), uint8(23), false)
	f.Add([]byte{0x7F, 0xF0, 3, 0, 9, 0xFC, 1, 2}, uint8(99), true)
	f.Add([]byte("\x0B\x77\x00\x00\x41\x40\x00\xFF\xFD\x14\xC4\x00\x00\x00\x56\xE0\x04...."), uint8(6), false)
	f.Fuzz(func(t *testing.T, data []byte, pes uint8, opus bool) {
		src := cliptest.File(nil)
		src.List = true
		file := demux.NewFile("test", src)
		stream, _ := file.Declare(demux.Audio, "")
		stream.Tick = demux.Tick{Num: 1, Den: 90000}
		s := NewSound(stream, opus)
		for part := range slices.Chunk(data, 1+int(pes)) {
			if s.Begin(Stamp{}) != nil || s.Write(part) != nil {
				t.Fatal("refused")
			}
		}
		if err := s.Flush(true); err != nil {
			t.Fatal(err)
		}
		total := 0
		for _, sample := range file.Tracks().Tracks[0].Samples {
			total += int(sample.Size)
		}
		if !opus && total != len(data) {
			t.Errorf("%d bytes of %d", total, len(data))
		}
	})
}
