package plot

import (
	"math"
	"strconv"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/trace/unit"
)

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
	return Scale{r, max(cells, 2)}
}

// Cells returns how many cells the scale covers.
func (s Scale) Cells() int { return s.cells }

// span returns where the range starts and how long it is, in cells.
func (s Scale) span() (start, length float64) {
	if s.Open {
		return 0, float64(s.cells)
	}
	return 0.5, float64(s.cells - 1)
}

// position returns where v lies, in cells from the edge of the first.
func (s Scale) position(v float64) float64 {
	start, length := s.span()
	if s.Log {
		return start + length*math.Log(max(v, math.SmallestNonzeroFloat64)/s.From)/math.Log(s.To/s.From)
	}
	return start + length*(v-s.From)/(s.To-s.From)
}

// nudge keeps a value that lies on an edge from falling to either side by rounding.
const nudge = 1e-6

// Cell returns the cell that v falls in: -1 or Cells() if it is outside.
func (s Scale) Cell(v float64) int {
	return int(math.Floor(min(max(s.position(v)+nudge, -1), float64(s.cells))))
}

// Edge returns the value at which a cell starts.
func (s Scale) Edge(cell int) float64 {
	start, length := s.span()
	share := (float64(cell) - nudge - start) / length
	if s.Log {
		return s.From * math.Pow(s.To/s.From, share)
	}
	return s.From + (s.To-s.From)*share
}

// ticks are round values along a scale, and how to write them.
type ticks struct {
	values []float64
	unit   string // that label leaves out
	label  func(float64) string
}

// clockSteps are the round lengths of time from a second to half a day.
var clockSteps = []float64{1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200}

// roundStep returns the least round step that is no shorter than least.
func roundStep(least float64, kind figure.Kind) float64 {
	if kind == figure.KindClock && least > 0.5 {
		for _, step := range clockSteps {
			if step >= least {
				return step
			}
		}
		const day = 86400
		return day * roundStep(least/day, figure.KindCount)
	}
	if kind == figure.KindCount || kind == figure.KindIndex {
		least = max(least, 1)
	}
	power := math.Pow10(int(math.Floor(math.Log10(least))))
	for _, factor := range []float64{1, 2, 5} {
		if power*factor >= least*(1-nudge) {
			return power * factor
		}
	}
	return power * 10
}

// ticks returns round values at least gap cells apart.
func (s Scale) ticks(kind figure.Kind, gap float64) ticks {
	if s.Log && s.To/s.From >= 10 {
		return s.logTicks(kind, gap)
	}
	_, length := s.span()
	step := roundStep((s.To-s.From)*gap/length, kind)
	t := labels(kind, max(math.Abs(s.From), math.Abs(s.To)), step)
	for n := math.Ceil(s.From/step - nudge); s.Cell(n*step) < s.cells && n*step <= s.To+step*nudge && len(t.values) <= s.cells; n++ {
		t.values = append(t.values, n*step)
	}
	return t
}

func (s Scale) logTicks(kind figure.Kind, gap float64) ticks {
	factors := []float64{1}
	if s.position(2*s.From)-s.position(s.From) >= gap/1.5 {
		factors = []float64{1, 2, 5}
	}
	var values []float64
	for power := int(math.Floor(math.Log10(s.From))); math.Pow10(power) <= s.To; power++ {
		for _, factor := range factors {
			if v := factor * math.Pow10(power); v >= s.From && v <= s.To {
				values = append(values, v)
			}
		}
	}
	t := labels(kind, s.To, s.From)
	t.values = values
	if kind == figure.KindBytes || kind == figure.KindRate {
		// They are too far apart in size to share a prefix.
		t.unit, t.label = "", kind.Format
	}
	return t
}

// labels chooses one unit and one number of decimals for multiples of step.
func labels(kind figure.Kind, greatest, step float64) ticks {
	scale := kind.AxisScale(greatest)
	decimals := max(0, -int(math.Floor(math.Log10(step/scale.Factor)+nudge)))
	return ticks{unit: scale.Unit, label: func(v float64) string {
		if kind == figure.KindClock {
			return notation.Clock(unit.Seconds(v), min(decimals, 6))
		}
		if math.Abs(v) < step/2 {
			return "0"
		}
		return strconv.FormatFloat(v/scale.Factor, 'f', decimals, 64)
	}}
}
