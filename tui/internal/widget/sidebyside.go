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
}

// Draw shares the area among the plots.
func (p SideBySide) Draw(host Host, area canvas.Area) {
	const gap = 2
	width := (area.W+gap)/len(p.Plots) - gap
	for _, one := range p.Plots {
		one.Range = plot.Range{From: p.Places[0], To: p.Places[len(p.Places)-1], Log: p.Log}
		drawn := one.Draw(area.Left(width))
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
