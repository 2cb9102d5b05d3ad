package segment

import (
	"bytes"
	"encoding/binary"
	"io"
	"reflect"
	"slices"
	"testing"

	"github.com/vbrtui/vbrtui/internal/testing/cliptest"
)

func section(data []byte) *io.SectionReader {
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
}

func boxOf(kind string, words ...uint32) []byte {
	b := append(binary.BigEndian.AppendUint32(nil, uint32(8+4*len(words))), kind...)
	for _, w := range words {
		b = binary.BigEndian.AppendUint32(b, w)
	}
	return b
}

// sidx indexes parts of the given lengths, each of 2 s.
func sidx(lengths ...uint32) []byte {
	words := []uint32{0, 1, 1000, 0, 0, uint32(len(lengths))}
	for _, length := range lengths {
		words = append(words, length, 2000, 0)
	}
	return boxOf("sidx", words...)
}

func TestIndexesThatPointToOthers(t *testing.T) {
	const toIndex = 1 << 31
	moov, fragment := boxOf("moov"), slices.Concat(boxOf("moof"), boxOf("mdat"))
	for name, c := range map[string]struct {
		file []byte
		want []Entry
	}{
		"a tree":  {slices.Concat(moov, sidx(toIndex|88, 16), sidx(16, 16), fragment, fragment, fragment), []Entry{{120, 16, 2}, {136, 16, 2}, {152, 16, 2}}},
		"a chain": {slices.Concat(moov, sidx(16, toIndex|44), fragment, sidx(16), fragment), []Entry{{64, 16, 2}, {124, 16, 2}}},
		"a tail":  {slices.Concat(moov, sidx(16), fragment, fragment), []Entry{{52, 16, 2}, {68, 16, 0}}},
		"none":    {slices.Concat(moov, fragment, fragment), []Entry{{8, 32, 0}}},
		"cut off": {slices.Concat(moov, sidx(16, toIndex|99), fragment), []Entry{{64, 16, 2}, {80, 99, 2}}},
	} {
		if got, err := ReadIndex(section(c.file), 0, 100); err != nil || !reflect.DeepEqual(got, Index{8, 0, c.want}) {
			t.Errorf("%s: got %v, %v; want %v", name, got, err, c.want)
		}
	}
	if _, err := ReadIndex(section(slices.Concat(moov, fragment)), 8, 100); err == nil {
		t.Error("an index that is declared and absent is no error")
	}
}

func FuzzSegment(f *testing.F) {
	s := cliptest.NewStudio(f)
	s.FFmpeg("-f lavfi -i testsrc2=s=32x32:r=10:d=1 -f lavfi -i sine=d=1:r=8000",
		"-preset ultrafast -movflags frag_keyframe+empty_moov+dash a.mp4 -preset ultrafast -c:v libx264 a.ts -vn a.aac -an -c:v libvpx -dash 1 a.webm")
	for _, name := range []string{"a.mp4", "a.ts", "a.aac", "a.webm"} {
		data := s.Read(name)
		f.Add(data, uint16(0))
		f.Add(data, uint16(max(bytes.Index(data, []byte("sidx"))-4, bytes.LastIndex(data, []byte("\x1C\x53\xBB\x6B")), 0)))
	}
	f.Fuzz(func(t *testing.T, data []byte, split uint16) {
		at := min(int(split), len(data))
		if index, err := ReadIndex(section(data), int64(at), 100); err == nil {
			if len(index.Entries) == 0 || slices.ContainsFunc(index.Entries, func(e Entry) bool { return e.Offset < 0 || e.Length < 0 }) {
				t.Fatalf("%+v", index)
			}
		}
		reader, _ := NewReader(t.Context(), section(data[:at]))
		for depth := range Everything + 1 {
			c, err := reader.Read(t.Context(), section(data[at:]), int64(at), depth)
			if err == nil && depth == Everything && len(c.Samples) == 0 {
				t.Fatalf("no samples in %+v", c)
			}
		}
	})
}
