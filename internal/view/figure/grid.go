package figure

import (
	"bufio"
	"bytes"
	"cmp"

	"github.com/mattn/go-runewidth"
)

// A gridColumn writes the cells of one column, padded to its width.
type gridColumn struct {
	index, width int
	alignLeft    bool

	// A long table repeats itself, so the last cell's text is kept.
	last Cell
	text []byte
}

func (c *gridColumn) set(f Formatter, cell Cell) {
	text := f.Cell(c.index, cell)
	gap := c.width - len(text) // a number is ASCII
	if cell.Text != "" {
		gap = c.width - runewidth.StringWidth(text)
	}
	c.last, c.text = cell, c.text[:0]
	if c.alignLeft {
		c.text = append(c.text, text...)
	}
	for range gap {
		c.text = append(c.text, ' ')
	}
	if !c.alignLeft {
		c.text = append(c.text, text...)
	}
}

func (t Table) writeGrid(out *bufio.Writer) {
	f, spreads := survey(t)
	var columns []gridColumn
	heading := make([]Cell, len(t.Columns))
	for j, c := range t.Columns {
		if heading[j] = Text(cmp.Or(c.Label, " ")); !c.Minor {
			s := spreads[j]
			s.addCell(heading[j])
			width := max(s.textWidth, len(f.Cell(j, s.low)), len(f.Cell(j, s.high)))
			columns = append(columns, gridColumn{index: j, width: width, alignLeft: c.Kind == KindText})
		}
	}
	var line []byte
	for i, row := 0, heading; ; i++ {
		line = line[:0]
		for n := range columns {
			c := &columns[n]
			if i == 0 || row[c.index] != c.last {
				c.set(f, row[c.index])
			}
			line = append(append(line, c.text...), "  "...)
		}
		if _, err := out.Write(append(bytes.TrimRight(line, " "), '\n')); err != nil || i == t.Len {
			return
		}
		row = t.Row(i)
	}
}
