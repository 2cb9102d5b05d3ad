package svg

import (
	"slices"
)

// The widths in a legend's entry, in points.
const (
	sampleWidth = 24
	sampleGap   = 4
	entryGap    = 14
)

// A legend is rows of entries.
type legend [][]entry

type entry struct {
	pen   pen
	label label
}

func (e entry) width() float64 { return sampleWidth + sampleGap + e.label.width() }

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
	for _, s := range f.stretches {
		l.add(pen{line: line{ink: stretchInk, width: 9}}, s.Label, false)
	}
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

func rowWidth(row []entry) float64 {
	width := float64(-entryGap)
	for _, e := range row {
		width += entryGap + e.width()
	}
	return width
}

// draw centres the legend as one block under top, its rows starting in line, and
// returns where it ends.
func (l legend) draw(p *page, top float64) (bottom float64) {
	var widest float64
	for _, row := range l {
		widest = max(widest, rowWidth(row))
	}
	for i, row := range l {
		at := point{(pageWidth - widest) / 2, top + sampleGap + (float64(i)+0.5)*lineHeight}
		for _, e := range row {
			e.pen.sample(p, at, sampleWidth)
			p.write(e.label, point{at.x + sampleWidth + sampleGap, at.y}, byStart)
			at.x += e.width() + entryGap
		}
	}
	return top + sampleGap + float64(len(l))*lineHeight
}
