// Package cell reads the values in a listing of frames, and tells from a
// column's values what it could be.
//
// Sizes come out in bits and times in ticks, exactly as written.
package cell

import (
	"bytes"
	"strings"

	"github.com/vbrtui/vbrtui/internal/text"
)

// A Kind is what a field looks like.
type Kind uint8

// The kinds of field.
const (
	Missing  Kind = iota // empty, N/A and the like
	Number               // perhaps with a unit after it
	Clock                // 0:01:02.5
	Type                 // a picture type
	Unit                 // "bits", "[bytes]"
	KeyFlags             // ffprobe's "K_" and "__"
	Word                 // anything else
	kinds
)

// KindOf returns the kind of a field.
func KindOf(d text.Dialect, field []byte) Kind {
	if _, _, ok := Quantity(d, field); ok {
		return Number
	}
	if _, ok := clockTime(d, field); ok {
		return Clock
	}
	_, isType := PictureType(field)
	_, isUnit := SizeUnitOf(string(bytes.Trim(field, "[]()")))
	switch {
	case IsMissing(field):
		return Missing
	case isType:
		return Type
	case isUnit:
		return Unit
	case IsKeyFlags(field):
		return KeyFlags
	}
	return Word
}

// IsMissing reports whether field stands for no value.
func IsMissing(field []byte) bool {
	for _, mark := range [...]string{"", "N/A", "NA", "#N/A", "NaN", "null", "None", "-"} {
		if len(field) == len(mark) && strings.EqualFold(string(field), mark) {
			return true
		}
	}
	return false
}

// IsKeyFlags reports whether field is a packet's flags as ffprobe writes them.
func IsKeyFlags(field []byte) bool {
	for i, c := range field {
		if i > 2 || c != '_' && c != "KDC"[i] {
			return false
		}
	}
	return len(field) > 0
}

// PictureType returns 'I', 'P' or 'B' for the many ways of writing them, and 0
// for a type that is written down as unknown.
func PictureType(field []byte) (t byte, ok bool) {
	var upper [12]byte
	if len(field) > len(upper) {
		return 0, false
	}
	name := upper[:0]
	for _, c := range field {
		if 'a' <= c && c <= 'z' {
			c -= 'a' - 'A'
		}
		if c != '-' && c != '_' && c != ' ' {
			name = append(name, c)
		}
	}
	if len(name) > 3 {
		for _, suffix := range [...]string{"FRAME", "SLICE", "VOP"} {
			name = bytes.TrimSuffix(name, []byte(suffix))
		}
	}
	switch string(name) {
	case "I", "IDR", "H", "K", "KEY", "INTRA", "CRA", "SI": // EvalVid's H is an I frame with headers
		return 'I', true
	case "P", "PB", "S", "SP", "INTER", "DELTA":
		return 'P', true
	case "B", "BREF", "BI":
		return 'B', true
	case "U", "?", "UNKNOWN":
		return 0, true
	}
	return 0, false
}

// Quantity reads a number and the unit of size or time that may follow it.
func Quantity(d text.Dialect, field []byte) (n text.Decimal, unit []byte, ok bool) {
	if n, ok = d.Number(field); ok {
		return n, nil, true
	}
	end := bytes.LastIndexAny(field, "0123456789") + 1
	unit = text.Trim(field[end:])
	if end == 0 || len(unit) == 0 {
		return n, nil, false
	}
	_, isSize := SizeUnitOf(string(unit))
	_, isTime := TimeUnitOf(string(unit))
	n, ok = d.Number(field[:end])
	return n, unit, ok && (isSize || isTime)
}
