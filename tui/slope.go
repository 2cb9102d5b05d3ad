package tui

import (
	"fmt"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/charts"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/smoothing"
)

// newSlopeScreen shows the slope function, the CBR line and t_peak.
func newSlopeScreen(v *viewer) *deliveryScreen {
	return &deliveryScreen{viewer: v, quantity: quantity{
		title: "Slope", file: "slope", chart: charts.Slope,
		at:      func(a *smoothing.Analysis, k int) string { return notation.Rate(a.Slope(k)) },
		verdict: func(f *film, needs smoothing.Needs) string { return tables.Verdict(f.Trace, needs)[0] },
		outcome: rateOutcome,
	}}
}

func rateOutcome(f *film, needs smoothing.Needs) string {
	if needs.Rate == 0 {
		return "the link has nothing left to carry."
	}
	return fmt.Sprintf("%s, set by the passage ending at %s.", notation.RateUp(needs.Rate), when(f, needs.PeakFrame))
}
