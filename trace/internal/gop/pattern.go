// Package gop finds frame types where a trace does not list them: from a stated
// group of pictures, or from the rhythm of the sizes.
//
// A pattern is the types of one group, as the letters I, P and B.
package gop

import (
	"strconv"
	"strings"

	"github.com/vbrtui/vbrtui/internal/text"
)

var (
	letters = text.Pattern(`^[IPB]*I[IPB]*$`)
	lengths = text.Pattern(`^G(\d{1,4})B(\d{1,3})$`)
	spacing = text.Pattern(`^N=(\d{1,4})M=(\d{1,3})$`)
)

// Parse reads a pattern written as IBBPBB, as G12B2 (twelve frames, with B
// frames in twos) or as N=12,M=3. It returns nil for anything else.
func Parse(s string) []byte {
	s = strings.ToUpper(strings.NewReplacer(" ", "", ",", "", "-", "", ".", "").Replace(s))
	if letters().MatchString(s) {
		return []byte(s)
	}
	m, extra := lengths().FindStringSubmatch(s), 1
	if m == nil {
		m, extra = spacing().FindStringSubmatch(s), 0
	}
	if m == nil {
		return nil
	}
	length, _ := strconv.Atoi(m[1])
	anchors, _ := strconv.Atoi(m[2])
	if anchors += extra; length == 0 || anchors == 0 {
		return nil
	}
	pattern := make([]byte, length)
	for k := range pattern {
		if pattern[k] = 'B'; k%anchors == 0 {
			pattern[k] = 'P'
		}
	}
	pattern[0] = 'I'
	return pattern
}

// Repeat returns the types of n frames, with the pattern starting at frame first.
func Repeat(pattern []byte, first, n int) []byte {
	types := make([]byte, n)
	at := copy(types, pattern[len(pattern)-first:])
	for at < n {
		at += copy(types[at:], pattern)
	}
	return types
}
