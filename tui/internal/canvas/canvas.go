// Package canvas is a grid of terminal cells to draw on.
//
// Everything on screen goes through it, which is what guarantees that no line
// wraps, that text from outside cannot act on the terminal, and that ASCII mode
// is pure: callers draw in Unicode, clipped to an [Area], and the canvas
// translates.
package canvas

import (
	"strings"

	"github.com/charmbracelet/x/ansi"

	"github.com/vbrtui/vbrtui/internal/notation"
)

// Look is what the terminal can show.
type Look struct {
	Colour bool
	ASCII  bool
}

type cell struct {
	glyph   rune
	cluster string // in place of glyph, for a character of several code points
	style   Style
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
	var out strings.Builder
	out.Grow(2 * len(c.cells))
	for y := range c.height {
		if y > 0 {
			out.WriteByte('\n')
		}
		c.writeRow(&out, c.cells[y*c.width:][:c.width])
	}
	return out.String()
}

func (c *Canvas) writeRow(out *strings.Builder, row []cell) {
	for len(row) > 0 && row[len(row)-1].blank() {
		row = row[:len(row)-1]
	}
	var current Style
	for _, next := range row {
		style := next.style
		if !c.look.Colour {
			style &^= colours
		}
		// A space looks the same in any style but reverse.
		if next.blank() && current&Reverse == 0 {
			style = current
		}
		if style != current {
			out.WriteString(current.change(style))
			current = style
		}
		switch {
		case next.covered:
		case next.cluster != "":
			out.WriteString(next.cluster)
		case c.look.ASCII:
			out.WriteRune(foldGlyph(max(next.glyph, ' ')))
		default:
			out.WriteRune(max(next.glyph, ' '))
		}
	}
	if current != Plain {
		out.WriteString(current.change(Plain))
	}
}

func (c cell) blank() bool {
	return c.glyph <= ' ' && c.cluster == "" && !c.covered && c.style&Reverse == 0
}

// shown returns text as it will appear.
func (l Look) shown(text string) string {
	text = notation.Printable(text)
	if l.ASCII {
		return fold(text)
	}
	return text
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
