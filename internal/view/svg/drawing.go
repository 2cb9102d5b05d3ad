package svg

import (
	"math"
	"slices"

	"github.com/vbrtui/vbrtui/internal/view/figure"
)

// A drawing is a chart with its axes chosen and its points thinned.
type drawing struct {
	x, y      axis
	curves    []*curve
	marks     []mark
	stretches []figure.Stretch
	rough     bool // some curve is jagged
}

// A curve is a series as it will be drawn.
type curve struct {
	name string
	pen  pen
	top  float64 // the greatest value

	runs    [][]spot
	symbols []spot
	cloud   *cloud // in place of symbols, where there are too many
}

// A mark belongs to the curve whose peak it points out, if any, and shares its ink.
type mark struct {
	figure.Mark
	pen   pen
	owner *curve
}

func newDrawing(c figure.Chart) *drawing {
	f := &drawing{stretches: c.Stretches}
	var xs, ys extent
	for i, s := range c.Series {
		var own extent
		for j := range s.Len {
			x, y := s.At(j)
			xs.add(x)
			own.add(y)
		}
		if own.filled {
			ys.add(own.lo)
			ys.add(own.hi)
		}
		f.curves = append(f.curves, &curve{name: s.Name, pen: penFor(i), top: own.hi})
	}
	for _, m := range c.Marks {
		xs.add(m.X)
		ys.add(m.Y)
	}
	for _, s := range c.Stretches {
		xs.add(s.From)
		xs.add(s.To)
	}
	f.x, f.y = horizontal(c.X, xs), vertical(c.Y, c.X, ys)
	for i, s := range c.Series {
		if s.Style == figure.Points {
			f.scatter(f.curves[i], s)
		} else {
			f.trace(f.curves[i], s, i)
		}
	}
	f.calmRoughCurves()
	for _, m := range c.Marks {
		f.addMark(m)
	}
	return f
}

func (f *drawing) scatter(c *curve, s figure.Series) {
	const mostSymbols, mostLargeSymbols = 400, 60
	c.pen.line.width = 0
	var all cloud
	for i := range s.Len {
		if x, y := s.At(i); finite(x) && finite(y) {
			point := spot{f.x.place(x), f.y.place(y)}
			all.add(point)
			if len(c.symbols) <= mostSymbols {
				c.symbols = append(c.symbols, point)
			}
		}
	}
	switch {
	case len(c.symbols) > mostSymbols:
		c.symbols, c.cloud, c.pen.symbol.shape = nil, &all, block
		for _, earlier := range f.curves {
			if earlier != c && earlier.cloud != nil {
				earlier.cloud.contest(c.cloud)
			}
		}
	case s.Len > mostLargeSymbols:
		c.pen.symbol.radius = 1.8
	}
}

// trace thins series i to a line. A line of few points has a symbol on each.
// Among more than two, a longer one has a few, staggered against the others'.
func (f *drawing) trace(c *curve, s figure.Series, i int) {
	const fewPoints, symbolsAcross = 25, 6
	c.runs = thinLine(s, f.x, f.y)
	spots := slices.Concat(c.runs...)
	switch {
	case s.Style == figure.Line && s.Len <= fewPoints || len(spots) == 1:
		c.symbols = spots
	case len(f.curves) > 2 && len(spots) > 0:
		for n := range symbolsAcross {
			x := (float64(n) + float64(i+1)/float64(len(f.curves)+1)) / symbolsAcross
			if j := slices.IndexFunc(spots, func(p spot) bool { return p.x >= x }); j > 0 {
				a, b := spots[j-1], spots[j]
				c.symbols = append(c.symbols, spot{x, a.y + (b.y-a.y)*(x-a.x)/(b.x-a.x)})
			}
		}
	default:
		c.pen.symbol.shape = shape{}
	}
}

// calmRoughCurves draws jagged lines thin and unbroken, since dashes are lost
// in them. A first one that is jagged under a far calmer second becomes a backdrop.
func (f *drawing) calmRoughCurves() {
	const rough = 12
	for _, c := range f.curves {
		if travel(c.runs) > rough {
			c.pen.line.width, c.pen.line.dashes = 0.6, ""
			f.rough = true
		}
	}
	if len(f.curves) != 2 || f.curves[1].runs == nil {
		return
	}
	if back, front := f.curves[0], f.curves[1]; travel(back.runs) > max(rough, 4*travel(front.runs)) {
		back.pen.line.ink, front.pen.line = backdropInk, penFor(0).line
		back.pen.symbol.ink, front.pen.symbol.ink = backdropInk, front.pen.line.ink
	}
}

func (f *drawing) addMark(m figure.Mark) {
	added := mark{Mark: m}
	colour, form := black, disc
	for i, c := range slices.Backward(f.curves) {
		taken := slices.ContainsFunc(f.marks, func(o mark) bool { return o.owner == c && finite(o.X) == finite(m.X) })
		if !taken && c.runs != nil && math.Abs(c.top-m.Y) <= 1e-9*math.Abs(m.Y) {
			added.owner, colour = c, c.pen.line.ink
			form = []shape{disc, block}[i%2]
		}
	}
	switch {
	case finite(m.X) && finite(m.Y):
		added.pen.symbol = symbol{form, colour, 3}
	case added.owner != nil:
		added.pen.line = line{colour, 0.7, "1.5,1.5"}
	case slices.ContainsFunc(f.marks, func(o mark) bool { return o.owner == nil && o.pen.line.width > 0 }):
		added.pen.line = penFor(len(f.curves) + len(f.marks)).line
	default:
		added.pen.line = line{black, 0.8, "5,2.5"}
	}
	f.marks = append(f.marks, added)
}
