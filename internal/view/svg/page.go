package svg

import (
	"fmt"
	"html"
	"math"
	"strconv"
	"strings"
)

// A point is a place on the page, in points from its top left corner.
type point struct{ x, y float64 }

// An ink is a colour as SVG spells it.
type ink string

// A line is how a path is stroked. One of no width is not drawn.
type line struct {
	ink    ink
	width  float64
	dashes string // as SVG spells them; "" for none
}

// A page gathers the elements of a document.
type page struct{ strings.Builder }

// short writes a length to a tenth of a point: finer digits would only fill the file.
func short(length float64) string {
	return strconv.FormatFloat(math.Round(length*10)/10+0, 'f', -1, 64)
}

func (p *page) stroke(l line, points ...point) {
	var path strings.Builder
	command, last := "M", ""
	for _, at := range points {
		if place := short(at.x) + "," + short(at.y); place != last {
			path.WriteString(command + place)
			command, last = "L", place
		}
	}
	p.strokePath(l, path.String(), "")
}

func (p *page) strokePath(l line, path, attributes string) {
	if l.width == 0 {
		return
	}
	if l.dashes != "" {
		attributes += ` stroke-dasharray="` + l.dashes + `"`
	}
	fmt.Fprintf(p, `<path d="%s" fill="none" stroke="%s" stroke-width="%g"%s/>`+"\n", path, l.ink, l.width, attributes)
}

func (p *page) fill(colour ink, from, to point) {
	fmt.Fprintf(p, `<path d="M%s,%sH%sV%sH%[1]sZ" fill="%[5]s"/>`+"\n", short(from.x), short(from.y), short(to.x), short(to.y), colour)
}

// An anchor is the part of a label that is put at a point.
type anchor string

const (
	byStart  anchor = ""
	byMiddle anchor = ` text-anchor="middle"`
	byEnd    anchor = ` text-anchor="end"`
	upright  anchor = byMiddle + ` transform="rotate(-90)"`
)

// write centres a label's height on a point.
func (p *page) write(l label, at point, by anchor) {
	const centreAboveBaseline = 0.35
	if by == upright {
		at = point{-at.y, at.x}
	}
	fmt.Fprintf(p, `<text x="%s" y="%s" font-size="%g" fill="%s"%s>%s</text>`+"\n",
		short(at.x), short(at.y+centreAboveBaseline*l.style.size), l.style.size, l.style.ink, by, html.EscapeString(l.text))
}

// A field is the rectangle within a chart's axes.
type field struct{ left, top, right, bottom float64 }

func (f field) at(s spot) point {
	return point{f.left + s.x*(f.right-f.left), f.bottom - s.y*(f.bottom-f.top)}
}
