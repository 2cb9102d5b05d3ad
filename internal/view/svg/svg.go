// Package svg draws charts as figures for a paper.
//
// A drawing is as wide as a page's text. Its legend lies under the axes and
// names the marks too, so that no text covers a curve. Series differ in
// lightness, dashes and symbols as well as in hue. Points are thinned to what
// can be seen, which bounds the file's size, and thinning keeps every extreme.
package svg

import (
	"fmt"
	"html"
	"io"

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
	return WritePanels(w, []figure.Chart{c}, caption)
}

// WritePanels draws one or more charts, each under the last. The first has the caption.
func WritePanels(w io.Writer, charts []figure.Chart, caption string) error {
	var p page
	top := float64(margin)
	for _, c := range charts {
		for _, heading := range append(wrap(c.Title, titleStyle), wrap(caption, captionStyle)...) {
			p.write(heading, point{margin, top + lineHeight/2}, byStart)
			top += lineHeight
		}
		d := newDrawing(c)
		d.draw(&p, top+margin)
		top = d.legend().draw(&p, top+margin+axesHeight) + margin
		caption = ""
	}
	// The fonts named have the widths that the layout is made with. A mitred
	// corner would draw a sharp peak higher than it is.
	_, err := fmt.Fprintf(w, `<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="%[1]dpt" height="%[2]gpt" viewBox="0 0 %[1]d %[2]g" font-family="Liberation Sans,Arial,Helvetica,sans-serif" stroke-linejoin="round">
<title>%[3]s</title>
<path d="M0,0H%[1]dV%[2]gH0Z" fill="#FFFFFF"/>
%[4]s</svg>
`, pageWidth, top, html.EscapeString(safe(charts[0].Title)), p.String())
	return err
}
