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

	// Lead draws a badge of LeadWidth cells before a row.
	Lead      func(row int, area canvas.Area)
	LeadWidth int
}

const columnGap = 2

// PlainTable returns a table in which no row can be selected.
func PlainTable(t figure.Table) Table { return Table{Table: t, Selected: -1} }

// Draw draws a line of headings and a page of rows.
func (g Table) Draw(host Host, area canvas.Area) {
	if area.H < 2 {
		return
	}
	first := max(g.Selected, 0) / (area.H - 1) * (area.H - 1)
	texts := g.page(first, min(g.Len-first, area.H-1))
	whole := area
	if g.Choose != nil {
		g.drawPointer(area.Left(2), first, len(texts)-1)
	}
	leads := area.Left(g.LeadWidth)
	widths := g.fit(area, texts)
	for y, line := range texts {
		row, style := first+y-1, canvas.Plain
		switch {
		case y == 0:
			style = canvas.Faint
		case row == g.Selected:
			style = canvas.Bold
		}
		g.drawLine(area.Row(y), line, widths, style)
		if y > 0 && g.Lead != nil {
			g.Lead(row, leads.Row(y))
		}
		if y > 0 && g.Choose != nil {
			host.Listen(Button(whole.Row(y), func() { g.Choose(row) }))
		}
	}
}

// drawPointer marks the selected row, and any rows beyond the page.
func (g Table) drawPointer(margin canvas.Area, first, rows int) {
	if first > 0 {
		margin.Set(0, 0, '↑', canvas.Faint)
	}
	if first+rows < g.Len {
		margin.Set(0, rows, '↓', canvas.Faint)
	}
	if g.Selected >= 0 {
		margin.Set(0, g.Selected-first+1, '▸', canvas.Bold)
	}
}

// page returns the texts of the headings and of n rows.
func (g Table) page(first, n int) [][]string {
	rows := make([][]figure.Cell, max(n, 0))
	for i := range rows {
		rows[i] = g.Row(first + i)
	}
	format := figure.NewFormatter(figure.NewTable(g.Columns, rows))
	texts := make([][]string, 1+len(rows))
	for j, c := range g.Columns {
		texts[0] = append(texts[0], c.Label)
		for i, row := range rows {
			texts[i+1] = append(texts[i+1], format.Cell(j, row[j]))
		}
	}
	return texts
}

// fit returns the width of each column, 0 for those left out. Minor columns
// get what room is left, and a long text is cut before figures are dropped.
func (g Table) fit(area canvas.Area, texts [][]string) []int {
	wanted := make([]int, len(g.Columns))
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
		for j, c := range g.Columns {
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

func (g Table) drawLine(line canvas.Area, texts []string, widths []int, style canvas.Style) {
	for j, text := range texts {
		if widths[j] == 0 {
			continue
		}
		if cell := line.Left(widths[j]); g.Columns[j].Kind == figure.KindText {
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
