package video

import (
	"math/rand/v2"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
)

func TestTextIsNotRecognised(t *testing.T) {
	texts := []string{
		"", "7", "1200\r\n300\r\n", "GOP,size\n1,200\n", "the free frames\n12\n", "Sizemdat\n12\n", "1 2 ftyp\n",
		strings.Repeat("G"+strings.Repeat("0", 186)+"\n", 30),
		"# 一丁目の映像 é 😀\n" + strings.Repeat("1200\t0.04\n", 500),
		"\x1b[1msize\x1b[0m\n12\n\x1a", strings.Repeat("1200\n", 300) + "\x00\n300\n",
	}
	for _, enc := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252, japanese.ShiftJIS,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		for _, text := range texts {
			b, err := encoding.ReplaceUnsupported(enc.NewEncoder()).Bytes([]byte(text))
			if err != nil {
				t.Fatal(err)
			}
			if Recognise(b) {
				t.Errorf("%v: %.30q is taken for video", enc, text)
			}
		}
	}
	if Recognise(append([]byte("1200\n300\n"), make([]byte, 4000)...)) {
		t.Error("a log that ends in zeros is taken for video")
	}
}

func TestBinaryIsRecognised(t *testing.T) {
	random := rand.NewChaCha8([32]byte{})
	for range 200 {
		head := make([]byte, 4<<10)
		_, _ = random.Read(head)
		if !Recognise(head) {
			t.Fatalf("%.20q is taken for text", head)
		}
	}
	if !Recognise([]byte("YUV4MPEG2 W2 H2 F25:1\nFRAME\nAAAAAA")) {
		t.Error("Y4M is taken for text")
	}
}

func FuzzRecognise(f *testing.F) {
	f.Add("GOP size\n")
	f.Add("\x00\x00\x00\x08ftyp")
	f.Fuzz(func(t *testing.T, s string) {
		Recognise([]byte(s))
		text := strings.Map(func(r rune) rune { return max(r, ' ') }, s)
		if Recognise([]byte(text)) && !strings.HasPrefix(text, "YUV4MPEG2") {
			t.Errorf("%q is taken for video", text)
		}
	})
}
