package text

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func allLines(tb testing.TB, r io.Reader) ([]string, error) {
	lines, err := Open(tb.Context(), r, nil)
	if err != nil {
		return nil, err
	}
	var all []string
	for lines.Next() {
		if all = append(all, string(lines.Bytes())); lines.Number() != len(all) {
			tb.Fatalf("line %d is numbered %d", len(all), lines.Number())
		}
	}
	return all, lines.Err()
}

func TestEncodingsAndEndings(t *testing.T) {
	want := slices.Repeat([]string{"# café", "", "12,609"}, 500)
	for name, e := range map[string]encoding.Encoding{
		"UTF-8":             unicode.UTF8,
		"UTF-8 with mark":   unicode.UTF8BOM,
		"UTF-16LE":          unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":          unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16LE, no mark": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16BE, no mark": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-32LE":          utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
	} {
		for _, ending := range []string{"\n", "\r\n", "\r"} {
			encoded, err := e.NewEncoder().String(strings.Join(want, ending))
			if err != nil {
				t.Fatal(err)
			}
			// One byte at a time puts the end of a block inside every CRLF.
			got, err := allLines(t, iotest.OneByteReader(strings.NewReader(encoded)))
			if err != nil || !slices.Equal(got, want) {
				t.Errorf("%s with %q: got %d lines, %v", name, ending, len(got), err)
			}
		}
	}
}

func TestSampleLeavesLinesUnread(t *testing.T) {
	lines, err := NewLines(strings.NewReader("one\r\ntwo\r\nthree"))
	if err != nil {
		t.Fatal(err)
	}
	if head, whole := lines.Sample(10); string(head) != "one\ntwo\n" || whole {
		t.Errorf("got %q, %v", head, whole)
	}
	if head, whole := lines.Sample(100); string(head) != "one\ntwo\nthree" || !whole {
		t.Errorf("got %q, %v", head, whole)
	}
	if !lines.Next() || string(lines.Bytes()) != "one" {
		t.Errorf("the first line is %q", lines.Bytes())
	}
	if got := InFile("f", lines.Errorf("bad")).Error(); got != "f:1: bad" {
		t.Errorf("got %q", got)
	}
}

func TestCountsStopsAtAnyOtherLine(t *testing.T) {
	for _, other := range []string{"", "-3", "3.5", "3 4", "1234567890123"} {
		lines := &Lines{r: strings.NewReader("10\n  2\n" + other + "\n7\n")}
		lines.Peek(100)
		got := lines.Counts(make([]int64, 8))
		if !slices.Equal(got, []int64{10, 2}) || !lines.Next() || string(lines.Bytes()) != other || lines.Number() != 3 {
			t.Errorf("before %q: got %v, then line %d, %q", other, got, lines.Number(), lines.Bytes())
		}
	}
}

func TestWhatIsNotText(t *testing.T) {
	if _, err := allLines(t, strings.NewReader("\x00\x01\x02\x03\x04 binary")); !errors.Is(err, ErrBinary) {
		t.Errorf("got %v", err)
	}
	if _, err := allLines(t, strings.NewReader("\x1f\x9d\x90\x00")); err == nil || !strings.Contains(err.Error(), "gzip -d") {
		t.Errorf("got %v", err)
	}
}

func TestExpansionIsLimited(t *testing.T) {
	encoder, err := zstd.NewWriter(nil)
	if err != nil {
		t.Fatal(err)
	}
	mebibyte := encoder.EncodeAll(make([]byte, 1<<20), nil)
	plain, _, err := Decompress(bytes.NewReader(bytes.Repeat(mebibyte, 2000)))
	if err != nil {
		t.Fatal(err)
	}
	n, err := io.Copy(io.Discard, plain)
	if err == nil || !strings.Contains(err.Error(), "limit") || n > freeExpansion {
		t.Errorf("got %v after %d bytes", err, n)
	}
}

func FuzzLines(f *testing.F) {
	f.Add("a\r\nb\rc\n\n\r\rd")
	f.Fuzz(func(t *testing.T, input string) {
		lines := &Lines{r: iotest.HalfReader(strings.NewReader(input))}
		var got strings.Builder
		for lines.Next() {
			if got.Write(lines.Bytes()); !lines.Unended() {
				got.WriteByte('\n')
			}
		}
		if want := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(input); got.String() != want {
			t.Errorf("got %q, want %q", got.String(), want)
		}
	})
}
