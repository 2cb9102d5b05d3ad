package sweeps

import (
	"math"
	"strconv"
	"strings"

	"github.com/vbrtui/vbrtui/internal/analysis/trials"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/figure"
)

// A scale writes one metric's figures briefly, so that many fit across a line.
type scale struct {
	notation.Scale
	wide bool // its figures span too much for one number of decimals
}

func (f field) scale(metric string) scale {
	greatest := 0.0
	for i := range f.Table.Len {
		greatest = max(greatest, f.Table.Row(i)[f.Table.Index(metric)].Value)
	}
	kind := f.column(metric).Kind
	s := scale{Scale: kind.AxisScale(greatest)}
	switch kind {
	case figure.KindFraction:
		s.Decimals = 1
	case figure.KindCount:
		s.Decimals = 0
	default:
		s.Decimals, s.wide = 2, greatest/s.Factor >= 99.995
	}
	return s
}

func (s scale) decimals(v float64) int {
	decimals := s.Decimals
	for limit := 9.995; s.wide && decimals > 0 && v/s.Factor >= limit; limit *= 10 {
		decimals--
	}
	return decimals
}

func (s scale) digits(v float64, decimals int) string {
	switch {
	case math.IsNaN(v):
		return "-"
	case decimals == 0:
		return notation.Count(int(math.Round(v / s.Factor)))
	}
	return strconv.FormatFloat(v/s.Factor, 'f', decimals, 64)
}

// number writes a figure without its unit.
func (s scale) number(v float64) string { return s.digits(v, s.decimals(v)) }

// estimate adds the margin, if there is one.
func (s scale) estimate(e trials.Estimate) string {
	if math.IsNaN(e.Margin) {
		return s.number(e.Mean)
	}
	return s.number(e.Mean) + " ± " + s.digits(e.Margin, s.decimals(e.Mean))
}

// amount writes a figure with its unit.
func (s scale) amount(v float64) string {
	if s.Unit == "%" {
		return s.number(v) + "%"
	}
	return strings.TrimSpace(s.number(v) + " " + s.Unit)
}

// gap writes a difference, with another decimal where it would read as nothing.
func (s scale) gap(e trials.Estimate) string {
	if e.Mean/s.Factor < math.Pow10(-s.Decimals) {
		s.Decimals++
	}
	if s.Unit == "%" {
		return s.estimate(e) + " points"
	}
	return strings.TrimSpace(s.estimate(e) + " " + s.Unit)
}

// heading names a metric with its unit.
func (s scale) heading(label string) string {
	return strings.TrimSuffix(label+", "+s.Unit, ", ")
}

// keyText writes a swept value as it would be typed: "500MB", "25%".
func keyText(c figure.Column, value figure.Cell) string {
	switch {
	case value.Text != "":
		return strings.ReplaceAll(value.Text, " ", "")
	case c.Kind == figure.KindFraction:
		return notation.Number(100*value.Value) + "%"
	}
	return c.Kind.Format(value.Value)
}
