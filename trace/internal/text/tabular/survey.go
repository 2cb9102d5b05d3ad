package tabular

import (
	"bytes"
	"errors"
	"slices"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/trace/internal/text/cell"
)

const (
	sampleRows      = 1000
	sampleBytes     = 256 << 10
	longestLeadIn   = 4 << 20 // bytes above the first row
	mostLeadInLines = 10_000  // not counting comments
	maxColumns      = 1024
)

var errNoRows = errors.New("found no frames: expected a row for each frame with its size, ffprobe output, an encoder's log or a video")

// A top is the beginning of a table. It lasts until another line is read.
type top struct {
	dialect   text.Dialect
	preamble  []note
	firstLine int // of the rows
	rows      sample
}

// A note is a line that is not empty, and may not be a row.
type note struct {
	line    int
	text    string // without the mark of a comment
	comment bool
	fields  [][]byte // none for a comment
}

// survey looks at the first lines, and leaves them unread.
func survey(lines *text.Lines, d text.Dialect) (*top, error) {
	for size := sampleBytes; ; size *= 4 {
		if err := lines.CheckAhead(size); err != nil {
			return nil, err
		}
		head, whole := lines.Sample(size)
		all, numeric, err := surveyLines(head, d)
		switch last := whole || size > longestLeadIn; {
		case err != nil:
			return nil, err
		case len(numeric) > 0 && (last || len(numeric) > sampleRows/10):
			return newTop(d, all, newSample(d, numeric))
		case !last:
		case len(text.Trim(head)) == 0 && whole:
			return nil, errors.New("the file is empty")
		default:
			return nil, noRows(all)
		}
	}
}

func noRows(all []note) error {
	if i := slices.IndexFunc(all, func(l note) bool { return !l.comment }); i >= 0 {
		return text.ErrorAt(all[i].line, "%w", errNoRows)
	}
	return errNoRows
}

// surveyLines returns the lines that are not empty, and the rows with a number.
func surveyLines(head []byte, d text.Dialect) (all []note, numeric [][][]byte, err error) {
	number, above, others := 0, 0, 0
	for line := range bytes.Lines(head) {
		if len(numeric) == 0 && (above > longestLeadIn || others > mostLeadInLines) {
			return nil, nil, text.ErrorAt(number, "the text above the first row is longer than the limit of %d MiB or %s",
				longestLeadIn>>20, notation.Plural(mostLeadInLines, "line"))
		}
		number, above = number+1, above+len(line)
		line = bytes.TrimSuffix(line, []byte("\n"))
		if comment, ok := text.Comment(line); ok {
			if len(all) < mostLeadInLines {
				all = append(all, note{number, text.String(comment), true, nil})
			}
			continue
		}
		fields := split(d, nil, line)
		if len(fields) == 0 {
			continue
		}
		all = append(all, note{number, text.String(line), false, fields})
		if slices.ContainsFunc(fields, func(f []byte) bool { return cell.KindOf(d, f) == cell.Number }) {
			numeric = append(numeric, fields)
		}
		if others++; len(numeric) == sampleRows || others > 2*mostLeadInLines {
			break
		}
	}
	return all, numeric, nil
}

// newTop parts the rows from what is above them. They begin at the first line
// that is like most others, or earlier at damaged rows, which must be reported
// and not passed over as titles.
func newTop(d text.Dialect, all []note, usual sample) (*top, error) {
	if i := slices.IndexFunc(all, func(l note) bool { return !l.comment }); isNumberedHeading(all[i].fields) {
		all = slices.Delete(all, i, i+1)
	}
	first := slices.IndexFunc(all, func(l note) bool {
		misfits, _ := usual.compare(d, l.fields)
		return misfits == 0
	})
	if first < 0 {
		return nil, noRows(all)
	}
	for i := first - 1; i >= 0 && (all[i].comment || usual.isDamagedRow(d, all[i].fields, all[:i])); i-- {
		if !all[i].comment {
			first = i
		}
	}
	var rows [][][]byte
	for _, l := range all[first:] {
		if !l.comment && !isSummary(l.fields) {
			rows = append(rows, l.fields)
		}
	}
	if len(rows) == 0 {
		return nil, noRows(all)
	}
	return &top{d, all[:first], all[first].line, newSample(d, rows)}, nil
}

// doubtfulTitle returns the line just above the rows if, having a number and
// stating nothing, it may be a damaged row.
func (t *top) doubtfulTitle() (note, bool) {
	if len(t.preamble) == 0 {
		return note{}, false
	}
	last := t.preamble[len(t.preamble)-1]
	return last, !last.comment && last.line == t.firstLine-1 && loneNumber().MatchString(last.text) && !statement().MatchString(last.text)
}

var (
	loneNumber = text.Pattern(`(?:^|[\s,;|"(])-?\d[\d.]*(?:$|[\s,;|")])`)
	statement  = text.Pattern(`(?i)[:=\[]|fps|rate|title`)
)
