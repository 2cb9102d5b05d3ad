package plot

import (
	"math"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/tui/internal/canvas"
)

// A Mark is a level or a place to point out, in a colour.
type Mark struct {
	figure.Mark
	Colour canvas.Style
}

func (m Mark) isLevel() bool { return math.IsNaN(m.X) }

// markRow returns the line of a level or a point, and the top for a vertical line.
func (d Drawn) markRow(m Mark) int {
	if math.IsNaN(m.Y) {
		return 0
	}
	row, _ := d.row(m.Y)
	return row
}

func (d Drawn) shows(m Mark) bool {
	return !m.isLevel() && d.X.Cell(m.X) >= 0 && d.X.Cell(m.X) < d.X.cells
}

func (d Drawn) drawMarkLines(marks []Mark) {
	for _, m := range marks {
		switch {
		case m.isLevel():
			d.Field.Row(d.markRow(m)).Fill('╌', m.Colour)
		case d.shows(m):
			d.Field.Sub(d.X.Cell(m.X), d.markRow(m), 1, d.Field.H).Fill('┊', m.Colour)
		}
	}
}

// A spot is a run of cells on one line of the field.
type spot struct{ x, y, width int }

func (s spot) touches(other spot) bool {
	return s.y == other.y && s.x <= other.x+other.width && other.x <= s.x+s.width
}

// drawMarkLabels puts each label where it hides least, and never on another.
func (d Drawn) drawMarkLabels(marks []Mark) {
	var taken []spot
	for _, m := range marks {
		if d.shows(m) && !math.IsNaN(m.Y) {
			at := spot{d.X.Cell(m.X), d.markRow(m), 1}
			d.Field.Set(at.x, at.y, '◆', m.Colour|canvas.Bold)
			taken = append(taken, at)
		}
	}
	for _, m := range marks {
		spots := slices.DeleteFunc(d.spots(m), func(s spot) bool {
			return s.x < 0 || s.x+s.width > d.Field.W || s.y >= d.Field.H || slices.ContainsFunc(taken, s.touches)
		})
		if len(spots) > 0 {
			at := slices.MinFunc(spots, func(a, b spot) int { return d.clutter(a) - d.clutter(b) })
			d.Field.Text(at.x, at.y, m.Label, m.Colour|canvas.Bold)
			for _, x := range []int{at.x - 1, at.x + at.width} {
				if d.Field.Glyph(x, at.y) == '╌' {
					d.Field.Set(x, at.y, ' ', canvas.Plain)
				}
			}
			taken = append(taken, at)
		}
	}
}

// spots lists where a mark's label may go, the best first: on a level from the
// right, or beside a place and down its line.
func (d Drawn) spots(m Mark) []spot {
	var spots []spot
	width, row := d.Field.Width(m.Label), d.markRow(m)
	if m.isLevel() {
		for x := d.Field.W - width; x >= 0; x -= 2 {
			spots = append(spots, spot{x, row, width})
		}
	}
	for y := row; d.shows(m) && y < d.Field.H; y++ {
		x := d.X.Cell(m.X)
		spots = append(spots, spot{x + 2, y, width}, spot{x - 1 - width, y, width})
	}
	return spots
}

// clutter counts the cells of curves and bars in and beside a spot.
func (d Drawn) clutter(s spot) int {
	covered := 0
	for x := s.x - 1; x <= s.x+s.width; x++ {
		if glyph := d.Field.Glyph(x, s.y); !strings.ContainsRune(" ╌·", glyph) {
			covered++
		}
	}
	return covered
}
