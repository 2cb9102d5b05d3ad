package charts

import (
	"github.com/vbrtui/vbrtui/internal/analysis/audit"
	"github.com/vbrtui/vbrtui/internal/media/playlist"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// SegmentRates charts the rate of each segment of a rendition against the
// bandwidth that is declared for it and the one that is measured.
func SegmentRates(r *audit.Rendition) figure.Chart {
	name, measured := "segments", "peak "
	if r.Added > 0 {
		name = "segments, plus " + notation.Rate(r.Added) + " for their groups"
	}
	if r.Format == playlist.DASH {
		measured = "needed " // the buffer lets single segments be above it
	}
	var reached unit.Seconds
	starts := make([]float64, len(r.Rates)+1)
	for i, s := range r.Rates {
		// A manifest's periods and timelines may overlap, and a chart's x cannot go back.
		reached = max(reached, s.Start)
		starts[i], starts[i+1] = float64(reached), float64(reached+s.Duration)
	}
	c := figure.Chart{Title: "Segment rates against the declared bandwidth", X: timeAxis, Y: bitrateAxis}
	if len(r.Rates) > 0 {
		c.Series = append(c.Series, steps(name, len(r.Rates), func(i int) (from, to, y float64) {
			return starts[i], starts[i+1], float64(r.Rates[i].Rate + r.Added)
		}))
	}
	if r.Declared > 0 {
		c.Marks = append(c.Marks, level("declared "+notation.Rate(r.Declared), float64(r.Declared)))
	}
	if r.Measured > 0 {
		c.Marks = append(c.Marks, level(measured+notation.Rate(r.Measured), float64(r.Measured)))
	}
	return c
}
