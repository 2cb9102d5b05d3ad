// Package svg draws a chart as a figure for a paper. It stands apart
// from package figure so that only the programs that draw link gonum/plot.
//
// A drawing is as wide as a page's text. Its legend lies under the axes and
// names the marks too, so that no text covers a curve. Series differ in
// lightness, dashes and symbols as well as in hue. Points are thinned to what
// can be seen, which bounds the file's size, and thinning keeps every extreme.
package svg

import (
	"html"
	"image/color"
	"io"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/vbrtui/vbrtui/internal/view/figure"
)

// The layout, in points.
const (
	pageWidth  = 468
	axesHeight = 220
	margin     = 8
	textWidth  = pageWidth - 2*margin
	lineHeight = 13
)

// Write draws c. The caption, which may be empty, goes under the title and
// says what the data is.
func Write(w io.Writer, c figure.Chart, caption string) error {
	f := newDrawing(c)
	key := f.legend()
	heading := append(wrap(c.Title, titleStyle), wrap(caption, captionStyle)...)
	above, below := vg.Length(len(heading))*lineHeight+margin, key.height()

	canvas := vgsvg.New(pageWidth, margin+above+axesHeight+below+margin)
	page := draw.New(canvas)
	page.SetColor(color.White)
	page.Fill(page.Path())
	page = draw.Crop(page, margin, -margin, margin, -margin)
	for i, line := range heading {
		line.draw(page, vg.Point{X: page.Min.X, Y: page.Max.Y - (vg.Length(i)+0.5)*lineHeight})
	}
	f.axes().Draw(draw.Crop(page, 0, 0, below, -above))
	key.draw(draw.Crop(page, 0, 0, 0, -above-axesHeight))

	var document strings.Builder
	if _, err := canvas.WriteTo(&document); err != nil {
		return err
	}
	// Arial and Helvetica have the widths of the font that the layout is made with.
	text := strings.ReplaceAll(document.String(), `style="font-family:Liberation Sans;`, `style="font-family:Liberation Sans,Arial,Helvetica,sans-serif;`)
	// A mitred corner would draw a sharp peak higher than it is.
	title := "<title>" + html.EscapeString(safe(c.Title)) + "</title>\n"
	text = strings.Replace(text, "<g ", title+`<g stroke-linejoin="round" `, 1)
	_, err := io.WriteString(w, text)
	return err
}

// axes returns the plot with its axes, grid and curves.
func (f *drawing) axes() *plot.Plot {
	p := plot.New()
	p.BackgroundColor = nil
	f.x.apply(&p.X)
	f.y.apply(&p.Y)
	grid := plotter.NewGrid()
	grid.Vertical = draw.LineStyle{Color: color.Gray{Y: 0xe6}, Width: 0.4}
	grid.Horizontal = grid.Vertical
	p.Add(grid, f)
	return p
}
