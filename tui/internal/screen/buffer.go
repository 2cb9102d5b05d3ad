package screen

import (
	"fmt"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/charts"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/tui/internal/state"
)

// newBufferScreen shows what the client holds, and t_max.
func newBufferScreen() *deliveryScreen {
	return &deliveryScreen{quantity: quantity{
		file: "buffer", chart: charts.Buffer, fromZero: true,
		at: bufferAt, verdict: func(summary []string) string { return summary[len(summary)-1] },
		outcome: func(t *state.Trace, needs smoothing.Needs) string {
			buffer, paced := notation.SizeUp(needs.Buffer), "even"
			if smaller := notation.SizeUp(needs.PacedBuffer); smaller != buffer {
				paced = "or " + smaller
			}
			return fmt.Sprintf("%s (at %s), %s with pauses.", buffer, when(t, needs.BufferFrame), paced)
		},
	}}
}
