package plot

import (
	"math"
	"strconv"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// ticks are round values along a scale, and how to write them.
type ticks struct {
	values []float64
	unit   string // that label leaves out
	label  func(float64) string
}

func (t ticks) labelWidth() int {
	width := 0
	for _, v := range t.values {
		width = max(width, len(t.label(v)))
	}
	return width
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

// ticks returns round values about gap cells apart, or closer where there would
// otherwise be fewer than the two that it takes to read a scale.
func (s Scale) ticks(kind figure.Kind, gap float64) ticks {
	spaced := s.evenTicks
	if s.Log && s.To/s.From >= 5 {
		spaced = s.logTicks
	}
	t := spaced(kind, gap)
	for len(t.values) < 2 && gap > 0.3 {
		gap *= 0.8
		t = spaced(kind, gap)
	}
	return t
}

func (s Scale) evenTicks(kind figure.Kind, gap float64) ticks {
	_, length := s.span()
	step := roundStep((s.To-s.From)*gap/length, kind)
	t := labels(kind, max(math.Abs(s.From), math.Abs(s.To)), step)
	for n := math.Ceil(s.From/step - nudge); s.Cell(n*step) < s.cells && n*step <= s.To+step*nudge && len(t.values) <= s.cells; n++ {
		t.values = append(t.values, n*step)
	}
	return t
}

// upright returns the scale and ticks of a y axis. Lines are few, so a tick that
// fell between two would be visibly off. Where it costs little height, the range
// is widened until each tick is in the middle of a line and all are evenly spaced.
func upright(r Range, lines int, kind figure.Kind) (Scale, ticks) {
	s, gap := NewScale(r, lines), 1.7+float64(lines)/14
	if s.Log || s.Open || kind == figure.KindClock {
		return s, s.ticks(kind, gap)
	}
	tight := (s.To - s.From) / float64(s.cells-1)
	best, t, least := s, s.ticks(kind, gap), 1.3*tight
	power := math.Pow10(int(math.Floor(math.Log10(tight))))
	for _, c := range []struct{ factor, oddness, digit float64 }{
		{1, 1, 1}, {2, 1, 1}, {2.5, 1.08, 0.1}, {4, 1.1, 1}, {5, 1, 1},
		{10, 1, 10}, {20, 1, 10}, {25, 1.05, 1}, {40, 1.1, 10}, {50, 1, 10}, {100, 1, 100},
	} {
		for apart := int(gap); apart <= min(int(2.2*gap), s.cells/2); apart++ {
			perLine := c.factor * power / float64(apart)
			bottom := int(math.Floor(s.From/perLine + 0.45))
			top := bottom + s.cells - 1
			whole := c.digit*power >= 1 || kind != figure.KindCount && kind != figure.KindIndex
			cost := perLine * c.oddness * (1 + 0.1*(float64(apart)/gap-1)) // few ticks count against it too
			if s.To > (float64(top)+0.45)*perLine || cost >= least || !whole {
				continue
			}
			best, least = NewScale(Range{From: float64(bottom) * perLine, To: float64(top) * perLine}, lines), cost
			t = labels(kind, max(math.Abs(s.From), math.Abs(s.To)), c.digit*power)
			for line := bottom; line <= top; line++ {
				if line%apart == 0 {
					t.values = append(t.values, float64(line)*perLine)
				}
			}
		}
	}
	return best, t
}

func (s Scale) logTicks(kind figure.Kind, gap float64) ticks {
	decade := s.position(10*s.From) - s.position(s.From)
	factors, stride := []float64{1}, max(int(math.Ceil(gap/decade)), 1)
	switch {
	case decade >= 5.5*gap:
		factors = []float64{1, 2, 3, 5, 7}
	case decade >= 3*gap:
		factors = []float64{1, 2, 5}
	case decade >= 2*gap:
		factors = []float64{1, 3}
	}
	var t ticks
	for power := int(math.Floor(math.Log10(s.From))); math.Pow10(power) <= s.To*(1+nudge); power++ {
		for _, factor := range factors {
			v := factor * math.Pow10(power)
			if power%stride == 0 && v >= s.From*(1-nudge) && v <= s.To*(1+nudge) && (v >= 1 || kind != figure.KindCount) {
				t.values = append(t.values, v)
			}
		}
	}
	// One unit serves unless the ticks are so far apart that some would be long.
	if scale := kind.AxisScale(s.To); s.From >= scale.Factor/100 || kind != figure.KindBytes && kind != figure.KindRate {
		t.unit, t.label = scale.Unit, func(v float64) string { return labels(kind, s.To, v).label(v) }
	} else {
		t.label = kind.Format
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
