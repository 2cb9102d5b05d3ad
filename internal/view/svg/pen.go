package svg

import "fmt"

// A pen is how a series, a mark or a stretch is drawn. Either part may be missing.
type pen struct {
	line   line
	symbol symbol
}

// A symbol is a shape of some size. That of no shape is not drawn.
type symbol struct {
	shape  shape
	ink    ink
	radius float64
}

// A shape is a path of about unit radius around the origin.
type shape struct {
	path  string
	solid bool
}

var (
	ring     = shape{path: "M-1,0A1,1 0 0 0 1,0A1,1 0 0 0 -1,0Z"}
	square   = shape{path: "M-.85,-.85H.85V.85H-.85Z"}
	triangle = shape{path: "M0,-1.15L1.05,.7H-1.05Z"}
	cross    = shape{path: "M-.8,-.8L.8,.8M-.8,.8L.8,-.8"}
	plus     = shape{path: "M-1,0H1M0,-1V1"}
	disc     = shape{ring.path, true}
	block    = shape{square.path, true}
	pyramid  = shape{triangle.path, true}
)

func (s symbol) draw(p *page, at point) {
	const outline = 0.6
	place := fmt.Sprintf(` transform="translate(%s %s) scale(%g)"`, short(at.x), short(at.y), s.radius)
	switch {
	case s.shape.solid:
		fmt.Fprintf(p, `<path d="%s" fill="%s"%s/>`+"\n", s.shape.path, s.ink, place)
	case s.shape.path != "":
		p.strokePath(line{ink: s.ink, width: float64(int(100*outline/s.radius)) / 100}, s.shape.path, place)
	}
}

const (
	black       ink = "#000000"
	backdropInk ink = "#B4B4B4"
	stretchInk  ink = "#FDEFC8"
)

// The inks are those of Okabe and Ito, which the colour-blind can tell apart,
// the first darkened. The first three are dark, middling and light in grey.
var (
	inks   = []ink{"#0B3C78", "#D55E00", "#56B4E9", "#009E73", black, "#CC79A7", "#E69F00"}
	dashes = []string{"", "5,2", "7,2,1.5,2", "2.5,2", "1,1.5", "10,2"}
	shapes = []shape{ring, square, pyramid, cross, plus, triangle, disc, block}
)

// penFor returns the pen of series i. The lists differ in length, so that a pen
// does not come round again when its ink does.
func penFor(i int) pen {
	colour := inks[i%len(inks)]
	return pen{line{colour, 1.1, dashes[i%len(dashes)]}, symbol{shapes[i%len(shapes)], colour, 2.5}}
}

// sample draws the pen across a legend's cell.
func (p pen) sample(on *page, left point, width float64) {
	on.stroke(p.line, left, point{left.x + width, left.y})
	p.symbol.draw(on, point{left.x + width/2, left.y})
}
