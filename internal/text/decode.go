package text

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// ErrBinary says that input is not text in any encoding.
var ErrBinary = errors.New("this is binary data, not text")

const utf8Mark = "\xef\xbb\xbf"

// CheckUnwrapped says what to do about an archive or a document that starts
// with head. For anything else it returns nil.
func CheckUnwrapped(head []byte) error {
	const tarMarkAt = 257
	switch compression, _ := compressionOf(head); {
	case compression != "":
		return errors.New("this is compressed twice: unpack it first")
	case startsWith(head, "PK\x03\x04"):
		return errors.New("this is a zip archive or a spreadsheet: unpack it, or save it as CSV")
	case startsWith(head, "\xd0\xcf\x11\xe0"):
		return errors.New("this is an Office document: save it as CSV")
	case startsWith(head, "\x1f\x9d"):
		return errors.New("this is compress (.Z) data: unpack it with gzip -d")
	case startsWith(head, "7z\xbc\xaf", "Rar!\x1a", "\x04\x22\x4d\x18"):
		return errors.New("this is an archive: unpack it first")
	case startsWith(head, "%PDF-"):
		return errors.New("this is a PDF document")
	case len(head) > tarMarkAt && startsWith(head[tarMarkAt:], "ustar\x00", "ustar  \x00"):
		return errors.New("this is a tar archive: unpack it first")
	}
	return nil
}

// decode returns r without its byte-order mark and, if it is UTF-16 or UTF-32,
// as UTF-8. Legacy code pages pass through: their digits are ASCII.
func decode(r io.Reader) (io.Reader, error) {
	buffered := bufio.NewReaderSize(r, blockSize)
	head, err := buffered.Peek(4096)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if err := CheckUnwrapped(head); err != nil {
		return nil, err
	}
	if e := wideEncoding(head); e != nil {
		return e.NewDecoder().Reader(buffered), nil
	}
	if isBinary(head) {
		return nil, ErrBinary
	}
	if bytes.HasPrefix(head, []byte(utf8Mark)) {
		_, err = buffered.Discard(len(utf8Mark))
		return buffered, err
	}
	return buffered, nil
}

// wideEncoding goes by the mark or else, for UTF-16, by the zero that every
// ASCII character has on one side.
func wideEncoding(head []byte) encoding.Encoding {
	switch {
	case startsWith(head, "\xff\xfe\x00\x00", "\x00\x00\xfe\xff"): // first, since one begins like a UTF-16 mark
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case startsWith(head, "\xff\xfe", "\xfe\xff"):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	}
	var little, big int
	for i := 0; i+1 < len(head); i += 2 {
		switch {
		case head[i+1] == 0 && isPlain(head[i]):
			little++
		case head[i] == 0 && isPlain(head[i+1]):
			big++
		}
	}
	switch most := len(head) / 2 * 3 / 4; {
	case little > most:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case big > most:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

func isPlain(c byte) bool { return ' ' <= c && c <= '~' || '\t' <= c && c <= '\r' }

// isBinary allows a few control characters, so that a stray one is reported
// with its line.
func isBinary(head []byte) bool {
	controls := 0
	for _, c := range head {
		if c < ' ' && !isPlain(c) && c != '\x1b' && c != '\x1a' {
			controls++
		}
	}
	return controls > 2 && controls > len(head)/32
}

// String returns b as UTF-8, taking it for Windows-1252 if it is not.
func String(b []byte) string {
	if !utf8.Valid(b) {
		if decoded, err := charmap.Windows1252.NewDecoder().Bytes(b); err == nil {
			return string(decoded)
		}
	}
	return string(b)
}

// Quote returns b in quotes for a message: short, and safe to print.
func Quote(b []byte) string {
	const longest = 40
	if runes := []rune(String(b[:min(len(b), 1024)])); len(runes) > longest {
		return fmt.Sprintf("%q", string(runes[:longest])+"…")
	}
	return fmt.Sprintf("%q", String(b))
}
