// Package plot draws a [figure.Chart] in terminal cells.
//
// Points are first gathered into columns, each keeping its extremes, so a frame
// costs the same at any length of series and no peak is lost between columns.
// asciigraph then joins the columns into lines.
//
// A terminal is sent every changed line whole, so the cursor is a marker on the
// axis and another on the curve, never a line down the chart.
package plot

import (
	"math"
	"slices"

	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/tui/internal/canvas"
)

// Gutter is the width of the y axis and its labels, unless they need more.
// Charts that are stacked line up by it.
const Gutter = 6

// A Layer is a curve and how to draw it.
type Layer struct {
	*Curve
	Pen
}

// A Plot is a chart ready to draw. Later layers cover earlier ones.
type Plot struct {
	X, Y   figure.Axis // their labels make the heading; a time axis needs none
	Layers []Layer
	Marks  []Mark

	Range    Range // of the x axis; the zero value takes in every point
	FromZero bool  // keep zero on the y axis
	LogY     bool  // space the y axis by ratios, if it spans a tenfold
	Gutter   int   // to line up with something wider than [Gutter]
	NoLegend bool
	NoAxis   bool // leave the x axis to a chart below
}

// New returns a plot of c with each series in the pen that is chosen for it. It
// reads every point, as [NewCurve] does.
func New(c figure.Chart, pen func(i int, name string) Pen) Plot {
	p := Plot{X: c.X, Y: c.Y}
	for _, m := range c.Marks {
		p.Marks = append(p.Marks, Mark{m, canvas.Red})
	}
	for i, s := range c.Series {
		p.Layers = append(p.Layers, Layer{NewCurve(s), pen(i, s.Name)})
	}
	return p
}

// A Drawn is where a plot went, for the cursor and the mouse.
type Drawn struct {
	Field canvas.Area // inside the axes
	X     Scale

	y    Scale
	axis canvas.Area
}

// Draw draws a line of heading and legend, the field, and two lines of x axis.
func (p Plot) Draw(area canvas.Area) Drawn {
	heading := area.Top(1)
	var below canvas.Area
	if !p.NoAxis {
		below = area.Bottom(2)
	}
	// The labels of the y axis and the width of the field depend on each other.
	var d Drawn
	var columns [][]extremes
	var yTicks ticks
	gutter := 0
	for need := max(Gutter, p.Gutter); need > gutter; need = labelWidth(yTicks) + 1 {
		gutter = need
		d.X = NewScale(p.xRange(), area.W-gutter)
		columns = p.columns(d.X)
		d.y = NewScale(p.yRange(columns), area.H)
		yTicks = d.y.ticks(p.Y.Kind, 1.2+float64(area.H)/12)
	}
	d.drawYAxis(area.Left(gutter), yTicks)
	d.Field = area
	if !p.NoAxis {
		d.axis = drawXAxis(below, gutter, d.X, p.X.Kind)
	}
	p.drawHeading(heading, yTicks.unit)
	d.drawMarkLines(p.Marks)
	d.drawLayers(p.Layers, columns)
	d.drawMarkLabels(p.Marks)
	return d
}

func (p Plot) columns(x Scale) [][]extremes {
	columns := make([][]extremes, len(p.Layers))
	for i, l := range p.Layers {
		columns[i] = l.columns(x)
	}
	return columns
}

func (p Plot) xRange() Range {
	if p.Range.To > p.Range.From || p.Range.Open {
		return p.Range
	}
	e := nothing
	for _, l := range p.Layers {
		if l.Len > 0 {
			first, _ := l.At(0)
			last, _ := l.At(l.Len - 1)
			e.include(0, first)
			e.include(0, last)
		}
	}
	if e.empty() {
		return Range{}
	}
	return Range{From: e.low, To: e.high, Log: p.Range.Log}
}

// yRange fits the top of each column. Troughs below that run off the bottom, or
// the first instants of a curve that starts from nothing would flatten the rest.
func (p Plot) yRange(layers [][]extremes) Range {
	e := nothing
	for _, column := range slices.Concat(layers...) {
		e.include(0, column.high)
	}
	for _, m := range p.Marks {
		if math.IsNaN(m.X) {
			e.include(0, m.Y)
		}
	}
	if p.FromZero || e.empty() {
		e.include(0, 0)
	}
	if slices.ContainsFunc(p.Layers, func(l Layer) bool { return l.Stroke >= Tank }) {
		// Bars stand on the axis, and the tallest just fills the field.
		return Range{From: e.low, To: e.high * (1 + 10*nudge), Open: true}
	}
	return Range{From: e.low, To: e.high, Log: p.LogY && e.high >= 10*e.low}
}

func (p Plot) drawHeading(line canvas.Area, unit string) {
	x := line.Text(0, 0, p.Y.Label, canvas.Bold)
	if unit != "" {
		x = line.Text(x, 0, " ("+unit+")", canvas.Plain)
	}
	if p.X.Kind != figure.KindClock {
		x = line.Text(x, 0, " against "+p.X.Label, canvas.Plain)
	}
	if p.NoLegend || len(p.Layers) < 2 {
		return
	}
	for _, l := range p.Layers {
		x = line.Text(x+3, 0, l.Sample(), l.Colour)
		x = line.Text(x+1, 0, l.Name, canvas.Plain)
	}
}

// row returns the line of the field for a value, and whether it is in range.
func (d Drawn) row(y float64) (int, bool) {
	cell := d.y.Cell(y)
	return d.Field.H - 1 - min(max(cell, 0), d.Field.H-1), cell >= 0 && cell < d.Field.H
}

// column returns the cell of the field nearest to x.
func (d Drawn) column(x float64) int { return min(max(d.X.Cell(x), 0), d.X.cells-1) }

// Cursor marks x on the axis.
func (d Drawn) Cursor(x float64) {
	d.axis.Set(d.column(x), 0, '▲', canvas.Bold)
}

// Point marks a place in the field, or points to it if it is off the y axis.
func (d Drawn) Point(x, y float64) {
	row, within := d.row(y)
	glyph := '●'
	if !within && row == 0 {
		glyph = '↑'
	} else if !within {
		glyph = '↓'
	}
	d.Field.Set(d.column(x), row, glyph, canvas.Bold)
}

// Tag puts a letter just above a place in the field, or on it at the very top.
func (d Drawn) Tag(x, y float64, letter rune, style canvas.Style) {
	row, _ := d.row(y)
	d.Field.Set(d.column(x), max(row-1, 0), letter, style)
}
