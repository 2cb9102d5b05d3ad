package svg

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A pen is how a series or a mark is drawn. Either part may be missing.
type pen struct {
	line   draw.LineStyle
	symbol draw.GlyphStyle
}

// The inks are those of Okabe and Ito, which the colour-blind can tell apart,
// the first darkened. The first three are dark, middling and light in grey.
var (
	inks = []color.Color{
		color.RGBA{0x0b, 0x3c, 0x78, 0xff}, color.RGBA{0xd5, 0x5e, 0x00, 0xff}, color.RGBA{0x56, 0xb4, 0xe9, 0xff},
		color.RGBA{0x00, 0x9e, 0x73, 0xff}, color.Black, color.RGBA{0xcc, 0x79, 0xa7, 0xff}, color.RGBA{0xe6, 0x9f, 0x00, 0xff},
	}
	backdropInk = color.Gray{Y: 0xb4}

	dashes  = [][]vg.Length{nil, {5, 2}, {7, 2, 1.5, 2}, {2.5, 2}, {1, 1.5}, {10, 2}}
	symbols = []draw.GlyphDrawer{
		draw.RingGlyph{}, draw.SquareGlyph{}, draw.PyramidGlyph{}, draw.CrossGlyph{},
		draw.PlusGlyph{}, draw.TriangleGlyph{}, draw.CircleGlyph{}, draw.BoxGlyph{},
	}
)

// penFor returns the pen of series i. The lists differ in length, so that a pen
// does not come round again when its ink does.
func penFor(i int) pen {
	ink := inks[i%len(inks)]
	return pen{
		line:   draw.LineStyle{Color: ink, Width: 1.1, Dashes: dashes[i%len(dashes)]},
		symbol: draw.GlyphStyle{Color: ink, Radius: 2.5, Shape: symbols[i%len(symbols)]},
	}
}

// sample draws the pen across a legend's cell.
func (p pen) sample(c draw.Canvas, left vg.Point, width vg.Length) {
	p.stroke(c, []vg.Point{left, {X: left.X + width, Y: left.Y}})
	c.DrawGlyphNoClip(p.symbol, vg.Point{X: left.X + width/2, Y: left.Y})
}

func (p pen) stroke(c draw.Canvas, points []vg.Point) {
	if p.line.Width > 0 {
		c.StrokeLines(p.line, points)
	}
}

// at returns a spot's place on the canvas, to a tenth of a point: finer digits
// would only fill the file.
func at(c draw.Canvas, s spot) vg.Point {
	round := func(l vg.Length) vg.Length { return vg.Length(math.Round(float64(l)*10) / 10) }
	return vg.Point{X: round(c.X(s.x)), Y: round(c.Y(s.y))}
}
