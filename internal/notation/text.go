package notation

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/vbrtui/vbrtui/internal/text"
)

// Printable returns text from outside (a title, a file name) with everything
// that a terminal would act on written out as an escape such as \x1b.
func Printable(s string) string {
	if utf8.ValidString(s) && !strings.ContainsFunc(s, acts) {
		return s
	}
	var b strings.Builder
	for len(s) > 0 {
		r, size := utf8.DecodeRuneInString(s)
		switch {
		case size == 1 && (r == utf8.RuneError || acts(r)):
			fmt.Fprintf(&b, `\x%02x`, s[0])
		case acts(r):
			fmt.Fprintf(&b, `\u%04x`, r)
		default:
			b.WriteRune(r)
		}
		s = s[size:]
	}
	return b.String()
}

func acts(r rune) bool {
	return unicode.IsControl(r) || unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

var plainWord = text.Pattern(`^[\w@%+:,./-]+$`)

// ShellWord quotes s, where needed, as one printable word of a shell command.
func ShellWord(s string) string {
	if plainWord().MatchString(s) {
		return s
	}
	if Printable(s) == s {
		return "'" + strings.ReplaceAll(s, "'", `'\''`) + "'"
	}
	var b strings.Builder
	for _, c := range []byte(s) {
		if c < ' ' || c > '~' || c == '\'' || c == '\\' {
			fmt.Fprintf(&b, `\%03o`, c)
		} else {
			b.WriteByte(c)
		}
	}
	return "$'" + b.String() + "'"
}

// Unknown returns the error for a name that is not among the valid ones. It
// lists them, and points to the nearest if one is near.
func Unknown(what, name string, valid []string) error {
	hint := ""
	if near := Nearest(name, valid); near != "" {
		hint = fmt.Sprintf(" (did you mean %s?)", near)
	}
	return fmt.Errorf("unknown %s %q%s: use one of %s", what, name, hint, strings.Join(valid, ", "))
}

// Nearest returns the valid name that name is most likely a slip for, or "".
func Nearest(name string, valid []string) string {
	best, limit := "", min(2, len(strings.TrimLeft(name, "-"))/2)
	for _, v := range valid {
		if d := editDistance(strings.ToLower(name), v); d <= limit {
			best, limit = v, d-1
		}
	}
	return best
}

func editDistance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0] = i + 1
		for j := range len(b) {
			replace := diagonal
			if a[i] != b[j] {
				replace++
			}
			diagonal = row[j+1]
			row[j+1] = min(replace, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}

// InputName returns what messages call the input at path, where "-" is standard input.
func InputName(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}
