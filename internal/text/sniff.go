package text

import (
	"bytes"
	"errors"
	"iter"
	"slices"
	"unicode"
)

// ErrOneOrTwo says that every row is like 12,609, and nothing shows whether
// that is one number or two.
var ErrOneOrTwo = errors.New("could be one number or two")

const (
	firstSample   = 32 << 10
	largestSample = 16 << 20
)

// Sniff finds the dialect of the unread lines, and leaves them unread. It
// looks further ahead for as long as the rows leave it in doubt. With
// [ErrOneOrTwo], the dialect is the one that reads two numbers.
func Sniff(l *Lines) (Dialect, error) {
	for size := firstSample; ; size *= 8 {
		if err := l.CheckAhead(size); err != nil {
			return Dialect{}, err
		}
		head, whole := l.Sample(size)
		d, sure, err := sample{head, l.Number() + 1}.dialect()
		if sure || whole || size >= largestSample {
			return d, err
		}
	}
}

// DialectOf returns the dialect of some lines whose separator is known.
func DialectOf(head []byte, separator byte) Dialect {
	d, _ := sample{text: head}.marks(separator)
	return d
}

// A sample is some whole lines.
type sample struct {
	text      []byte
	firstLine int
}

// rows yields the number and text of each line that is not empty or a comment.
func (s sample) rows() iter.Seq2[int, []byte] {
	return func(yield func(int, []byte) bool) {
		number := s.firstLine - 1
		for line := range bytes.Lines(s.text) {
			number++
			if _, comment := Comment(line); comment || len(bytes.Trim(Trim(line), ",;|\"\t ")) == 0 {
				continue
			}
			if !yield(number, bytes.TrimSuffix(line, []byte("\n"))) {
				return
			}
		}
	}
}

func (s sample) dialect() (d Dialect, sure bool, err error) {
	d.Separator, sure = s.separator()
	if d.Separator == ',' || d.Separator == Blanks {
		switch verdict, e := s.oneOrTwo(d.Separator); verdict {
		case oneNumber:
			d.Separator = Whole
		case undecided:
			return d, false, ErrorAt(e.line, "%s %w", Quote(e.example), ErrOneOrTwo)
		}
	}
	d, marksSure := s.marks(d.Separator)
	return d, sure && marksSure, nil
}

// separator picks the one that yields the most numbers, and of equals the one
// that is least often anything else.
func (s sample) separator() (separator byte, sure bool) {
	first, _, _ := bytes.Cut(s.text, []byte("\n"))
	if declared := declaredSeparator(bytes.Trim(first, `"`)); declared != Whole {
		return declared, true
	}
	best, bestScore := Blanks, 0
	for _, candidate := range []byte{';', '|', '\t', Blanks, ','} {
		score := s.score(candidate)
		if candidate == Blanks {
			score -= (score + 2) / 8 // a space inside a cell or two proves nothing
		}
		if score > bestScore {
			best, bestScore = candidate, score
		}
	}
	if best == '\t' && s.tabsOnlyAlign() {
		best = Blanks
	}
	return best, bestScore > 0 || s.hasNumber()
}

// score counts, over the rows that separator divides, the fields that are
// numbers. A comma gains nothing by cutting in two what another separator
// leaves as one number, and blanks lose by leaving other separators uncut.
func (s sample) score(separator byte) (score int) {
	const enough = 500
	if separator != Blanks && bytes.IndexByte(s.text, separator) < 0 {
		return 0
	}
	var fields [][]byte
	rows := 0
	for _, row := range s.rows() {
		if rows++; rows > enough {
			break
		}
		fields = Dialect{Separator: separator}.Split(fields, row)
		trailing := separator != Blanks && separator != '\t' && bytes.HasSuffix(bytes.TrimRight(row, ` "`), []byte{separator})
		if len(fields) < 2 && !trailing || separator == ',' && allValues(row) {
			continue
		}
		for _, field := range fields {
			switch {
			case isNumber(withoutUnit(field)):
				score++
			case separator == Blanks && bytes.ContainsAny(field, ",;|"):
				score--
			}
		}
	}
	return score
}

// allValues reports whether a separator stronger than the comma cuts row into
// fields whose commas all lie inside numbers.
func allValues(row []byte) bool {
	var scratch [16][]byte
	for _, separator := range []byte{';', '|', '\t', Blanks} {
		fields := Dialect{Separator: separator}.Split(scratch[:0], row)
		inside := len(fields) > 1
		for _, field := range fields {
			inside = inside && (bytes.IndexByte(field, ',') < 0 || isNumber(field) && field[0] != ',' && field[len(field)-1] != ',')
		}
		if inside {
			return true
		}
	}
	return false
}

func isNumber(field []byte) bool {
	if _, ok := (Dialect{}).Number(field); ok {
		return true
	}
	_, ok := Dialect{DecimalComma: true}.Number(field)
	return ok
}

// withoutUnit cuts off what may be a unit, as in "0.04 s".
func withoutUnit(field []byte) []byte {
	const longest = len(" seconds")
	number := bytes.TrimRightFunc(field, func(r rune) bool { return r == ' ' || unicode.IsLetter(r) })
	if len(field)-len(number) > longest || len(field)-len(number) == 2 && bytes.ContainsAny(field, "IPB") {
		return field
	}
	return number
}

func (s sample) hasNumber() bool {
	for _, row := range s.rows() {
		if bytes.ContainsAny(row, "0123456789") {
			return true
		}
	}
	return false
}

// tabsOnlyAlign reports whether doubled tabs are there for the eye, and not
// around empty cells: every row has as many values, and no heading names the gaps.
func (s sample) tabsOnlyAlign() bool {
	var fields [][]byte
	var heading, widest, values int
	for _, row := range s.rows() {
		fields = Dialect{Separator: '\t'}.Split(fields, row)
		if !slices.ContainsFunc(fields, isNumber) {
			if widest == 0 {
				heading = len(fields)
			}
			continue
		}
		width := len(fields)
		filled := len(slices.DeleteFunc(fields, func(f []byte) bool { return len(f) == 0 }))
		if widest > 0 && filled != values {
			return false
		}
		widest, values = max(widest, width), filled
	}
	return values < widest && heading < widest
}
