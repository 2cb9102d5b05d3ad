package canvas

import (
	"strings"

	"github.com/charmbracelet/x/ansi"
)

// An Area is a rectangle of a canvas. Coordinates count from its top left
// corner, and whatever falls outside it is dropped.
type Area struct {
	canvas    *Canvas
	left, top int
	W, H      int
}

// Sub returns the part of a rectangle that lies within a.
func (a Area) Sub(x, y, w, h int) Area {
	x, y = min(max(x, 0), a.W), min(max(y, 0), a.H)
	return Area{a.canvas, a.left + x, a.top + y, min(max(w, 0), a.W-x), min(max(h, 0), a.H-y)}
}

// Look returns what the terminal can show.
func (a Area) Look() Look { return a.canvas.look }

// Row returns line y.
func (a Area) Row(y int) Area { return a.Sub(0, y, a.W, 1) }

// Top cuts n lines off the top of a, and returns them.
func (a *Area) Top(n int) Area {
	cut := a.Sub(0, 0, a.W, n)
	*a = a.Sub(0, cut.H, a.W, a.H)
	return cut
}

// Bottom cuts n lines off the bottom of a, and returns them.
func (a *Area) Bottom(n int) Area {
	cut := a.Sub(0, a.H-n, a.W, n)
	a.H -= cut.H
	return cut
}

// Left cuts n columns off the left of a, and returns them.
func (a *Area) Left(n int) Area {
	cut := a.Sub(0, 0, n, a.H)
	*a = a.Sub(cut.W, 0, a.W, a.H)
	return cut
}

// Right cuts n columns off the right of a, and returns them.
func (a *Area) Right(n int) Area {
	cut := a.Sub(a.W-n, 0, n, a.H)
	a.W -= cut.W
	return cut
}

// Locate turns a position on the canvas into one in a.
func (a Area) Locate(canvasX, canvasY int) (x, y int, inside bool) {
	x, y = canvasX-a.left, canvasY-a.top
	return x, y, a.holds(x, y)
}

func (a Area) holds(x, y int) bool { return x >= 0 && x < a.W && y >= 0 && y < a.H }

// Set draws one of the program's own glyphs, which take one cell each.
func (a Area) Set(x, y int, glyph rune, style Style) {
	if !a.holds(x, y) {
		return
	}
	a.canvas.put(a.left+x, a.top+y, cell{glyph: glyph, finish: finish{style: style}})
}

// Paint colours the two halves of a cell. It needs a look with colour, and in
// ASCII the upper half fills the cell.
func (a Area) Paint(x, y int, upper, lower Ink) {
	switch {
	case !a.holds(x, y):
	case upper == lower || a.canvas.look.ASCII:
		a.canvas.put(a.left+x, a.top+y, cell{glyph: ' ', finish: finish{paper: upper}})
	default:
		a.canvas.put(a.left+x, a.top+y, cell{glyph: '▀', finish: finish{fore: upper, paper: lower}})
	}
}

// Blank reports whether a cell is within a, and shows nothing.
func (a Area) Blank(x, y int) bool {
	return a.holds(x, y) && a.canvas.cells[(a.top+y)*a.canvas.width+a.left+x].blank()
}

// Glyph returns what was set in a cell, or a space.
func (a Area) Glyph(x, y int) rune {
	if !a.holds(x, y) {
		return ' '
	}
	return max(a.canvas.cells[(a.top+y)*a.canvas.width+a.left+x].glyph, ' ')
}

// Fill sets every cell.
func (a Area) Fill(glyph rune, style Style) {
	for y := range a.H {
		for x := range a.W {
			a.Set(x, y, glyph, style)
		}
	}
}

// Width returns how many cells text takes.
func (a Area) Width(text string) int { return ansi.StringWidth(a.canvas.look.shown(text)) }

// Text draws text from any source, ending it in an ellipsis if it does not fit,
// and returns the column after it.
func (a Area) Text(x, y int, text string, style Style) int {
	if !a.holds(x, y) {
		return x
	}
	text = ansi.Truncate(a.canvas.look.shown(text), a.W-x, a.canvas.look.shown("…"))
	eachCluster(text, func(cluster string, width int) bool {
		if x+width > a.W {
			return false
		}
		first := cell{cluster: cluster, finish: finish{style: style}}
		if len(cluster) == 1 {
			first = cell{glyph: rune(cluster[0]), finish: finish{style: style}}
		}
		a.canvas.put(a.left+x, a.top+y, first)
		for i := 1; i < width; i++ {
			a.canvas.put(a.left+x+i, a.top+y, cell{})
			a.canvas.cells[(a.top+y)*a.canvas.width+a.left+x+i] = cell{finish: finish{style: style}, covered: true}
		}
		x += width
		return true
	})
	return x
}

// TextRight draws text against the right edge, and returns its first column.
func (a Area) TextRight(y int, text string, style Style) int {
	x := max(a.W-a.Width(text), 0)
	a.Text(x, y, text, style)
	return x
}

// Tail returns as much of the end of text as fits in width cells, which is the
// telling part of a path.
func (a Area) Tail(text string, width int) string {
	text, ellipsis := a.canvas.look.shown(text), a.canvas.look.shown("…")
	if ansi.StringWidth(text) <= width {
		return text
	}
	for text != "" && ansi.StringWidth(ellipsis+text) > width {
		first, _ := ansi.FirstGraphemeCluster(text, ansi.GraphemeWidth)
		text = text[len(first):]
	}
	return ellipsis + text
}

// Wrap breaks text into lines that fit a. It does not break at hyphens, which
// would split flags and the names of files.
func (a Area) Wrap(text string) []string {
	const unbreakable = "\u2011"
	text = strings.ReplaceAll(a.canvas.look.shown(text), "-", unbreakable)
	return strings.Split(strings.ReplaceAll(ansi.Wrap(text, max(a.W, 2), ""), unbreakable, "-"), "\n")
}

// Centre draws a text, wrapped, in the middle of a.
func (a Area) Centre(text string, style Style) {
	lines := a.Sub(0, 0, min(a.W, 72), a.H).Wrap(text)
	for i, line := range lines {
		a.Text(max(a.W-a.Width(line), 0)/2, max(a.H-len(lines), 0)/2+i, line, style)
	}
}
