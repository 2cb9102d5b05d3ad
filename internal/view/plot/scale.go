package plot

import "math"

// A Range is a stretch of an axis.
type Range struct {
	From, To float64
	Log      bool // space it by ratios; From must then be above zero

	// Open leaves To just off the right edge, as for a run of frames that ends
	// there. Otherwise the ends are in the middle of the outer cells.
	Open bool
}

// A Scale lays a range over a line of cells.
type Scale struct {
	Range
	cells int
	inset float64 // of the range from either end, in cells
}

// NewScale widens a range of one value so that it can be drawn.
func NewScale(r Range, cells int) Scale {
	r.Log = r.Log && r.From > 0
	if !(r.To-r.From > 1e-9*math.Abs(r.To)) {
		margin := math.Abs(r.From) / 10
		if r.Open || margin == 0 {
			r.To = r.From + 1
		} else {
			r.From, r.To = r.From-margin, r.From+margin
		}
	}
	s := Scale{Range: r, cells: max(cells, 2)}
	if !r.Open {
		s.inset = 0.5
	}
	return s
}

// finer returns s with each cell split into n.
func (s Scale) finer(n int) Scale { return Scale{s.Range, s.cells * n, s.inset * float64(n)} }

// Cells returns how many cells the scale covers.
func (s Scale) Cells() int { return s.cells }

// span returns where the range starts and how long it is, in cells.
func (s Scale) span() (start, length float64) { return s.inset, float64(s.cells) - 2*s.inset }

// position returns where v lies, in cells from the edge of the first.
func (s Scale) position(v float64) float64 {
	start, length := s.span()
	if s.Log {
		return start + length*math.Log(max(v/s.From, 1e-300))/math.Log(s.To/s.From)
	}
	return start + length*(v-s.From)/(s.To-s.From)
}

// nudge keeps a value that lies on an edge from falling to either side by rounding.
const nudge = 1e-6

// Cell returns the cell that v falls in: -1 or Cells() if it is outside.
func (s Scale) Cell(v float64) int {
	return int(math.Floor(min(max(s.position(v)+nudge, -1), float64(s.cells))))
}

// nearest returns the cell that v falls in, or the outermost on its side.
func (s Scale) nearest(v float64) int { return min(max(s.Cell(v), 0), s.cells-1) }

// holds reports whether v falls in one of the cells.
func (s Scale) holds(v float64) bool { return s.Cell(v) == s.nearest(v) }

// Edge returns the value at which a cell starts.
func (s Scale) Edge(cell int) float64 {
	start, length := s.span()
	share := (float64(cell) - nudge - start) / length
	if s.Log {
		return s.From * math.Pow(s.To/s.From, share)
	}
	return s.From + (s.To-s.From)*share
}

// cellsOf returns the first and last cells of a stretch that ends just before
// to. If it is out of view, last is less than first.
func (s Scale) cellsOf(from, to float64) (first, last int) {
	first = s.Cell(from)
	last = max(first, int(math.Ceil(min(max(s.position(to)-2*nudge, -1), float64(s.cells))))-1)
	return max(first, 0), min(last, s.cells-1)
}
