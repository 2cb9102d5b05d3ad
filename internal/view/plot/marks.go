package plot

import (
	"math"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/internal/view/figure"
)

// A Mark is a level or a place to point out, in a colour.
type Mark struct {
	figure.Mark
	Colour canvas.Style
}

func (m Mark) isLevel() bool { return math.IsNaN(m.X) }

// word returns the first word of the label.
func (m Mark) word() string {
	word, _, _ := strings.Cut(m.Label, " ")
	return word
}

// A Stretch is a part of the x axis to point out, in a colour.
type Stretch struct {
	figure.Stretch
	Colour canvas.Style
	Tint   bool // the first layer takes the colour there
}

// A spot is a run of cells on one line of the field.
type spot struct{ x, row, width int }

// isFree reports whether a spot is in the field and blank, with a space on either side.
func (d *drawing) isFree(s spot) bool {
	if s.x < 0 || s.x+s.width > d.Field.W {
		return false
	}
	for x := max(s.x-1, 0); x <= min(s.x+s.width, d.Field.W-1); x++ {
		if !d.Field.Blank(x, s.row) || d.inLabel(x, s.row, 0) {
			return false
		}
	}
	return true
}

// inLabel reports whether a cell is in a label, or within so many cells of one.
func (d *drawing) inLabel(x, row, within int) bool {
	return slices.ContainsFunc(d.labels, func(s spot) bool { return s.row == row && x >= s.x-within && x < s.x+s.width+within })
}

func (d *drawing) write(s spot, l label) {
	d.Field.Text(s.x, s.row, l.text, l.style)
	d.labels = append(d.labels, s)
}

// place puts a label in the first free spot, or else after a sign in the heading.
func (d *drawing) place(l label, sign string, spots []spot) {
	if l.text == "" {
		return
	}
	if i := slices.IndexFunc(spots, d.isFree); i >= 0 {
		d.write(spots[i], l)
	} else {
		d.keys = append(d.keys, label{sign + " " + l.text, l.style})
	}
}

// drawPlaces marks the points, which labels must then keep clear of.
func (d *drawing) drawPlaces(marks []Mark) {
	for _, m := range marks {
		if !m.isLevel() && !math.IsNaN(m.Y) && d.X.holds(m.X) && d.y.holds(m.Y) {
			d.put(d.X.Cell(m.X), d.row(m.Y), '◆', m.Colour|canvas.Bold)
		}
	}
}

// drawMarks writes the labels, and then draws dotted lines around them and the data.
func (d *drawing) drawMarks(marks []Mark) {
	var levels, places []Mark
	for _, m := range marks {
		switch {
		case !m.isLevel():
			if d.X.holds(m.X) {
				places = append(places, m)
			}
		case !math.IsNaN(m.Y) && d.y.holds(m.Y):
			levels = append(levels, m)
		}
	}
	for _, m := range levels {
		d.labelLevel(m, levels)
	}
	for _, m := range places {
		x := d.X.Cell(m.X)
		d.place(label{m.Label, m.Colour}, "◆", d.beside(x, x, d.top(m), m.Label))
	}
	for _, s := range d.stretches {
		if first, last := d.X.cellsOf(s.From, s.To); first <= last {
			d.place(label{s.Label, s.Colour}, "━", d.beside(first, last, 0, s.Label))
		}
	}
	d.drawLevels(levels)
	for _, m := range places {
		d.drawRule(d.X.Cell(m.X), d.top(m), canvas.Faint)
	}
	for _, s := range d.stretches {
		d.drawStretch(s)
	}
}

// top returns the line of a place, which is the first for a vertical line.
func (d *drawing) top(m Mark) int {
	if math.IsNaN(m.Y) {
		return 0
	}
	return d.row(m.Y)
}

