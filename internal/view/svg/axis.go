package svg

import (
	"math"
	"strconv"
	"strings"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// An extent is the range of some values.
type extent struct {
	lo, hi float64
	filled bool
}

func (e *extent) add(v float64) {
	switch {
	case !finite(v):
	case e.filled:
		e.lo, e.hi = min(e.lo, v), max(e.hi, v)
	default:
		*e = extent{v, v, true}
	}
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

// widened gives some length to an extent that has none but for rounding.
func (e extent) widened(kind figure.Kind) extent {
	const noise = 1e-9
	switch {
	case e.hi-e.lo > noise*max(1, math.Abs(e.hi)):
		return e
	case math.Abs(e.hi) > noise:
		return extent{min(0, 2*e.lo), max(0, 2*e.hi), true}
	case kind == figure.KindFraction:
		return extent{0, 0.01, true}
	}
	return extent{0, 1, true}
}

// An axis is a range with its ticks and its label.
type axis struct {
	extent
	label       string
	ticks       []tick
	logarithmic bool
}

// A tick with no label is a minor one.
type tick struct {
	value float64
	label string
}

func (t tick) length() float64 {
	if t.label == "" {
		return tickLength / 2
	}
	return tickLength
}

func (e extent) suitsRatios(a figure.Axis) bool { return a.Log && e.lo > 0 && e.hi > 10*e.lo }

// horizontal returns an axis that spans the data, and zero if that is near.
// Sizes that span more than a factor of 30 go on a logarithmic one.
func horizontal(a figure.Axis, data extent) axis {
	if data.suitsRatios(a) || a.Kind == figure.KindBytes && data.lo > 0 && data.hi > 30*data.lo {
		return logarithmic(a, data)
	}
	if data.lo > 0 && data.lo < data.hi/10 && a.Kind != figure.KindClock {
		data.lo = 0
	}
	data = data.widened(a.Kind)
	return linear(a, data, roundStep(a.Kind, (data.hi-data.lo)/9))
}

// vertical returns an axis that ends at ticks, with a little room above the
// data. It starts at zero against time, or if that costs under half its length.
// Large counts by size go on a logarithmic one: the rare sizes matter most.
func vertical(a, against figure.Axis, data extent) axis {
	const headroom, slack = 0.03, 1e-6
	if a.Kind == figure.KindCount && against.Kind == figure.KindBytes && data.hi >= 200 && data.lo < data.hi/100 {
		return logarithmic(a, extent{0.5, 1.5 * data.hi, true})
	}
	if data.suitsRatios(a) {
		return logarithmic(a, extent{data.lo / 1.2, 1.2 * data.hi, true})
	}
	if data.lo > 0 && (against.Kind == figure.KindClock || data.lo < data.hi/2) {
		data.lo = 0
	}
	data = data.widened(a.Kind)
	if top := data.hi + headroom*(data.hi-data.lo); a.Kind == figure.KindFraction && data.hi <= 1 {
		data.hi = min(top, 1)
	} else {
		data.hi = top
	}
	step := roundStep(a.Kind, (data.hi-data.lo)/8)
	return linear(a, extent{math.Floor(data.lo/step+slack) * step, math.Ceil(data.hi/step-slack) * step, true}, step)
}

// roundStep returns the least round distance between ticks from least up.
func roundStep(kind figure.Kind, least float64) float64 {
	const hour = 3600
	switch {
	case kind == figure.KindCount || kind == figure.KindIndex:
		least = max(least, 1)
	case kind == figure.KindClock && least > hour:
		return hour * roundStep(figure.KindCount, least/hour)
	case kind == figure.KindClock && least > 10:
		for _, step := range []float64{15, 30, 60, 120, 300, 600, 900, 1800, hour} {
			if step >= least {
				return step
			}
		}
	}
	decade := math.Pow10(int(math.Floor(math.Log10(least))))
	for _, step := range []float64{1, 2, 5} {
		if step*decade >= least {
			return step * decade
		}
	}
	return 10 * decade
}

func linear(a figure.Axis, e extent, step float64) axis {
	const slack = 1e-6
	suffix, format := tickFormat(a.Kind, max(e.hi, -e.lo), step)
	x := axis{extent: e, label: a.Label}
	if suffix != "" {
		x.label += " (" + suffix + ")"
	}
	for n := int64(math.Ceil(e.lo/step - slack)); float64(n) <= e.hi/step+slack; n++ {
		v := float64(n) * step
		x.ticks = append(x.ticks, tick{min(max(v, e.lo), e.hi), format(v)})
	}
	return x
}

// tickFormat returns the unit of an axis, and how to write a tick in it.
func tickFormat(kind figure.Kind, greatest, step float64) (suffix string, format func(float64) string) {
	scale := kind.AxisScale(greatest / 2)
	switch kind {
	case figure.KindClock:
		if step >= 1 || greatest >= 60 {
			return clockFormat(greatest, step)
		}
		scale.Unit = "s"
	case figure.KindCount:
		return "", kind.Format
	}
	return scale.Unit, func(v float64) string {
		return strconv.FormatFloat(v/scale.Factor, 'f', decimals(step/scale.Factor), 64)
	}
}

func clockFormat(greatest, step float64) (suffix string, format func(float64) string) {
	clock := func(v float64) string { return notation.Clock(unit.Seconds(v), decimals(step)) }
	if greatest < 3600 {
		return "m:ss", clock
	}
	return "h:mm:ss", func(v float64) string {
		text := clock(v)
		if v >= 0 && v < 3600 {
			return "0:" + strings.Repeat("0", 2-strings.Index(text, ":")) + text
		}
		return text
	}
}

// decimals returns how many it takes to tell multiples of a round step apart.
func decimals(step float64) int { return max(0, -int(math.Floor(math.Log10(step)+1e-6))) }

func logarithmic(a figure.Axis, data extent) axis {
	x := axis{extent: data, label: a.Label + " (logarithmic)", logarithmic: true}
	crowded := data.hi > 3000*data.lo
	for power := int(math.Floor(math.Log10(data.lo))); math.Pow10(power) <= data.hi; power++ {
		for digit := 1; digit < 10; digit++ {
			t := tick{value: float64(digit) * math.Pow10(power)}
			if digit == 1 || !crowded && (digit == 2 || digit == 5) {
				t.label = a.Kind.Format(t.value)
			}
			if data.lo <= t.value && t.value <= data.hi && (power >= 0 || a.Kind != figure.KindCount) {
				x.ticks = append(x.ticks, t)
			}
		}
	}
	return x
}

// place returns where v lies, from 0 at the start of the axis to 1 at its end.
// A logarithmic axis has zero at its start.
func (a axis) place(v float64) float64 {
	if a.logarithmic {
		return math.Log(max(v, a.lo)/a.lo) / math.Log(a.hi/a.lo)
	}
	return (v - a.lo) / (a.hi - a.lo)
}
