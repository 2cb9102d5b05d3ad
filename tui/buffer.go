package tui

import (
	"fmt"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/charts"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/smoothing"
)

// newBufferScreen shows what the client holds, and t_max.
func newBufferScreen(v *viewer) *deliveryScreen {
	return &deliveryScreen{viewer: v, quantity: quantity{
		title: "Buffer", file: "buffer", chart: charts.Buffer, fromZero: true,
		at: func(a *smoothing.Analysis, k int) string { return notation.Size(a.Fill(k)) },
		verdict: func(f *film, needs smoothing.Needs) string {
			lines := tables.Verdict(f.Trace, needs)
			return lines[len(lines)-1]
		},
		outcome: func(f *film, needs smoothing.Needs) string {
			return fmt.Sprintf("%s (at %s), or %s with pauses.", notation.SizeUp(needs.Buffer), when(f, needs.BufferFrame), notation.SizeUp(needs.PacedBuffer))
		},
	}}
}
