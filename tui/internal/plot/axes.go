package plot

import (
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/tui/internal/canvas"
)

func labelWidth(t ticks) int {
	width := 0
	for _, v := range t.values {
		width = max(width, len(t.label(v)))
	}
	return width
}

func (d Drawn) drawYAxis(gutter canvas.Area, t ticks) {
	rule := gutter.Right(1)
	rule.Fill('│', canvas.Faint)
	for _, v := range t.values {
		row := gutter.H - 1 - d.y.Cell(v)
		gutter.TextRight(row, t.label(v), canvas.Plain)
		rule.Set(0, row, '┤', canvas.Faint)
	}
}

// drawXAxis draws a rule over a line of labels, and returns the part of the rule
// that lies under the field.
func drawXAxis(area canvas.Area, gutter int, s Scale, kind figure.Kind) canvas.Area {
	area.Set(gutter-1, 0, '└', canvas.Faint)
	rule := area.Sub(gutter, 0, area.W, 1)
	rule.Fill('─', canvas.Faint)
	t := s.ticks(kind, 6)
	if room := labelWidth(t) + len(t.unit) + 3; room > 6 {
		t = s.ticks(kind, float64(room))
	}
	free := 0
	for _, v := range t.values {
		text := t.label(v)
		if t.unit == "%" {
			text += t.unit
		} else if t.unit != "" && text != "0" {
			text += " " + t.unit
		}
		cell := s.Cell(v)
		rule.Set(cell, 0, '┬', canvas.Faint)
		if x := min(gutter+cell-len(text)/2, area.W-len(text)); x >= free {
			free = area.Text(x, 1, text, canvas.Plain) + 1
		}
	}
	return rule
}

// Axis draws a bare x axis on two lines, after a gutter, for rows that the
// caller draws above it.
func Axis(area canvas.Area, gutter int, r Range, kind figure.Kind) Drawn {
	s := NewScale(r, area.W-gutter)
	return Drawn{X: s, axis: drawXAxis(area, gutter, s, kind)}
}
