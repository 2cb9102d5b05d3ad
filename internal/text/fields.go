package text

import "bytes"

// A Dialect is how a table is punctuated.
type Dialect struct {
	Separator    byte // ',', ';', '|', '\t', Blanks or Whole
	DecimalComma bool // 1.234,5 and not 1,234.5
	MarksGuessed bool // some numbers, such as 1,234, read either way, and none shows which
}

// Separators that are not one character.
const (
	Blanks byte = ' ' // any run of spaces and tabs
	Whole  byte = 0   // none: a line is one field
)

// Split returns the fields of line, trimmed and without their quotes, reusing
// dst. Empty fields at the end are dropped, so an empty row has none. A quote
// that is doubled inside a field stays doubled, and a field cannot span lines.
func (d Dialect) Split(dst [][]byte, line []byte) [][]byte {
	dst = dst[:0]
	for len(line) > 0 {
		start := 0
		for start < len(line) && isBlank(line[start]) && (line[start] != '\t' || d.Separator != '\t') {
			start++
		}
		line = line[start:]
		if field, rest, ok := d.cutQuoted(line); ok {
			dst, line = append(dst, Trim(field)), rest
			continue
		}
		end := d.fieldEnd(line)
		field := line[:end]
		if end > 0 && (mayBePadding(field[0]) || mayBePadding(field[end-1])) {
			field = Trim(field)
		}
		dst, line = append(dst, field), line[min(end+1, len(line)):]
	}
	for len(dst) > 0 && len(dst[len(dst)-1]) == 0 {
		dst = dst[:len(dst)-1]
	}
	return dst
}

// fieldEnd is a plain loop because fields are too short for IndexByte to pay.
func (d Dialect) fieldEnd(line []byte) int {
	if d.Separator == Whole {
		return len(line)
	}
	other := d.Separator
	if other == Blanks {
		other = '\t'
	}
	for i, c := range line {
		if c == d.Separator || c == other {
			return i
		}
	}
	return len(line)
}

// cutQuoted takes a field in quotes, and its separator, off the front of line.
func (d Dialect) cutQuoted(line []byte) (field, rest []byte, ok bool) {
	if len(line) == 0 || line[0] != '"' && line[0] != '\'' {
		return nil, nil, false
	}
	for i := 1; i < len(line); i++ {
		if line[i] != line[0] {
			continue
		}
		rest = line[i+1:]
		if len(rest) > 0 && rest[0] == line[0] {
			i++
			continue
		}
		end := d.fieldEnd(rest)
		return line[1:i], rest[min(end+1, len(rest)):], len(Trim(rest[:end])) == 0
	}
	return nil, nil, false
}

func isBlank(c byte) bool { return c == ' ' || c == '\t' }

func mayBePadding(c byte) bool { return c <= ' ' || c >= 0x80 }

// Trim removes what cannot be seen from both ends of b: white space, no-break
// and zero-width spaces, byte-order marks and the DOS end-of-file mark.
func Trim(b []byte) []byte {
	for len(b) > 0 && isBlank(b[0]) {
		b = b[1:]
	}
	if len(b) == 0 || !mayBePadding(b[0]) && !mayBePadding(b[len(b)-1]) {
		return b
	}
	return bytes.Trim(b, " \t\n\v\f\x1a\u00a0\u202f\u200b\u3000\ufeff")
}

// Comment returns what follows #, % or // at the start of line, even if a
// spreadsheet has quoted it. Excel's "sep=;" line is a comment too.
func Comment(line []byte) (body []byte, ok bool) {
	line = Trim(line)
	if len(line) > 1 && line[0] == '"' {
		line = line[1:]
	}
	switch {
	case len(line) == 0:
		return nil, false
	case line[0] == '#' && isSpreadsheetError(line):
		return nil, false
	case line[0] == '#' || line[0] == '%' || bytes.HasPrefix(line, []byte("//")):
		return Trim(bytes.TrimLeft(line, "#%/")), true
	}
	return line, declaredSeparator(line) != Whole
}

// isSpreadsheetError recognises what stands in place of a value, and must not be skipped.
func isSpreadsheetError(line []byte) bool {
	return startsWith(line, "#N/A", "#VALUE!", "#REF!", "#DIV/0!", "#NUM!", "#NAME?", "#NULL!")
}

func declaredSeparator(line []byte) byte {
	if len(line) < 5 || line[3] != '=' || !bytes.EqualFold(line[:3], []byte("sep")) || len(Trim(line[5:])) > 1 {
		return Whole
	}
	return line[4]
}
