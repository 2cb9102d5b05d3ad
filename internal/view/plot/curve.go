package plot

import (
	"math"
	"sort"

	"github.com/vbrtui/vbrtui/internal/view/figure"
)

// blockLen balances the points read one by one at the ends of a column against
// the blocks read in between.
const blockLen = 64

// extremes are the lowest and highest of some points. With none, peak is -1.
type extremes struct {
	low, high float64
	peak      int // the first point that is so high
}

var nothing = extremes{low: math.Inf(1), high: math.Inf(-1), peak: -1}

func (e extremes) empty() bool { return e.peak < 0 }

func (e *extremes) merge(other extremes) {
	if other.low < e.low {
		e.low = other.low
	}
	if other.high > e.high {
		e.high, e.peak = other.high, other.peak
	}
}

// include leaves out a y that is not finite, which is a gap.
func (e *extremes) include(i int, y float64) {
	if y-y == 0 {
		e.merge(extremes{y, y, i})
	}
}

// A Curve is a series with the extremes of each block of its points, so that
// drawing it costs little at any length and no zoom hides a peak.
type Curve struct {
	figure.Series
	blocks []extremes
}

// NewCurve reads every point of s, so a long series belongs in the background.
func NewCurve(s figure.Series) *Curve {
	c := &Curve{Series: s, blocks: make([]extremes, s.Len/blockLen)}
	for b := range c.blocks {
		c.blocks[b] = nothing
		for i := b * blockLen; i < (b+1)*blockLen; i++ {
			_, y := s.At(i)
			c.blocks[b].include(i, y)
		}
	}
	return c
}

func (c *Curve) extremes(from, to int) extremes {
	e := nothing
	for i := from; i < to; {
		if i%blockLen == 0 && i+blockLen <= to {
			e.merge(c.blocks[i/blockLen])
			i += blockLen
			continue
		}
		_, y := c.At(i)
		e.include(i, y)
		i++
	}
	return e
}

// Peak returns the first highest of the points [from, to), or from if all are gaps.
func (c *Curve) Peak(from, to int) int { return max(c.extremes(from, to).peak, from) }

// Search returns the first point at or after x, or Len if there is none.
func (c *Curve) Search(x float64) int {
	return sort.Search(c.Len, func(i int) bool {
		at, _ := c.At(i)
		return at >= x
	})
}

// columns returns the extremes of what falls in each column of the scale, and
// whether some column has several points. A lone point of a series that is not
// joined takes one column, or as a bar nearly all up to the next point.
func (c *Curve) columns(s Scale, bars bool) (columns []extremes, crowded bool) {
	columns = make([]extremes, s.cells)
	from := c.Search(s.Edge(0))
	for x := range columns {
		to := c.Search(s.Edge(x + 1))
		columns[x] = c.extremes(from, to)
		crowded = crowded || to-from > 2 || to-from == 2 && c.Style != figure.Steps
		switch {
		case c.Style != figure.Points && (from == to || c.Style == figure.Steps):
			c.bridge(&columns[x], s, x, from)
		case bars && from == to:
			c.widen(&columns[x], s, x, from)
		}
		from = to
	}
	return columns, crowded
}

// widen adds to column x the bar of the point before next, if it reaches so
// far. The last is as wide as the one before it, and wide bars stand apart.
func (c *Curve) widen(e *extremes, s Scale, x, next int) {
	if next == 0 || c.Len < 2 {
		return
	}
	start, y := c.At(next - 1)
	second := min(next, c.Len-1)
	x0, _ := c.At(second - 1)
	x1, _ := c.At(second)
	end := s.Cell(start + x1 - x0)
	if s.position(x1)-s.position(x0) >= 3 {
		end--
	}
	if x < end {
		e.include(next-1, y)
	}
}

// bridge adds to column x what passes through it from the point before next.
func (c *Curve) bridge(e *extremes, s Scale, x, next int) {
	if next == 0 || next == c.Len {
		return
	}
	x0, y0 := c.At(next - 1)
	x1, y1 := c.At(next)
	switch {
	case c.Style == figure.Line:
		from, to := s.position(x0), s.position(x1)
		e.include(next-1, y0+(y1-y0)*min(max((float64(x)+0.5-from)/(to-from), 0), 1))
	case e.empty() || s.position(x1) >= float64(x)+0.5:
		// A step counts in the column where it ends only if it fills half of it.
		e.include(next-1, y0)
	}
}
