package screen

import (
	"fmt"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/charts"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/tui/internal/state"
)

// newSlopeScreen shows the slope function, the CBR line and t_peak.
func newSlopeScreen() *deliveryScreen {
	return &deliveryScreen{quantity: quantity{
		file: "slope", chart: charts.Slope,
		at: slopeAt, verdict: func(summary []string) string { return summary[0] },
		outcome: rateOutcome,
	}}
}

func rateOutcome(t *state.Trace, needs smoothing.Needs) string {
	if needs.Rate == 0 {
		return "the link has nothing left to carry."
	}
	return fmt.Sprintf("a constant %s, with t_peak at %s.", notation.RateUp(needs.Rate), when(t, needs.PeakFrame))
}
