// Package canvas is a grid of terminal cells to draw on.
//
// Everything on screen goes through it, which is what guarantees that no line
// wraps, that text from outside cannot act on the terminal, and that ASCII mode
// is pure: callers draw in Unicode, clipped to an [Area], and the canvas
// translates.
package canvas

import (
	"unicode/utf8"

	"github.com/charmbracelet/x/ansi"
)

type cell struct {
	glyph   rune
	cluster string // in place of glyph, for a character of several code points
	finish
	covered bool // by the wide character on its left
}

// A Canvas is one frame.
type Canvas struct {
	look          Look
	width, height int
	cells         []cell
}

// New returns a blank canvas.
func New(width, height int, look Look) *Canvas {
	return &Canvas{look: look, width: width, height: height, cells: make([]cell, width*height)}
}

// Area returns the whole canvas.
func (c *Canvas) Area() Area { return Area{canvas: c, W: c.width, H: c.height} }

// put replaces a cell, and blanks the rest of any wide character that it cuts.
func (c *Canvas) put(x, y int, with cell) {
	row := c.cells[y*c.width:][:c.width]
	if row[x].covered {
		row[x-1] = cell{}
	}
	if x+1 < c.width && row[x+1].covered {
		row[x+1] = cell{}
	}
	row[x] = with
}

// String returns the lines of the frame, with as few escape sequences and
// trailing spaces as will do: over SSH each changed line is sent whole.
func (c *Canvas) String() string {
	out := make([]byte, 0, 3*len(c.cells))
	for y := range c.height {
		if y > 0 {
			out = append(out, '\n')
		}
		out = c.appendRow(out, c.cells[y*c.width:][:c.width])
	}
	return string(out)
}

func (c *Canvas) appendRow(out []byte, row []cell) []byte {
	for len(row) > 0 && row[len(row)-1].blank() {
		row = row[:len(row)-1]
	}
	var current finish
	for _, next := range row {
		wanted := next.in(c.look)
		switch {
		case next.blank() && !current.showsWhenBlank():
			wanted = current
		case next.glyph == ' ' && wanted.paper != 0 && current.paper != 0:
			wanted.fore = current.fore
		}
		if wanted != current {
			out, current = current.appendChange(out, wanted), wanted
		}
		switch {
		case next.covered:
		case next.cluster != "":
			out = append(out, next.cluster...)
		case c.look.ASCII:
			out = utf8.AppendRune(out, foldGlyph(max(next.glyph, ' ')))
		default:
			out = utf8.AppendRune(out, max(next.glyph, ' '))
		}
	}
	if current != (finish{}) {
		out = current.appendChange(out, finish{})
	}
	return out
}

func (c cell) blank() bool {
	return c.glyph <= ' ' && c.cluster == "" && !c.covered && !c.showsWhenBlank()
}

// eachCluster calls visit with each character of text and the cells it takes.
func eachCluster(text string, visit func(cluster string, width int) bool) {
	for text != "" {
		cluster, width := text[:1], 1
		if text[0] >= 0x80 || len(text) > 1 && text[1] >= 0x80 {
			cluster, width = ansi.FirstGraphemeCluster(text, ansi.GraphemeWidth)
		}
		if width > 0 && !visit(cluster, width) {
			return
		}
		text = text[len(cluster):]
	}
}
