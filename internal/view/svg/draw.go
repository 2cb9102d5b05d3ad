package svg

import (
	"fmt"
	"strings"
)

// The parts of an axis, in points.
const (
	axisGap    = 3 // between the field and the axis
	tickLength = 4
	tickRoom   = axisGap + tickLength + 2
)

var (
	axisLine = line{ink: black, width: 0.5}
	gridLine = line{ink: "#E6E6E6", width: 0.4}
)

// draw puts the axes and all within them under top.
func (f *drawing) draw(p *page, top float64) {
	within := f.field(top)
	for _, s := range f.stretches {
		const narrowest = 1
		from, to := within.at(spot{f.x.place(s.From), 1}), within.at(spot{f.x.place(s.To), 0})
		p.fill(stretchInk, from, point{max(to.x, from.x+narrowest), to.y})
	}
	f.drawAxes(p, within)
	for _, c := range f.curves {
		if c.cloud != nil {
			drawCloud(p, within, c.cloud, c.pen.symbol.ink)
		}
	}
	for _, c := range f.curves {
		for _, run := range c.runs {
			points := make([]point, len(run))
			for i, s := range run {
				points[i] = within.at(s)
			}
			p.stroke(c.pen.line, points...)
		}
		for _, s := range c.symbols {
			c.pen.symbol.draw(p, within.at(s))
		}
	}
	for _, m := range f.marks {
		switch x, y := f.x.place(m.X), f.y.place(m.Y); {
		case finite(x) && finite(y):
			m.pen.symbol.draw(p, within.at(spot{x, y}))
		case finite(y):
			from, to := within.at(spot{0, y}), within.at(spot{1, y})
			if m.owner == nil && f.rough { // or it would be lost among the curves
				p.stroke(line{ink: "#FFFFFF", width: 1.5}, from, to)
			}
			p.stroke(m.pen.line, from, to)
		case finite(x):
			p.stroke(m.pen.line, within.at(spot{x, 0}), within.at(spot{x, 1}))
		}
	}
}

// field leaves room for the ticks and labels of both axes.
func (f *drawing) field(top float64) field {
	widest := func(a axis) (width float64) {
		for _, t := range a.ticks {
			width = max(width, label{t.label, smallStyle}.width())
		}
		return width
	}
	return field{
		left: margin + lineHeight + widest(f.y) + tickRoom, right: pageWidth - margin - widest(f.x)/2,
		top: top, bottom: top + axesHeight - tickRoom - 2*lineHeight,
	}
}

func (f *drawing) drawAxes(p *page, within field) {
	left, bottom := within.left-axisGap, within.bottom+axisGap
	for _, t := range f.x.ticks {
		x := within.at(spot{x: f.x.place(t.value)}).x
		p.stroke(axisLine, point{x, bottom}, point{x, bottom + t.length()})
		if t.label != "" {
			p.stroke(gridLine, point{x, within.top}, point{x, within.bottom})
			p.write(label{t.label, smallStyle}, point{x, within.bottom + tickRoom + smallStyle.size/2}, byMiddle)
		}
	}
	for _, t := range f.y.ticks {
		y := within.at(spot{y: f.y.place(t.value)}).y
		p.stroke(axisLine, point{left, y}, point{left - t.length(), y})
		if t.label != "" {
			p.stroke(gridLine, point{within.left, y}, point{within.right, y})
			p.write(label{t.label, smallStyle}, point{within.left - tickRoom, y}, byEnd)
		}
	}
	p.stroke(axisLine, point{within.left, bottom}, point{within.right, bottom})
	p.stroke(axisLine, point{left, within.top}, point{left, within.bottom})
	centre := within.at(spot{0.5, 0.5})
	p.write(fit(f.x.label, labelStyle, within.right-within.left), point{centre.x, within.bottom + tickRoom + 1.4*lineHeight}, byMiddle)
	p.write(fit(f.y.label, labelStyle, axesHeight), point{margin + labelStyle.size/2, centre.y}, upright)
}

// drawCloud draws one path in whole cells, which are short to write.
func drawCloud(p *page, within field, cells *cloud, colour ink) {
	var path strings.Builder
	cells.stretches(func(column, from, to int) { fmt.Fprintf(&path, "M%d,%dL%[1]d,%[3]d", column, from, to) })
	width, height := (within.right-within.left)/cloudColumns, (within.bottom-within.top)/cloudRows
	p.strokePath(line{ink: colour, width: 1}, path.String(),
		fmt.Sprintf(` transform="matrix(%.4f 0 0 %.4f %s %s)"`, width, -height, short(within.left+width/2), short(within.bottom)))
}
