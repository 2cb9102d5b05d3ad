package svg

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Plot draws the figure within its axes, for [plot.Plotter].
func (f *drawing) Plot(c draw.Canvas, _ *plot.Plot) {
	for _, curve := range f.curves {
		if curve.cloud != nil {
			drawCloud(c, curve.cloud, curve.pen.symbol.Color)
		}
	}
	for _, curve := range f.curves {
		for _, run := range curve.runs {
			points := make([]vg.Point, len(run))
			for i, s := range run {
				points[i] = at(c, s)
			}
			curve.pen.stroke(c, slices.Compact(points))
		}
		for _, s := range curve.symbols {
			c.DrawGlyphNoClip(curve.pen.symbol, at(c, s))
		}
	}
	for _, m := range f.marks {
		switch x, y := f.x.place(m.X), f.y.place(m.Y); {
		case finite(x) && finite(y):
			c.DrawGlyphNoClip(m.pen.symbol, at(c, spot{x, y}))
		case finite(y):
			line := []vg.Point{at(c, spot{0, y}), at(c, spot{1, y})}
			if m.owner == nil && f.rough { // or it would be lost among the curves
				c.StrokeLines(draw.LineStyle{Color: color.White, Width: 1.5}, line)
			}
			m.pen.stroke(c, line)
		case finite(x):
			m.pen.stroke(c, []vg.Point{at(c, spot{x, 0}), at(c, spot{x, 1})})
		}
	}
}

// drawCloud draws one path in whole cells, which are short to write.
func drawCloud(c draw.Canvas, cells *cloud, ink color.Color) {
	var path vg.Path
	cells.stretches(func(column, from, to int) {
		path.Move(vg.Point{X: vg.Length(column), Y: vg.Length(from)})
		path.Line(vg.Point{X: vg.Length(column), Y: vg.Length(to)})
	})
	size := c.Size()
	c.Push()
	defer c.Pop()
	c.Translate(vg.Point{X: c.Min.X + size.X/cloudColumns/2, Y: c.Min.Y})
	c.Scale(float64(size.X/cloudColumns), float64(size.Y/cloudRows))
	c.SetLineStyle(draw.LineStyle{Color: ink, Width: 1})
	c.Stroke(path)
}
