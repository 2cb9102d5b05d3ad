package widget

import (
	"slices"

	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/internal/view/figure"
)

// A Table is a table on screen. It turns whole pages, since scrolling by a line
// would send every line again, and it formats only the page that shows.
type Table struct {
	figure.Table
	Selected int           // -1 for none
	Choose   func(row int) // for the mouse; nil if rows cannot be selected

	Colour func(row int) canvas.Style // of the first column; may be nil

	// Lead draws a badge of LeadWidth cells before a row.
	Lead      func(row int, area canvas.Area)
	LeadWidth int
}

const columnGap = 2

// PlainTable returns a table in which no row can be selected.
func PlainTable(t figure.Table) Table { return Table{Table: t, Selected: -1} }

// Draw draws a line of headings and a page of rows.
func (t Table) Draw(host Host, area canvas.Area) {
	if area.H < 2 {
		return
	}
	first := max(t.Selected, 0) / (area.H - 1) * (area.H - 1)
	texts := t.page(first, min(t.Len-first, area.H-1))
	whole := area
	if t.Choose != nil {
		t.drawPointer(area.Left(2), first, len(texts)-1)
	}
	leads := area.Left(t.LeadWidth)
	widths := t.fit(area, texts)
	for y, line := range texts {
		row, style := first+y-1, canvas.Plain
		switch {
		case y == 0:
			style = canvas.Faint
		case row == t.Selected:
			style = canvas.Bold
		}
		name := style
		if y > 0 && t.Colour != nil {
			name |= t.Colour(row)
		}
		t.drawLine(area.Row(y), line, widths, name, style)
		if y > 0 && t.Lead != nil {
			t.Lead(row, leads.Row(y))
		}
		if y > 0 && t.Choose != nil {
			host.Listen(Button(whole.Row(y), func() { t.Choose(row) }))
		}
	}
}

// drawPointer marks the selected row, and any rows beyond the page.
func (t Table) drawPointer(margin canvas.Area, first, rows int) {
	if first > 0 {
		margin.Set(0, 0, '↑', canvas.Faint)
	}
	if first+rows < t.Len {
		margin.Set(0, rows, '↓', canvas.Faint)
	}
	if t.Selected >= 0 {
		margin.Set(0, t.Selected-first+1, '▸', canvas.Bold)
	}
}

// page returns the texts of the headings and of n rows.
func (t Table) page(first, n int) [][]string {
	rows := make([][]figure.Cell, max(n, 0))
	for i := range rows {
		rows[i] = t.Row(first + i)
	}
	format := figure.NewFormatter(figure.NewTable(t.Columns, rows))
	texts := make([][]string, 1+len(rows))
	for j, c := range t.Columns {
		texts[0] = append(texts[0], c.Label)
		for i, row := range rows {
			texts[i+1] = append(texts[i+1], format.Cell(j, row[j]))
		}
	}
	return texts
}

// fit returns the width of each column, 0 for those left out. Minor columns
// get what room is left, and a long text is cut before figures are dropped.
func (t Table) fit(area canvas.Area, texts [][]string) []int {
	wanted := make([]int, len(t.Columns))
	for _, line := range texts {
		for j, text := range line {
			wanted[j] = max(wanted[j], area.Width(text))
		}
	}
	widths, room := make([]int, len(wanted)), area.W+columnGap
	for _, minor := range []bool{false, true} {
		if minor {
			extra := min(wanted[0]-widths[0], room)
			widths[0], room = widths[0]+extra, room-extra
		}
		for j, c := range t.Columns {
			width := wanted[j]
			if c.Kind == figure.KindText {
				width = min(width, max(area.W/4, 16))
			}
			if c.Minor != minor {
				continue
			}
			// No column follows one that is left out, as it may lean on that one's label.
			if width+columnGap > room {
				break
			}
			widths[j], room = width, room-width-columnGap
		}
	}
	return widths
}

func (t Table) drawLine(line canvas.Area, texts []string, widths []int, first, rest canvas.Style) {
	for j, text := range texts {
		style := rest
		if j == 0 {
			style = first
		}
		if widths[j] == 0 {
			continue
		}
		if cell := line.Left(widths[j]); t.Columns[j].Kind == figure.KindText {
			cell.Text(0, 0, cell.Tail(text, cell.W), style)
		} else {
			cell.TextRight(0, text, style)
		}
		line.Left(columnGap)
	}
}

// Only returns the named columns of t, none of them minor, followed by any
// others that are to be shown where there is room.
func Only(t figure.Table, major []string, minor ...string) figure.Table {
	var places []int
	picked := figure.Table{Len: t.Len}
	for i, name := range slices.Concat(major, minor) {
		column := t.Columns[t.Index(name)]
		column.Minor = i >= len(major)
		places, picked.Columns = append(places, t.Index(name)), append(picked.Columns, column)
	}
	picked.Row = func(i int) []figure.Cell {
		all, row := t.Row(i), make([]figure.Cell, len(places))
		for j, place := range places {
			row[j] = all[place]
		}
		return row
	}
	return picked
}

// Beside returns left with the columns of right added, their names prefixed.
func Beside(left, right figure.Table, prefix string) figure.Table {
	both := figure.Table{Columns: left.Columns, Len: left.Len}
	for _, c := range right.Columns {
		c.Name = prefix + c.Name
		both.Columns = append(both.Columns, c)
	}
	both.Row = func(i int) []figure.Cell { return append(left.Row(i), right.Row(i)...) }
	return both
}
