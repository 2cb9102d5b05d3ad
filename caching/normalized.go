package caching

import "github.com/vbrtui/vbrtui/caching/internal/normalized"

// normalizedOrder takes, among the frames up to the peak, the one that lowers
// the buffer most for each of its bits.
func normalizedOrder(p *Planner) func() int { return normalized.New(p.sent, p.line.Due).Next }
