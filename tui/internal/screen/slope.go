package screen

import (
	"fmt"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/charts"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/tui/internal/state"
)

// newSlopeScreen shows the slope function, the CBR line and t_peak.
func newSlopeScreen() *deliveryScreen {
	return &deliveryScreen{quantity: quantity{
		file: "slope", chart: charts.Slope,
		at:      func(a *smoothing.Analysis, k int) string { return notation.Rate(a.Slope(k)) },
		verdict: func(t *state.Trace, needs smoothing.Needs) string { return tables.Verdict(t.Trace, needs)[0] },
		outcome: rateOutcome,
	}}
}

func rateOutcome(t *state.Trace, needs smoothing.Needs) string {
	if needs.Rate == 0 {
		return "the link has nothing left to carry."
	}
	return fmt.Sprintf("%s, set by the passage ending at %s.", notation.RateUp(needs.Rate), when(t, needs.PeakFrame))
}
