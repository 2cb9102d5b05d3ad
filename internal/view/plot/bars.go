package plot

import "math"

// drawBars draws the bars of column x. A bar covers those that are taller, but
// never their top cell.
func (d *drawing) drawBars(x int) {
	for ceiling := math.Inf(1); ; {
		tallest, height := -1, 0.0
		for i, l := range d.layers {
			if y, ok := l.at(x); ok && l.Stroke.isBar() && y > height && y < ceiling {
				tallest, height = i, y
			}
		}
		if tallest < 0 {
			return
		}
		d.drawBar(tallest, x, height)
		ceiling = min(d.y.Edge(d.y.Cell(height)), height)
	}
}

// eighths are bars of one eighth of a cell up to a whole one.
var eighths = []rune("▁▂▃▄▅▆▇█")

// Eighth returns a bar that fills the given share of a cell, and never nothing.
func Eighth(share float64) rune { return eighths[min(max(int(math.Ceil(share*8))-1, 0), 7)] }

func (d *drawing) drawBar(i, x int, y float64) {
	top, glyph, colour := d.row(y), d.layers[i].barGlyph(d.Field.Look()), d.colour(i, x)
	// Only a solid bar can end part-way up a cell, but a sliver must not look a row tall.
	share := d.y.position(y) - float64(d.y.Cell(y))
	cut := d.Field.Blank(x, top) && (glyph == '█' || top == d.Field.H-1 && share < 0.5)
	for row := top; row < d.Field.H; row++ {
		d.put(x, row, glyph, colour)
	}
	if cut {
		d.put(x, top, Eighth(share), colour)
	}
}

// drawAreas fills in braille between zero and each filled layer.
func (d *drawing) drawAreas() {
	up := d.y.finer(dotsUp)
	zero := up.nearest(0)
	for i, l := range d.layers {
		if l.Stroke != Filled {
			continue
		}
		dots := d.newSheet()
		for x, column := range l.columns {
			if !column.empty() {
				y := up.nearest(column.high)
				dots.span(x, min(zero, y), max(zero, y))
			}
		}
		for x := range d.Field.W {
			colour := d.colour(i, x)
			for row := range d.Field.H {
				if glyph := dots.at(x, row); glyph != 0 {
					d.put(x, row, glyph, colour)
					if row > 0 && dots.at(x, row-1) != 0 {
						d.inside[row*d.Field.W+x] = i + 1
					}
				}
			}
		}
	}
}
