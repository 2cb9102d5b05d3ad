package table

import (
	"bytes"
	"errors"
	"maps"
	"regexp"
	"slices"

	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/trace/internal/cell"
)

const (
	sampleRows    = 1000
	sampleBytes   = 256 << 10
	longestLeadIn = 4 << 20 // bytes above the first row
	maxColumns    = 1024
)

var errNoRows = errors.New("found no frames: expected a row for each frame with its size, ffprobe output, a pass log or a video")

// A top is the beginning of a table. It lasts until another line is read.
type top struct {
	dialect   text.Dialect
	preamble  []note
	firstLine int // of the rows
	rows      sample
}

// A note is a line that is not a row.
type note struct {
	line    int
	text    string // without the mark of a comment
	comment bool
}

// A sample is the first rows, and what each of their columns holds.
type sample struct {
	rows    [][][]byte
	columns []cell.Column
}

func newSample(d text.Dialect, rows [][][]byte) sample {
	width, common := widthOf(rows)
	if slices.ContainsFunc(rows, func(row [][]byte) bool { return len(row) == width+1 && cell.KindOf(d, row[width]) == cell.Type }) {
		width++ // only the I frames are marked
	}
	if d.Separator == text.Blanks {
		// In a row that lacks a value, the later ones are under the wrong columns.
		rows = slices.DeleteFunc(slices.Clone(rows), func(row [][]byte) bool { return len(row) < width-1 || len(row) == width-1 && !common[len(row)] })
	}
	return sample{rows, cell.Columns(d, rows, min(maxColumns, width))}
}

// widthOf returns the widths that are too common to be slips, and the greatest.
func widthOf(rows [][][]byte) (width int, common map[int]bool) {
	count, common := map[int]int{}, map[int]bool{}
	for _, row := range rows {
		count[len(row)]++
	}
	for _, w := range slices.Sorted(maps.Keys(count)) {
		if common[w] = count[w] > max(1, len(rows)/30); common[w] || count[w] > count[width] {
			width = w
		}
	}
	common[width] = true
	return width, common
}

type surveyed struct {
	note
	fields [][]byte // none for a comment
}

// survey looks at the first lines, and leaves them unread.
func survey(lines *text.Lines, d text.Dialect) (*top, error) {
	for size := sampleBytes; ; size *= 4 {
		head, whole := lines.Sample(size)
		if err := lines.Err(); err != nil {
			return nil, err
		}
		all, numeric := surveyLines(head, d)
		last := whole || size >= longestLeadIn
		switch {
		case len(numeric) > 0 && (last || len(numeric) > sampleRows/10):
			return newTop(d, all, newSample(d, numeric))
		case !last:
		case len(head) == 0 && !lines.Next() && lines.Err() != nil:
			return nil, lines.Err()
		case len(text.Trim(head)) == 0 && whole:
			return nil, errors.New("the file is empty")
		default:
			return nil, noRows(all)
		}
	}
}

func noRows(all []surveyed) error {
	for _, l := range all {
		if !l.comment {
			return text.ErrorAt(l.line, "%w", errNoRows)
		}
	}
	return errNoRows
}

// surveyLines returns the lines that are not empty, and the rows with a number.
func surveyLines(head []byte, d text.Dialect) (all []surveyed, numeric [][][]byte) {
	const mostLines = 20 * sampleRows
	number := 0
	for line := range bytes.Lines(head) {
		number++
		line = bytes.TrimSuffix(line, []byte("\n"))
		if comment, ok := text.Comment(line); ok {
			if len(all) < mostLines/2 {
				all = append(all, surveyed{note: note{number, text.String(comment), true}})
			}
			continue
		}
		fields := split(d, nil, line)
		if len(fields) == 0 {
			continue
		}
		all = append(all, surveyed{note{number, text.String(line), false}, fields})
		if hasNumber(d, fields) {
			numeric = append(numeric, fields)
		}
		if len(numeric) == sampleRows || len(all) == mostLines {
			break
		}
	}
	return all, numeric
}

// newTop parts the rows from what is above them. They begin at the first line
// that is like most others, or earlier at damaged rows, which must be reported
// and not passed over as titles.
func newTop(d text.Dialect, all []surveyed, usual sample) (*top, error) {
	first := slices.IndexFunc(all, func(l surveyed) bool { return !l.comment && usual.misfits(d, l.fields) == 0 })
	if first < 0 {
		return nil, noRows(all)
	}
	for i := first - 1; i >= 0 && (all[i].comment || usual.isDamagedRow(d, all[i].fields, all[:i])); i-- {
		if !all[i].comment {
			first = i
		}
	}
	t := &top{dialect: d, firstLine: all[first].line}
	for _, l := range all[:first] {
		t.preamble = append(t.preamble, l.note)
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
	t.rows = newSample(d, rows)
	return t, nil
}

// misfits counts the fields of a line that are not of their column's kind.
func (s sample) misfits(d text.Dialect, fields [][]byte) (n int) {
	numbers := 0
	for i, c := range s.columns {
		kind := cell.KindOf(d, cell.At(fields, i))
		if kind == cell.Number && c.Kind == cell.Number {
			numbers++
		}
		switch {
		case kind == c.Kind || c.Kind == cell.Word || c.Kind == cell.Missing:
		case kind != cell.Missing, i >= len(fields) && c.Numeric() && c.Present*2 > len(s.rows):
			n++
		}
	}
	if d.Separator == text.Blanks {
		n += max(0, len(fields)-len(s.columns))
	}
	// pandas heads its row numbers with nothing, and an unnamed column with 0.
	if numbers == 0 || len(fields[0]) == 0 && s.columns[0].Kind == cell.Number && s.columns[0].Counts() {
		return max(n, 1)
	}
	return n
}

var startsLikeANumber = regexp.MustCompile(`(?i)^(?:[-+.]?\d|[-+]?inf(?:inity)?$|nan$|n/a$)`)

// isDamagedRow tells a row with one bad value from a title, given the lines above.
func (s sample) isDamagedRow(d text.Dialect, fields [][]byte, above []surveyed) bool {
	if s.misfits(d, fields) != 1 || slices.ContainsFunc(fields, func(f []byte) bool { return bytes.EqualFold(f, []byte("fps")) }) {
		return false
	}
	if startsLikeANumber.Match(fields[0]) || s.columns[0].Kind == cell.Type && cell.KindOf(d, fields[0]) == cell.Type {
		return true
	}
	if !hasNumber(d, fields) || len(fields[0]) == 0 || len(fields) != len(s.columns) {
		return false
	}
	return len(fields) > 2 || len(above) > 0 && len(above[len(above)-1].fields) == len(fields) &&
		slices.ContainsFunc(above[len(above)-1].fields, func(f []byte) bool { return newName(string(f)).role == sizeRole })
}

func hasNumber(d text.Dialect, fields [][]byte) bool {
	return slices.ContainsFunc(fields, func(f []byte) bool { return cell.KindOf(d, f) == cell.Number })
}
