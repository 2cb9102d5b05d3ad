package outfile

import (
	"bytes"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
)

// holdsText reports whether the start, middle and end of a file read as text.
// All that is written here is text, so any other file is no earlier output: more
// likely the name after -o was forgotten, and the first of "*.y4m" took its place.
func holdsText(path string, size int64) bool {
	const sampleSize = 16 << 10
	f, err := os.Open(path)
	if err != nil {
		return size == 0
	}
	defer f.Close()
	var mark []byte
	for _, offset := range []int64{0, size / 2, max(size-sampleSize, 0)} {
		sample, err := io.ReadAll(io.NewSectionReader(f, offset&^1, sampleSize))
		if offset == 0 {
			mark = sample[:min(len(sample), 2)]
			if bytes.HasPrefix(sample, []byte("YUV4MPEG2 ")) || bytes.HasPrefix(sample, []byte("%PDF-")) || lacksLines(sample) {
				return false
			}
		}
		if order, ok := map[string]unicode.Endianness{"\xff\xfe": unicode.LittleEndian, "\xfe\xff": unicode.BigEndian}[string(mark)]; ok && err == nil {
			sample, err = unicode.UTF16(order, unicode.IgnoreBOM).NewDecoder().Bytes(sample)
		}
		if err != nil || !isText(string(sample)) {
			return false
		}
	}
	return true
}

// lacksLines reports whether a file starts with a long stretch that has no line
// break, and is no JSON or XML. Video's levels begin above the code for one.
func lacksLines(start []byte) bool {
	const long = 256
	isMarkup := bytes.ContainsAny(start[:min(len(start), 4)], "{[<") && bytes.ContainsRune(start, '"')
	return len(start) >= long && !bytes.ContainsAny(start, "\r\n") && !isMarkup
}

// isText allows for a legacy code page. Raw pictures may hold no control
// character at all, but they have long flat runs, or no breaks between words.
func isText(sample string) bool {
	const longestWord, longestRun = 4096, 512
	undecoded, word, run, previous := 0, 0, 0, rune(-1)
	for _, r := range sample {
		word, run = word+1, run+1
		if r != previous {
			run, previous = 1, r
		}
		switch {
		case strings.ContainsRune(" \t\n\r,;", r):
			word = 0
		case r == utf8.RuneError:
			undecoded++
		case r < ' ' && !strings.ContainsRune("\f\x1a\x1b", r):
			return false
		}
		if word > longestWord || run > longestRun && r != ' ' {
			return false
		}
	}
	return undecoded <= 4+len(sample)/4
}