// labelLevel writes a label on its level if there is room. Otherwise its first
// word goes in the margin, and the whole of it in the heading.
func (d *drawing) labelLevel(m Mark, levels []Mark) {
	width, own := d.Field.Width(m.Label), d.row(m.Y)
	spots := d.along(own, width)
	if word := m.word(); word != "" && !slices.ContainsFunc(spots, d.isFree) && d.hasMarginFor(d.margin.Width(word)) {
		if d.endings = append(d.endings, ending{label{word, m.Colour}, m.Y}); word == m.Label {
			return
		}
	} else {
		// Just off the level will do, unless it could be taken for another's.
		for _, row := range []int{own - 1, own + 1} {
			if !slices.ContainsFunc(levels, func(other Mark) bool { return math.Abs(float64(d.row(other.Y)-row)) <= 1 && other.Y != m.Y }) {
				spots = append(spots, d.along(row, width)...)
			}
		}
	}
	d.place(label{m.Label, m.Colour}, "┄", spots)
}

// along lists the spots of a line, from the right.
func (d *drawing) along(row, width int) (spots []spot) {
	for x := d.Field.W - width; x >= 0; x-- {
		spots = append(spots, spot{x, row, width})
	}
	return spots
}

// beside lists spots within the columns first to last and on either side of
// them, from a line downwards and then just above it.
func (d *drawing) beside(first, last, top int, text string) (spots []spot) {
	width := d.Field.Width(text)
	add := func(row int) {
		if room := last - first + 1; room >= width+4 {
			spots = append(spots, spot{first + (room-width)/2, row, width}, spot{first + 2, row, width}, spot{last - 1 - width, row, width})
		}
		spots = append(spots, spot{last + 2, row, width}, spot{first - 1 - width, row, width})
	}
	add(top)
	add(top - 1)
	for row := top + 1; row < d.Field.H; row++ {
		add(row)
	}
	return spots
}

// drawLevels draws behind the data, except that a level is dashed across the
// midst of an area, and now and then lends its colour to a cell where it passes
// just clear of a curve. Levels that share a line take the colour of the last.
func (d *drawing) drawLevels(levels []Mark) {
	for row := range d.Field.H {
		var left, right rune
		var colour canvas.Style
		for _, m := range levels {
			if dot := d.y.finer(dotsUp).nearest(m.Y) % dotsUp; d.row(m.Y) == row {
				left, right, colour = left|dotBits[0][dot], right|dotBits[1][dot], m.Colour
			}
		}
		for x := 0; left != 0 && x < d.Field.W; x++ {
			switch layer, under := d.inside[row*d.Field.W+x]-1, d.Field.Glyph(x, row); {
			case layer >= 0 && x%2 == 0:
				d.Field.Set(x, row, noDots|left|right, colour)
			case layer >= 0:
				d.Field.Set(x, row, under&^(left|right), d.colour(layer, x))
			case d.inside[row*d.Field.W+x] == onlyPeaks, isBraille(under) && under&(left|right) == 0 && x%3 == 0:
				d.Field.Set(x, row, under|left, colour)
			case !d.Field.Blank(x, row) || d.inLabel(x, row, 1):
			case d.Field.Look().Braille():
				d.Field.Set(x, row, noDots|left, colour)
			default:
				d.Field.Set(x, row, '┄', colour)
			}
		}
	}
}

// drawRule dots the blank cells of a column from a line downwards.
func (d *drawing) drawRule(x, top int, style canvas.Style) {
	for row := top; row < d.Field.H; row++ {
		if d.Field.Blank(x, row) && !d.inLabel(x, row, 1) {
			d.Field.Set(x, row, '┊', style)
		}
	}
}

func (d *drawing) drawStretch(s Stretch) {
	d.Span(s.From, s.To, s.Colour)
	if first, last := d.X.cellsOf(s.From, s.To); first <= last {
		if d.X.holds(s.From) {
			d.drawRule(first, 0, s.Colour)
		}
		if s.To <= d.X.To {
			d.drawRule(last, 0, s.Colour)
		}
	}
}
