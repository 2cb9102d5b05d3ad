// Package picture shows a frame of a video in terminal cells, two pixels to a
// cell, which works over any SSH.
//
// ffmpeg decodes it. It is run without a shell, is given the name in a form
// that cannot pass for an option, a URL or a pattern, and may read nothing but
// one local video file: no playlist, and so nothing that a playlist names.
package picture

import (
	"image"
	"image/color"
	"math"

	"github.com/charmbracelet/x/ansi"

	"github.com/vbrtui/vbrtui/internal/view/canvas"
)

// A Picture is a frame in square pixels, more of them than any screen has cells.
// It is to be drawn from one goroutine.
type Picture struct {
	pixels *image.RGBA

	// inks are the half cells as last drawn, since finding the nearest of 256 colours is slow.
	inks    []canvas.Ink
	inksFor layout
}

type layout struct {
	columns, rows int
	palette       canvas.Palette
}

// Size returns the most cells within w by h that keep the picture's shape,
// taking a cell to be twice as tall as it is wide.
func (p *Picture) Size(w, h int) (columns, rows int) {
	if w < 1 || h < 1 {
		return 0, 0
	}
	size := p.pixels.Rect.Size()
	perRow := 2 * float64(size.X) / float64(size.Y)
	rows = min(h, max(int(math.Round(float64(w)/perRow)), 1))
	return min(w, max(int(math.Round(float64(rows)*perRow)), 1)), rows
}

// Draw draws the picture in the middle of area, in as many colours as there are.
func (p *Picture) Draw(area canvas.Area) {
	columns, rows := p.Size(area.W, area.H)
	area = area.Sub((area.W-columns)/2, (area.H-rows)/2, columns, rows)
	look := area.Look()
	if !look.Colour || look.Palette == canvas.Colours16 {
		p.shade(area)
		return
	}
	if l := (layout{columns, rows, look.Palette}); l != p.inksFor {
		p.inks, p.inksFor = p.colour(l), l
	}
	for y := range rows {
		for x := range columns {
			area.Paint(x, y, p.inks[2*y*columns+x], p.inks[(2*y+1)*columns+x])
		}
	}
}

func (p *Picture) colour(l layout) []canvas.Ink {
	inks := make([]canvas.Ink, l.columns*2*l.rows)
	for i := range inks {
		c := p.mean(i%l.columns, i/l.columns, l.columns, 2*l.rows)
		if inks[i] = canvas.RGB(c.R, c.G, c.B); l.palette == canvas.Colours256 {
			inks[i] = canvas.Indexed(uint8(ansi.Convert256(c)))
		}
	}
	return inks
}

// shade draws in glyphs of more and more ink, which assumes a dark background.
// There are few, so they are spread over the brightness that the picture has.
func (p *Picture) shade(area canvas.Area) {
	shades := []rune(" ░▒▓█")
	if area.Look().ASCII {
		shades = []rune(" .:-=+*#%@")
	}
	greys := make([]int, area.W*area.H)
	darkest, brightest := 64, 128 // at least, or a flat picture would be all noise
	for i := range greys {
		greys[i] = int(color.GrayModel.Convert(p.mean(i%area.W, i/area.W, area.W, area.H)).(color.Gray).Y)
		darkest, brightest = min(darkest, greys[i]), max(brightest, greys[i])
	}
	for i, grey := range greys {
		area.Set(i%area.W, i/area.W, shades[(grey-darkest)*len(shades)/(brightest-darkest+1)], canvas.Plain)
	}
}

// mean returns the colour of part (x, y) of the picture, cut into so many across and down.
func (p *Picture) mean(x, y, across, down int) color.RGBA {
	size := p.pixels.Rect.Size()
	left, top := x*size.X/across, y*size.Y/down
	var r, g, b, n int
	for row := top; row < max((y+1)*size.Y/down, top+1); row++ {
		for column := left; column < max((x+1)*size.X/across, left+1); column++ {
			c := p.pixels.RGBAAt(column, row)
			r, g, b, n = r+int(c.R), g+int(c.G), b+int(c.B), n+1
		}
	}
	return color.RGBA{uint8(r / n), uint8(g / n), uint8(b / n), math.MaxUint8}
}
