package svg

import (
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// The widths in a legend's entry, in points.
const (
	sampleWidth = 24
	sampleGap   = 4
	entryGap    = 14
)

// A legend is rows of entries. gonum's own is one column inside the axes.
type legend [][]entry

type entry struct {
	pen   pen
	label label
}

func (e entry) width() vg.Length { return sampleWidth + sampleGap + e.label.width() }

// legend follows each curve with its marks. Where several curves have marks,
// each starts a row, so that whose is whose does not rest on colour.
func (f *drawing) legend() legend {
	var l legend
	owns := func(c *curve) bool { return slices.ContainsFunc(f.marks, func(m mark) bool { return m.owner == c }) }
	for i, c := range f.curves {
		l.add(c.pen, c.name, owns(c) && slices.ContainsFunc(f.curves[:i], owns))
		l.addMarks(f.marks, c)
	}
	l.addMarks(f.marks, nil)
	return l
}

func (l *legend) addMarks(marks []mark, owner *curve) {
	for _, m := range marks {
		if m.owner == owner {
			l.add(m.pen, m.Label, false)
		}
	}
}

func (l *legend) add(p pen, name string, startRow bool) {
	if name == "" {
		return
	}
	e := entry{p, fit(name, smallStyle, textWidth-sampleWidth-sampleGap)}
	last := len(*l) - 1
	if startRow || last < 0 || rowWidth((*l)[last])+entryGap+e.width() > textWidth {
		*l = append(*l, []entry{e})
	} else {
		(*l)[last] = append((*l)[last], e)
	}
}

func rowWidth(row []entry) vg.Length {
	width := vg.Length(-entryGap)
	for _, e := range row {
		width += entryGap + e.width()
	}
	return width
}

func (l legend) height() vg.Length { return vg.Length(len(l))*lineHeight + sampleGap }

// draw centres the legend as one block, its rows starting in line.
func (l legend) draw(c draw.Canvas) {
	var widest vg.Length
	for _, row := range l {
		widest = max(widest, rowWidth(row))
	}
	for i, row := range l {
		place := vg.Point{X: c.Center().X - widest/2, Y: c.Max.Y - sampleGap - (vg.Length(i)+0.5)*lineHeight}
		for _, e := range row {
			e.pen.sample(c, place, sampleWidth)
			e.label.draw(c, vg.Point{X: place.X + sampleWidth + sampleGap, Y: place.Y})
			place.X += e.width() + entryGap
		}
	}
}
