package tui

import (
	"github.com/vbrtui/vbrtui/tui/internal/canvas"
	"github.com/vbrtui/vbrtui/tui/internal/plot"
)

// A pair is charts side by side over one swept parameter, with a cursor that
// stops at the values which were tried.
type pair struct {
	plots  []plot.Plot
	places []float64 // ascending; at least one
	log    bool
	cursor float64
	choose func(place int) // for the mouse
}

func (s *shell) drawPair(area canvas.Area, p pair) {
	const gap = 2
	width := (area.W+gap)/len(p.plots) - gap
	for _, one := range p.plots {
		one.Range = plot.Range{From: p.places[0], To: p.places[len(p.places)-1], Log: p.log}
		drawn := one.Draw(area.Left(width))
		drawn.Cursor(p.cursor)
		s.zones = append(s.zones, zone{area: drawn.Field, click: func(x, _ int) { p.choose(nearest(drawn.X, p.places, x)) }})
		area.Left(gap)
	}
}

// nearest returns which of the places is closest to a column.
func nearest(s plot.Scale, places []float64, column int) int {
	distance := func(i int) int { return max(s.Cell(places[i])-column, column-s.Cell(places[i])) }
	best := 0
	for i := range places {
		if distance(i) < distance(best) {
			best = i
		}
	}
	return best
}
