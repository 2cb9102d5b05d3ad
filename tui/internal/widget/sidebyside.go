package widget

import (
	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/internal/view/plot"
)

// A SideBySide is charts side by side over one swept parameter, with a cursor that
// stops at the values which were tried.
type SideBySide struct {
	Plots  []plot.Plot
	Places []float64 // ascending; at least one
	Log    bool
	Cursor float64
	Choose func(place int) // for the mouse

	Lopsided bool // the first of two charts is the larger
}

// Draw shares the area among the plots. Unless it is wide, the first names the
// curves for all.
func (p SideBySide) Draw(host Host, area canvas.Area) {
	const gap, wide = 2, 140
	margin := p.Plots[0].MarginIn(area)
	if area.W >= wide {
		margin = 0
	}
	width := (area.W-margin+gap)/len(p.Plots) - gap
	first := width + margin
	if p.Lopsided {
		width = area.W * 3 / 10
		first = area.W - gap - width
	}
	for i, one := range p.Plots {
		one.Range = plot.Range{From: p.Places[0], To: p.Places[len(p.Places)-1], Log: p.Log}
		var drawn plot.Drawn
		if one.NoLegend = i > 0 && margin > 0; i == 0 {
			drawn = one.Draw(area.Left(first))
		} else {
			drawn = one.Draw(area.Left(width))
		}
		drawn.Cursor(p.Cursor)
		host.Listen(Zone{Area: drawn.Field, Click: func(x, _ int) { p.Choose(Nearest(drawn.X, p.Places, x)) }})
		area.Left(gap)
	}
}

// Nearest returns which of the places is closest to a column.
func Nearest(s plot.Scale, places []float64, column int) int {
	distance := func(i int) int { return max(s.Cell(places[i])-column, column-s.Cell(places[i])) }
	best := 0
	for i := range places {
		if distance(i) < distance(best) {
			best = i
		}
	}
	return best
}
