package plot

import (
	"math"
	"slices"

	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/internal/view/figure"
)

// A braille cell is so many dots across and up.
const dotsAcross, dotsUp = 2, 4

// A gathered layer has its points in columns, cut down to what its stroke shows.
type gathered struct {
	Layer
	columns []extremes
	across  int  // how many columns make a cell
	crowded bool // some column stands for several points
}

func gather(layers []Layer, x Scale, look canvas.Look) []gathered {
	all := make([]gathered, len(layers))
	for i, l := range layers {
		g := gathered{Layer: l, across: 1}
		g.Stroke = l.Stroke.in(look)
		if look.Braille() && (g.Stroke.isLine() || g.Stroke == Filled) {
			g.across = dotsAcross
		}
		g.columns, g.crowded = l.columns(x.finer(g.across), l.Stroke.isBar())
		for j := range g.columns {
			switch c := &g.columns[j]; {
			case c.empty() || g.Stroke == Solid:
			case g.Stroke == Lows:
				c.high = c.low
			default:
				c.low = c.high
			}
		}
		all[i] = g
	}
	chooseLetters(all, look)
	return all
}

// at returns the value that stands for cell x, if the layer has any there.
func (g gathered) at(x int) (y float64, ok bool) {
	e := nothing
	for _, column := range g.columns[x*g.across:][:g.across] {
		e.merge(column)
	}
	if g.Stroke == Lows {
		return e.low, !e.empty()
	}
	return e.high, !e.empty()
}

func (p Plot) xRange() Range {
	r := p.Range
	if r.To <= r.From && !r.Open {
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
		r.From, r.To = e.low, e.high
	}
	r.Log = r.Log || p.X.Log && spans(10, r.From, r.To)
	return r
}

func spans(fold, low, high float64) bool { return low > 0 && high >= fold*low*(1-nudge) }

// standing reports whether some layer is solid from the axis up.
func (p Plot) standing() bool {
	return slices.ContainsFunc(p.Layers, func(l Layer) bool { return l.Stroke.isBar() || l.Stroke == Filled })
}

// yRange takes in all that is drawn, and the levels.
func (p Plot) yRange(layers []gathered) Range {
	log := p.Y.Log || p.LogY
	bars := slices.ContainsFunc(p.Layers, func(l Layer) bool { return l.Stroke.isBar() })
	e, risen := nothing, math.Inf(-1)
	for _, l := range layers {
		rise := 0
		if p.SkipRise && l.Search(p.xRange().From) == 0 {
			rise = len(l.columns) / 16
		}
		for x, column := range l.columns {
			switch {
			case log && column.high == 0 && (l.Stroke.isBar() || p.Y.Kind == figure.KindCount): // nothing to show
			case x < rise && !column.empty():
				risen = max(risen, column.high)
			case !column.empty():
				if !log || column.low != 0 || p.Y.Kind != figure.KindCount {
					e.include(0, column.low)
				}
				e.include(0, column.high)
			}
		}
	}
	if risen > e.high {
		e.include(0, risen)
	}
	for _, m := range p.Marks {
		if m.isLevel() {
			e.include(0, m.Y)
		}
	}
	log = !e.empty() && (p.Y.Log && spans(10, e.low, e.high) || p.LogY && spans(5, e.low, e.high))
	switch {
	case log && (bars || p.Y.Kind == figure.KindCount):
		e.low /= 2 // so that the least still has some height
	case !log && (p.FromZero || p.standing() || e.empty()):
		e.include(0, 0)
	}
	if bars && e.high > 0 {
		// They stand on the axis, and the tallest just fills the field.
		return Range{From: e.low, To: e.high + (e.high-e.low)*1e-4, Log: log, Open: true}
	}
	return Range{From: e.low, To: e.high, Log: log}
}
