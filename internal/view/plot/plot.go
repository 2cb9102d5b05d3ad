// Package plot draws a [figure.Chart] in terminal cells, for the interactive
// view and for plain text alike.
//
// Points are first gathered into columns, each keeping its extremes, so a frame
// costs the same at any length of series and no peak is lost between columns.
// The columns are then joined: in braille dots, two by four to a cell, or by
// asciigraph where the look asks for lines. Labels come last, and take only
// cells that are still blank; one that finds none goes in the heading.
//
// A terminal is sent every changed line whole, so the cursor is a marker on the
// axis and another on the curve, never a line down the chart.
package plot

import (
	"math"

	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/internal/view/figure"
)

// Gutter is the width of the y axis and its labels, unless they need more.
// Charts that are stacked line up by it.
const Gutter = 6

// A Layer is a curve and how to draw it.
type Layer struct {
	*Curve
	Pen
}

// A Plot is a chart ready to draw. Later layers lie on earlier ones.
type Plot struct {
	X, Y      figure.Axis // their labels make the heading; a time axis needs none
	Layers    []Layer
	Marks     []Mark
	Stretches []Stretch

	Title string // in place of the labels of the axes
	Note  string // after the heading, if there is room

	Range    Range // of the x axis; the zero value takes in every point
	FromZero bool  // keep zero on a y axis that is not logarithmic
	LogY     bool  // as Y.Log, but from a fivefold: for curves that crowd at the low end
	SkipRise bool  // let a curve's first rise start below the y axis, so that it does not flatten the rest
	Gutter   int   // to line up with something wider than [Gutter]
	Margin   int   // the least room on the right, where curves are named; see [Align]
	NoLegend bool  // name no layer
	NoAxis   bool  // leave the x axis to a chart below
}

// New returns a plot of c with each series in the pen that is chosen for it. It
// reads every point, as [NewCurve] does.
func New(c figure.Chart, pen func(i int, name string) Pen) Plot {
	p := Plot{X: c.X, Y: c.Y}
	for _, m := range c.Marks {
		p.Marks = append(p.Marks, Mark{Mark: m, Colour: canvas.Red})
	}
	for _, s := range c.Stretches {
		p.Stretches = append(p.Stretches, Stretch{Stretch: s, Colour: canvas.Red, Tint: true})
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

// A drawing is a plot on its way to the canvas.
type drawing struct {
	Drawn
	layers    []gathered
	stretches []Stretch
	inside    []int  // for each cell in the midst of an area or a band of dots, its layer counted from 1; or onlyPeaks
	labels    []spot // those in the field so far
	margin    canvas.Area
	endings   []ending // what is to be said in the margin
	keys      []label  // what is to be said in the heading
}

// onlyPeaks marks a cell that has no data but the dots of [Peaks].
const onlyPeaks = -1

// Draw draws a line of heading, the field, and two lines of x axis.
func (p Plot) Draw(area canvas.Area) Drawn {
	width := p.MarginIn(area)
	heading := area.Top(1)
	var below canvas.Area
	if !p.NoAxis {
		below = area.Bottom(2)
	}
	margin := area.Right(width)
	margin.Left(1)

	// The labels of the y axis and the width of the field depend on each other.
	d := drawing{stretches: p.Stretches, margin: margin}
	var yTicks ticks
	gutter := 0
	for need := max(Gutter, p.Gutter); need > gutter; need = yTicks.labelWidth() + 1 {
		gutter = need
		d.X = NewScale(p.xRange(), area.W-gutter)
		d.layers = gather(p.Layers, d.X, area.Look())
		d.y, yTicks = upright(p.yRange(d.layers), area.H, p.Y.Kind)
	}
	d.drawYAxis(area.Left(gutter), yTicks)
	d.Field = area
	xNamed := p.X.Kind == figure.KindClock
	if !p.NoAxis {
		var free int
		d.axis, free = drawXAxis(below, gutter, d.X, p.X.Kind)
		xNamed = xNamed || drawXLabel(below, free, gutter+area.W, p.X.Label)
	}
	if area.W >= 2 && area.H >= 2 {
		d.inside = make([]int, area.W*area.H)
		d.drawLayers()
		d.drawPlaces(p.Marks)
		if p.named() {
			d.drawNames()
		}
		d.drawMarks(p.Marks)
		d.drawEndings()
	}
	d.drawHeading(heading, p, yTicks.unit, xNamed)
	return d.Drawn
}

func (d *drawing) drawLayers() {
	for x := range d.Field.W {
		d.drawBars(x)
	}
	d.drawAreas()
	d.drawCurves()
	d.drawLetters()
	for _, l := range d.layers {
		for x := 0; l.Stroke == Crosses && x < d.Field.W; x++ {
			d.putOn(l, x, '×')
		}
	}
}

// row returns the line of the field that is nearest to y.
func (d Drawn) row(y float64) int { return d.y.cells - 1 - d.y.nearest(y) }

// Cursor marks x on the axis.
func (d Drawn) Cursor(x float64) { d.axis.Set(d.X.nearest(x), 0, '▲', canvas.Bold) }

// Span marks a stretch of the axis.
func (d Drawn) Span(from, to float64, colour canvas.Style) {
	first, last := d.X.cellsOf(from, to)
	for x := first; x <= last; x++ {
		if d.axis.Glyph(x, 0) != '▲' {
			d.axis.Set(x, 0, '━', colour)
		}
	}
}

// Point marks a place in the field, or points to it if it is off the y axis.
func (d Drawn) Point(x, y float64) {
	glyph := '●'
	switch cell := d.y.Cell(y); {
	case math.IsNaN(y):
		return
	case cell >= d.y.cells:
		glyph = '↑'
	case cell < 0:
		glyph = '↓'
	}
	d.Field.Set(d.X.nearest(x), d.row(y), glyph, canvas.Bold)
}

// Tag puts a letter just above a bar. Where the bar reaches the top, the letter
// is cut out of it.
func (d Drawn) Tag(x, y float64, letter rune, style canvas.Style) {
	row := d.row(y) - 1
	if row < 0 {
		row, style = 0, style|canvas.Reverse
	}
	d.Field.Set(d.X.nearest(x), row, letter, style)
}
