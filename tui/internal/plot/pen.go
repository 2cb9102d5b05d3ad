package plot

import (
	"math"
	"strings"

	"github.com/guptarohit/asciigraph"

	"github.com/vbrtui/vbrtui/tui/internal/canvas"
)

// A Pen is how a curve is drawn. Curves on one chart should differ in more than
// their colour.
type Pen struct {
	Colour canvas.Style
	Stroke Stroke
	Letter rune // if set, repeated along a line
}

// A Stroke is a kind of line or bar.
type Stroke int

// The strokes. Bars are drawn tallest first, so that each shows.
const (
	Solid Stroke = iota
	Crosses
	Tank // solid up to the lowest of a column, and shaded up to its highest
	FullBar
	MediumBar
	LightBar
)

var samples = [...]string{Solid: "──", Crosses: "×", Tank: "█", FullBar: "█", MediumBar: "▒", LightBar: "░"}

// Sample returns the pen's look, for a legend.
func (p Pen) Sample() string {
	if p.Letter != 0 {
		return "─" + string(p.Letter) + "─"
	}
	return samples[p.Stroke]
}

func (p Pen) glyph() rune { return []rune(samples[p.Stroke])[0] }

func (d Drawn) drawLayers(layers []Layer, columns [][]extremes) {
	if d.Field.H < 2 || d.Field.W < 2 {
		return
	}
	for x := range d.Field.W {
		d.drawBars(x, layers, columns)
	}
	for i, l := range layers {
		switch {
		case l.Stroke == Tank:
			d.drawTank(l.Pen, columns[i])
		case l.Stroke == Solid && l.Letter == 0:
			d.drawTroughs(l.Pen, columns[i])
		}
	}
	for i, l := range layers {
		switch l.Stroke {
		case Solid:
			d.drawLine(l.Pen, columns[i])
		case Crosses:
			d.scatter(columns[i], 0, 1, l.glyph(), l.Colour|canvas.Bold)
		}
	}
	// Each curve has its own columns for letters, so all show where they coincide.
	period := max(2*len(layers), 8)
	if period > d.Field.W/2 {
		period = len(layers) + 1
	}
	for i, l := range layers {
		if l.Letter != 0 {
			d.drawLetters(l.Pen, columns[i], 1+i*period/len(layers), period)
		}
	}
}

func (d Drawn) drawLetters(pen Pen, columns []extremes, first, period int) {
	if d.scatter(columns, first, period, pen.Letter, pen.Colour|canvas.Bold) == 0 {
		d.scatter(columns, 0, 1, pen.Letter, pen.Colour|canvas.Bold)
	}
}

// scatter puts a glyph at the top of every so many columns, and counts them.
func (d Drawn) scatter(columns []extremes, first, period int, glyph rune, style canvas.Style) (drawn int) {
	for x := first; x < len(columns); x += period {
		if !columns[x].empty() {
			row, _ := d.row(columns[x].high)
			d.Field.Set(x, row, glyph, style)
			drawn++
		}
	}
	return drawn
}

// drawBars draws the bars of column x. A bar covers those that are taller, but
// never their top cell.
func (d Drawn) drawBars(x int, layers []Layer, columns [][]extremes) {
	for ceiling := math.Inf(1); ; {
		tallest := -1
		for i, l := range layers {
			high := columns[i][x].high
			if l.Stroke >= FullBar && high > 0 && high < ceiling && (tallest < 0 || high > columns[tallest][x].high) {
				tallest = i
			}
		}
		if tallest < 0 {
			return
		}
		high := columns[tallest][x].high
		d.drawBar(x, high, layers[tallest].Pen)
		ceiling = d.y.Edge(d.y.Cell(high))
	}
}

// eighths are bars of one eighth of a cell up to a whole one.
var eighths = []rune("▁▂▃▄▅▆▇█")

// Eighth returns a bar that fills the given share of a cell, and never nothing.
func Eighth(share float64) rune { return eighths[min(max(int(math.Ceil(share*8))-1, 0), 7)] }

func (d Drawn) drawBar(x int, y float64, pen Pen) {
	top, _ := d.row(y)
	// Only a solid bar can end part-way up a cell, but a sliver must not look a row tall.
	share := d.y.position(y) - float64(d.y.Cell(y))
	cut := d.Field.Glyph(x, top) == ' ' && (pen.glyph() == '█' || top == d.Field.H-1 && share < 0.5)
	d.Field.Sub(x, top, 1, d.Field.H).Fill(pen.glyph(), pen.Colour)
	if cut {
		d.Field.Set(x, top, Eighth(share), pen.Colour)
	}
}

func (d Drawn) drawTank(pen Pen, columns []extremes) {
	for x, column := range columns {
		if column.high <= 0 {
			continue
		}
		top, _ := d.row(column.high)
		if low, _ := d.row(column.low); low == top {
			d.drawBar(x, column.high, pen)
			continue
		}
		d.drawBar(x, column.high, Pen{Colour: pen.Colour, Stroke: LightBar})
		if column.low > 0 {
			d.drawBar(x, column.low, pen)
		}
	}
}

// drawTroughs dots a column down to its lowest point, where that lies well
// below the line through the tops on either side.
func (d Drawn) drawTroughs(pen Pen, columns []extremes) {
	for x, column := range columns {
		if column.empty() {
			continue
		}
		line := min(column.high, columns[max(x-1, 0)].high, columns[min(x+1, len(columns)-1)].high)
		top, _ := d.row(column.high)
		beside, _ := d.row(line)
		if bottom, _ := d.row(column.low); bottom > beside+1 {
			d.Field.Sub(x, top+1, 1, bottom-top).Fill('·', pen.Colour)
		}
	}
}

// drawLine has asciigraph join the tops of the columns. It is given row numbers
// and bounds to match, so that its rows are the field's.
func (d Drawn) drawLine(pen Pen, columns []extremes) {
	// Its cell x shows the move from value x to value x+1, so the first is doubled.
	rows := make([]float64, len(columns)+1)
	for x, column := range columns {
		rows[x+1] = math.NaN()
		if !column.empty() {
			row, _ := d.row(column.high)
			rows[x+1] = float64(d.Field.H - 1 - row)
		}
	}
	rows[0] = rows[1]
	const margin = 3 // what it puts before the curve, given empty labels
	graph := asciigraph.Plot(rows,
		asciigraph.Height(d.Field.H-1), asciigraph.LowerBound(0), asciigraph.UpperBound(float64(d.Field.H-1)),
		asciigraph.Offset(margin), asciigraph.YAxisValueFormatter(func(float64) string { return "" }),
	)
	for y, line := range strings.Split(graph, "\n") {
		for x, glyph := range []rune(line)[margin:] {
			if glyph != ' ' {
				d.Field.Set(x, y, glyph, pen.Colour)
			}
		}
	}
}
