package plot

import (
	"cmp"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/internal/view/figure"
)

func (d Drawn) drawYAxis(gutter canvas.Area, t ticks) {
	rule := gutter.Right(1)
	rule.Fill('│', canvas.Faint)
	for _, v := range t.values {
		if row := d.row(v); rule.Glyph(0, row) != '┤' {
			gutter.TextRight(row, t.label(v), canvas.Faint)
			rule.Set(0, row, '┤', canvas.Faint)
		}
	}
}

// drawXAxis draws a rule over a line of labels. It returns the part of the rule
// that lies under the field, and the first column that is clear of the labels.
func drawXAxis(area canvas.Area, gutter int, s Scale, kind figure.Kind) (rule canvas.Area, free int) {
	area.Set(gutter-1, 0, '└', canvas.Faint)
	rule = area.Sub(gutter, 0, s.cells, 1)
	rule.Fill('─', canvas.Faint)
	t := s.ticks(kind, 6+float64(s.cells)/40)
	if room := t.labelWidth() + len(t.unit) + 3; room > 6 {
		t = s.ticks(kind, float64(room)+float64(s.cells)/40)
	}
	for _, v := range t.values {
		text := t.label(v)
		switch {
		case s.Log && (kind == figure.KindBytes || kind == figure.KindRate):
			text = kind.Format(v)
		case t.unit == "%":
			text += t.unit
		case t.unit != "" && text != "0":
			text += " " + t.unit
		}
		cell := s.Cell(v)
		if x := min(max(gutter+cell-len(text)/2, 0), area.W-len(text)); x >= free {
			rule.Set(cell, 0, '┬', canvas.Faint)
			free = area.Text(x, 1, text, canvas.Faint) + 1
		}
	}
	return rule, free
}

// drawXLabel names the axis after its end, and reports whether there was room.
func drawXLabel(area canvas.Area, free, end int, text string) bool {
	x := max(free, min(end+1, area.W-area.Width(text)))
	if x+area.Width(text) > area.W {
		return false
	}
	area.Text(x, 1, text, canvas.Faint)
	return true
}

// Axis draws a bare x axis on two lines, after a gutter, for rows that the
// caller draws above it.
func Axis(area canvas.Area, gutter int, r Range, kind figure.Kind) Drawn {
	d := Drawn{X: NewScale(r, area.W-gutter)}
	d.axis, _ = drawXAxis(area, gutter, d.X, kind)
	return d
}

// drawHeading says what the axes are, and on the right whatever found no room
// in the field. Remarks get the room that is left.
func (d *drawing) drawHeading(line canvas.Area, p Plot, unit string, xNamed bool) {
	const gap = 2
	if d.y.Log {
		unit = strings.TrimPrefix(unit+", log", ", ")
	}
	if unit != "" {
		unit = " (" + unit + ")"
	}
	// The unit follows the quantity, which gives way to it if it is long.
	title := cmp.Or(p.Title, p.Y.Label)
	quantity, _, _ := strings.Cut(title, " against ")
	x := line.Sub(0, 0, line.W-line.Width(unit), 1).Text(0, 0, quantity, canvas.Faint)
	line.Left(line.Text(x, 0, unit+title[len(quantity):], canvas.Faint))
	remark := func(text string) {
		if line.Width(text) <= line.W {
			line.Left(line.Text(0, 0, text, canvas.Faint))
		}
	}
	if !xNamed && p.Title == "" && p.X.Label != "" {
		remark(" against " + p.X.Label)
	}
	var keys []label
	width := 0
	for _, key := range d.keys {
		if w := gap + line.Width(key.text); width+w <= line.W {
			keys, width = append(keys, key), width+w
		}
	}
	right := line.Right(width)
	for _, key := range keys {
		right.Left(right.Text(gap, 0, key.text, key.style))
	}
	for _, note := range []string{p.Note, d.caveat(p.Y.Label)} {
		if note != "" {
			remark(", " + note)
		}
	}
}

// caveat owns up where a column shows only one extreme of its points, unless the label says so.
func (d *drawing) caveat(label string) string {
	showing := func(shows func(Stroke) bool) bool {
		return slices.ContainsFunc(d.layers, func(l gathered) bool { return l.crowded && shows(l.Stroke) })
	}
	switch {
	case strings.Contains(label, "lowest") || strings.Contains(label, "highest"):
	case showing(func(s Stroke) bool { return s == Lows }):
		return "each column's lowest"
	case showing(func(s Stroke) bool { return s != Solid && s != Crosses }):
		return "each column's highest"
	}
	return ""
}
