package figure

import (
	"bufio"
	"math"
	"strconv"

	"github.com/mattn/go-runewidth"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A Formatter writes cells for people, with one scale for each column.
type Formatter struct{ columns []func(float64) string }

// NewFormatter looks at every row of t to choose the scales.
func NewFormatter(t Table) Formatter {
	f, _ := survey(t)
	return f
}

func survey(t Table) (Formatter, []spread) {
	spreads := make([]spread, len(t.Columns))
	for i := range t.Len {
		for j, cell := range t.Row(i) {
			spreads[j].addCell(cell)
		}
	}
	f := Formatter{columns: make([]func(float64) string, len(t.Columns))}
	for j, c := range t.Columns {
		f.columns[j] = c.Kind.formatter(spreads[j])
	}
	return f, spreads
}

// Cell returns printable text for a cell of the given column.
func (f Formatter) Cell(column int, c Cell) string {
	switch {
	case c.Text != "":
		return notation.Printable(c.Text)
	case c.IsNumber:
		return f.columns[column](c.Value)
	default:
		return "-"
	}
}

// Format writes a lone value of kind k for people.
func (k Kind) Format(v float64) string {
	switch k {
	case KindBytes:
		return notation.Size(unit.Level(v * float64(unit.Byte)))
	case KindRate:
		return notation.Rate(unit.Rate(v))
	case KindDuration:
		return notation.Duration(unit.Seconds(v))
	default:
		var s spread
		s.add(v)
		return k.formatter(s)(v)
	}
}

// spread is the range of a column's magnitudes, zero aside.
type spread struct {
	least, greatest float64
	fractional      bool

	// What sets the column's width: the longest number is one of the extremes.
	low, high Cell
	textWidth int
}

func (s *spread) addCell(c Cell) {
	s.add(c.Value)
	switch {
	case c.Text != "":
		s.textWidth = max(s.textWidth, runewidth.StringWidth(notation.Printable(c.Text)))
	case !c.IsNumber:
	case !s.low.IsNumber:
		s.low, s.high = c, c
	case c.Value < s.low.Value:
		s.low = c
	case c.Value > s.high.Value:
		s.high = c
	}
}

func (s *spread) add(v float64) {
	if v = math.Abs(v); v == 0 {
		return
	}
	if s.least == 0 || v < s.least {
		s.least = v
	}
	s.greatest = max(s.greatest, v)
	s.fractional = s.fractional || v != math.Trunc(v)
}

// decimals returns how many it takes to show four digits of the greatest.
func (s spread) decimals() int {
	if !s.fractional {
		return 0
	}
	return min(4, max(1, 3-int(math.Floor(math.Log10(s.greatest)))))
}

func (k Kind) formatter(s spread) func(float64) string {
	switch k {
	case KindIndex:
		return notation.Plain
	case KindCount:
		return func(v float64) string { return notation.Count(int(math.Round(v))) }
	case KindBytes:
		return notation.NewScale("B", s.least, s.greatest).Format
	case KindRate:
		return notation.NewScale("bit/s", s.least, s.greatest).Format
	case KindDuration:
		return notation.Scale{Unit: "s", Factor: 1, Decimals: min(3, s.decimals())}.Format
	case KindClock:
		return func(v float64) string { return notation.Clock(unit.Seconds(v), min(2, 2*s.decimals())) }
	case KindFraction:
		return func(v float64) string { return notation.Percentage(v, 2) }
	default:
		return func(v float64) string { return strconv.FormatFloat(v, 'f', s.decimals(), 64) }
	}
}

func (t Table) writeText(out *bufio.Writer) {
	if t.Title != "" {
		out.WriteString(notation.Printable(t.Title) + "\n")
	}
	switch {
	case t.Record && t.Len == 1:
		t.writeRecord(out)
	case t.Len > 0:
		t.writeGrid(out)
	}
	if t.Len > 0 && len(t.Remarks) > 0 {
		out.WriteString("\n")
	}
	for _, line := range t.Remarks {
		out.WriteString(notation.Printable(line) + "\n")
	}
}

func (t Table) writeRecord(out *bufio.Writer) {
	width := 0
	for _, c := range t.Columns {
		width = max(width, runewidth.StringWidth(c.Label))
	}
	for j, cell := range t.Row(0) {
		value := Formatter{columns: []func(float64) string{t.Columns[j].Kind.Format}}.Cell(0, cell)
		out.WriteString(runewidth.FillRight(t.Columns[j].Label, width+2) + value + "\n")
	}
}
