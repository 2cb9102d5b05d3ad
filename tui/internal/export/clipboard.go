package export

import (
	"bytes"
	"fmt"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/tui/internal/terminal"
)

// clip returns as much of a table as a terminal will take, in CSV: all of it if
// that fits, and otherwise whole rows from the given one on.
func clip(t figure.Table, from int) (text string, first, rows int) {
	const shortestRow = 4
	if t.Len*shortestRow <= terminal.MaxCopy {
		if text = rowsAsCSV(t, 0, t.Len); len(text) <= terminal.MaxCopy {
			return text, 0, t.Len
		}
	}
	for rows = min(t.Len-from, terminal.MaxCopy/shortestRow/4); ; rows = rows * terminal.MaxCopy / len(text) * 19 / 20 {
		if text = rowsAsCSV(t, from, rows); len(text) <= terminal.MaxCopy || rows == 0 {
			return text, from, rows
		}
	}
}

func rowsAsCSV(t figure.Table, from, rows int) string {
	var text bytes.Buffer
	part := figure.Table{Columns: t.Columns, Len: rows, Row: func(i int) []figure.Cell { return t.Row(from + i) }}
	_ = part.Write(&text, figure.CSV) // a buffer takes every write
	return text.String()
}

// Clipboard returns the screen's own table as CSV, and a message that says how much of it.
func (f Figures) Clipboard() (text, message string) {
	t := f.tables[0].value
	text, first, rows := clip(t, f.firstRow)
	if rows == t.Len {
		return text, fmt.Sprintf("Copied %s as CSV, if your terminal allows it (OSC 52).", notation.Plural(rows, "row"))
	}
	return text, fmt.Sprintf("Copied rows %s to %s of %s, all that a terminal takes; e exports the rest.",
		notation.Count(first+1), notation.Count(first+rows), notation.Count(t.Len))
}
