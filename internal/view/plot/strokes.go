package plot

import (
	"cmp"
	"math"
	"strings"

	"github.com/guptarohit/asciigraph"

	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/internal/view/figure"
)

// A sheet holds one layer's glyph for each cell of the field, or 0.
type sheet struct {
	height int
	glyphs []rune // column by column, each from the top
}

func (d *drawing) newSheet() sheet { return sheet{d.Field.H, make([]rune, d.Field.W*d.Field.H)} }

func (s sheet) at(x, row int) rune { return s.glyphs[x*s.height+row] }

const noDots, allDots = '\u2800', '\u28ff'

func isBraille(glyph rune) bool { return glyph&^0xff == noDots }

// dotBits are the dots of a braille cell: left and right, each from the bottom up.
var dotBits = [dotsAcross][dotsUp]rune{{0x40, 0x04, 0x02, 0x01}, {0x80, 0x20, 0x10, 0x08}}

// span sets the dots of column x from low to high, counted from the bottom.
func (s sheet) span(x, low, high int) {
	for y := max(low, 0); y <= min(high, s.height*dotsUp-1); y++ {
		s.glyphs[x/dotsAcross*s.height+s.height-1-y/dotsUp] |= noDots | dotBits[x%dotsAcross][y%dotsUp]
	}
}

// inBraille covers each column, and has neighbours meet half-way.
func (d *drawing) inBraille(l gathered) sheet {
	dots, up := d.newSheet(), d.y.finer(dotsUp)
	for x, column := range l.columns {
		if column.empty() {
			continue
		}
		low, high := up.Cell(column.low), up.Cell(column.high)
		dots.span(x, low, high)
		if x == 0 || l.columns[x-1].empty() || l.Style == figure.Points && !l.crowded {
			continue
		}
		lowBefore, highBefore := up.Cell(l.columns[x-1].low), up.Cell(l.columns[x-1].high)
		if middle := (highBefore + low) / 2; low > highBefore {
			dots.span(x-1, highBefore, middle)
			dots.span(x, middle+1, low)
		}
		if middle := (high + lowBefore) / 2; high < lowBefore {
			dots.span(x-1, middle+1, lowBefore)
			dots.span(x, high, middle)
		}
	}
	return dots
}

// inLines has asciigraph join the tops of the columns. It is given row numbers
// and bounds to match, so that its rows are the field's.
func (d *drawing) inLines(l gathered) sheet {
	// Its cell x shows the move from value x to value x+1, so the first is doubled.
	heights := make([]float64, len(l.columns)+1)
	for x, column := range l.columns {
		heights[x+1] = math.NaN()
		if !column.empty() && d.y.holds(column.high) {
			heights[x+1] = float64(d.y.Cell(column.high))
		}
	}
	heights[0] = heights[1]
	const margin = 3 // what it puts before the curve, given empty labels
	graph := asciigraph.Plot(heights,
		asciigraph.Height(d.Field.H-1), asciigraph.LowerBound(0), asciigraph.UpperBound(float64(d.Field.H-1)),
		asciigraph.Offset(margin), asciigraph.YAxisValueFormatter(func(float64) string { return "" }),
		// Its own caps would draw into a gap.
		asciigraph.SeriesChars(asciigraph.CharSet{StartCap: "─", EndCap: " "}),
	)
	lines := d.newSheet()
	for row, line := range strings.Split(graph, "\n") {
		for x, glyph := range []rune(line)[margin:] {
			if glyph == '─' && math.IsNaN(heights[x]) && (x+2 == len(heights) || math.IsNaN(heights[x+2])) {
				glyph = cmp.Or(l.Letter, '•') // a lone point
			}
			if glyph != ' ' {
				lines.glyphs[x*lines.height+row] = glyph
			}
		}
	}
	return lines
}

// drawTroughs dots a column down to its lowest point, where that lies well
// below the line through the tops on either side.
func (d *drawing) drawTroughs(i int) {
	columns := d.layers[i].columns
	for x, column := range columns {
		line := min(column.high, columns[max(x-1, 0)].high, columns[min(x+1, len(columns)-1)].high)
		if column.empty() || d.row(column.low) <= d.row(line)+1 {
			continue
		}
		for row := d.row(column.high) + 1; row <= d.row(column.low); row++ {
			d.put(x, row, '·', d.colour(i, x))
		}
	}
}

// drawPeaks leaves the dots unjoined: a line through so many would be a thicket.
func (d *drawing) drawPeaks(l gathered) {
	dots, up := d.newSheet(), d.y.finer(dotsUp)
	for x, column := range l.columns {
		if !column.empty() {
			dots.span(x, up.Cell(column.high), up.Cell(column.high))
		}
	}
	for x := range d.Field.W {
		for row := range d.Field.H {
			switch glyph, under := dots.at(x, row), d.Field.Glyph(x, row); {
			case glyph == 0:
			case isBraille(under):
				d.Field.Set(x, row, glyph|under, d.colour(0, x))
			default:
				d.Field.Set(x, row, glyph, l.Colour)
				d.inside[row*d.Field.W+x] = onlyPeaks
			}
		}
	}
}

// drawCurves draws the lines. A cell has one colour, that of the last layer in
// it; but a curve that has been hidden for a while comes to the top for a dash,
// so curves that coincide take turns. A grey one stays in the background.
func (d *drawing) drawCurves() {
	const dash, patience = 2, 2 // in columns, and in dashes
	type curve struct {
		sheet
		layer, hidden int
	}
	braille := d.Field.Look().Braille()
	var curves []curve
	for i, l := range d.layers {
		switch {
		case !l.Stroke.isLine():
		case l.Stroke == Peaks:
			d.drawPeaks(l)
		case braille:
			curves = append(curves, curve{sheet: d.inBraille(l), layer: i})
		default:
			curves = append(curves, curve{sheet: d.inLines(l), layer: i})
			if l.Letter == 0 {
				d.drawTroughs(i)
			}
		}
	}
	claim := func(c int) int { return max(curves[c].hidden-patience+1, 0) }
	present, seen := make([]bool, len(curves)), make([]bool, len(curves))
	for x := range d.Field.W {
		for row := range d.Field.H {
			top, glyph := -1, rune(0)
			for c := range curves {
				own := curves[c].at(x, row)
				if own == 0 {
					continue
				}
				if present[c] = true; !braille {
					glyph = 0
				}
				if glyph |= own; top < 0 || claim(c) >= claim(top) {
					top = c
				}
			}
			if top >= 0 {
				seen[top] = true
				d.put(x, row, d.keepingPeak(x, row, glyph), d.colour(curves[top].layer, x))
				if c := curves[top]; glyph == allDots && row > 0 && row < d.Field.H-1 && c.at(x, row-1) != 0 && c.at(x, row+1) != 0 {
					d.inside[row*d.Field.W+x] = c.layer + 1
				}
			}
		}
		for c := 0; x%dash == dash-1 && c < len(curves); c++ {
			if curves[c].hidden++; seen[c] || !present[c] || d.layers[curves[c].layer].Colour == canvas.Faint {
				curves[c].hidden = 0
			}
			present[c], seen[c] = false, false
		}
	}
}

// keepingPeak adds to a curve's dots those at the top of a filled area in the same cell.
func (d *drawing) keepingPeak(x, row int, glyph rune) rune {
	if under := d.Field.Glyph(x, row); isBraille(under) && d.inside[row*d.Field.W+x] == 0 {
		return glyph | under
	}
	return glyph
}
