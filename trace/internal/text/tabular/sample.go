package tabular

import (
	"bytes"
	"maps"
	"slices"
	"strconv"

	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/trace/internal/text/cell"
)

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
	s := sample{rows, cell.Columns(d, rows, min(maxColumns, width))}
	s.leaveOutUntimedB(d)
	return s
}

// leaveOutUntimedB sums up a column without its B frames if they all have 0 there
// and the others rise, as times may in a trace for ns-3.
func (s sample) leaveOutUntimedB(d text.Dialect) {
	kind := slices.IndexFunc(s.columns, func(c cell.Column) bool { return c.Kind == cell.Type })
	others := slices.DeleteFunc(slices.Clone(s.rows), func(row [][]byte) bool {
		t, _ := cell.PictureType(cell.At(row, kind))
		return t == 'B'
	})
	for i, c := range s.columns {
		if c.Kind == cell.Number && len(others) < len(s.rows) && c.Zeros() >= len(s.rows)-len(others) {
			if rest := cell.NewColumn(d, others, i); c.Zeros()-rest.Zeros() == len(s.rows)-len(others) && rest.Rising() {
				s.columns[i] = rest
			}
		}
	}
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

// isOneLongRow reports whether the sample is a list of numbers on one line.
func (s sample) isOneLongRow() bool {
	const long = 10
	return len(s.rows) == 1 && len(s.columns) >= long &&
		!slices.ContainsFunc(s.columns, func(c cell.Column) bool { return c.Kind != cell.Number || !c.Whole })
}

// compare counts the fields of a line that are not of their column's kind, and
// the numbers that are.
func (s sample) compare(d text.Dialect, fields [][]byte) (n, numbers int) {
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
	// pandas heads its row numbers with nothing.
	if numbers == 0 || len(fields[0]) == 0 && s.columns[0].Counts() {
		n = max(n, 1)
	}
	return n, numbers
}

var startsLikeANumber = text.Pattern(`(?i)^(?:[-+.]?\p{Nd}|[-+]?inf(?:inity)?$|nan$|n/a$|#\S+[!?]$)`)

// isDamagedRow tells a row with one bad value from a title, given the lines above.
func (s sample) isDamagedRow(d text.Dialect, fields [][]byte, above []note) bool {
	misfits, numbers := s.compare(d, fields)
	if numbers > 1 && misfits <= numbers {
		return !isNumberedHeading(fields)
	}
	if misfits > 1 || slices.ContainsFunc(fields, func(f []byte) bool { return bytes.EqualFold(f, []byte("fps")) }) {
		return false
	}
	if startsLikeANumber().Match(fields[0]) || s.columns[0].Kind == cell.Type && cell.KindOf(d, fields[0]) == cell.Type {
		return true
	}
	if numbers == 0 || len(fields[0]) == 0 || len(fields) != len(s.columns) {
		return false
	}
	return len(fields) > 2 || len(above) > 0 && len(above[len(above)-1].fields) == len(fields) &&
		slices.ContainsFunc(above[len(above)-1].fields, func(f []byte) bool { return newName(string(f)).role == sizeRole })
}

// isNumberedHeading recognises "0,1,2", which pandas writes over unnamed columns,
// after an empty cell if it numbers the rows. "0,1" may well be a frame.
func isNumberedHeading(fields [][]byte) bool {
	first := 1 - min(1, len(fields[0]))
	for i, f := range fields[first:] {
		if string(f) != strconv.Itoa(i) {
			return false
		}
	}
	return len(fields) > 2
}
