package video

import (
	"bytes"
	"encoding/binary"
	"unicode/utf16"
)

// Recognise reports whether input that starts with head is for [Read]: a video,
// or other binary data that may be one. It is false for text in any encoding.
func Recognise(head []byte) bool {
	// The one format whose header is text, and whose pixels may look like more.
	if bytes.HasPrefix(head, []byte("YUV4MPEG2 W")) {
		return true
	}
	if isWideText(head) {
		return false
	}
	// A log that was being written in a crash may end in zeros, and any text may
	// hold a stray control character.
	body := bytes.TrimRight(head, "\x00")
	if containerOf(head) != nil {
		return countControls(head) > 0
	}
	const few, opening = 4, 32
	return countControls(body[:min(len(body), opening)]) >= few || countControls(body) >= few+len(body)/100
}

// isControl reports whether c is a character that text has no use for.
func isControl(c uint16) bool {
	const endOfFile, escape = 0x1A, 0x1B
	return c < '\t' || '\r' < c && c < ' ' && c != endOfFile && c != escape
}

func countControls(b []byte) int {
	n := 0
	for _, c := range b {
		if isControl(uint16(c)) {
			n++
		}
	}
	return n
}

// isWideText reports whether head is UTF-16, or has the mark of UTF-32.
func isWideText(head []byte) bool {
	for _, mark := range []string{"\xFF\xFE", "\xFE\xFF", "\x00\x00\xFE\xFF"} {
		if bytes.HasPrefix(head, []byte(mark)) {
			return true
		}
	}
	return isUTF16(head, binary.LittleEndian) || isUTF16(head, binary.BigEndian)
}

// isUTF16 reports whether head has no broken surrogate pair, and far more ASCII
// than control characters. Binary data soon fails on one or the other.
func isUTF16(head []byte, order binary.ByteOrder) bool {
	ascii, controls, paired := 0, 0, true
	for b := head; len(b) >= 2; b = b[2:] {
		c := order.Uint16(b)
		surrogate := utf16.IsSurrogate(rune(c))
		second := surrogate && c >= 0xDC00
		if second == paired {
			return false
		}
		paired = second || !surrogate
		if isControl(c) {
			controls++
		} else if c < 0x80 {
			ascii++
		}
	}
	return ascii > 50*controls
}
