package caching

import "github.com/vbrtui/vbrtui/caching/internal/ledger"

// scqOrder takes the current peak frame. Being the first with the greatest
// slope, it always has bits left.
func scqOrder(p *Planner) func() int {
	stream := ledger.New(p.sent, p.line.Due)
	return func() int {
		_, peak := stream.Rate(ledger.Trial{})
		frame := stream.PeakFrame(peak)
		stream.Take(frame, p.size(frame))
		return frame
	}
}
