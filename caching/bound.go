package caching

import (
	"context"

	"github.com/vbrtui/vbrtui/internal/cbr"
	"github.com/vbrtui/vbrtui/internal/wide"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// An optimum is the best that a budget can buy if frames may be split: the link
// runs at the lowest rate possible, and the proxy makes up each bit at the moment
// the link would fall behind.
type optimum struct {
	rate   cbr.Slope
	needs  smoothing.Needs
	behind []int32 // the frames at which the link falls further behind than ever
}

// optimum returns the optimum for so many bits beyond the prefix.
func (p *Planner) optimum(room unit.Bits) *optimum {
	needs, rate, behind := cbr.Measure(p.sent, p.line, int64(room))
	return &optimum{rate, smoothing.Needs(needs), behind}
}

// lag returns by how many bits, rounded up, a link at the given rate is behind
// at frame k with only the prefix cached.
func (p *Planner) lag(rate cbr.Slope, k int) int64 {
	return p.sent[k+1] - wide.Mul(rate.Bits, p.line.Due[k]).Floor(rate.Ticks)
}

// chooseBound lists the optimum's parts of frames in whole bits, each cached a
// fraction of a bit early.
func chooseBound(_ context.Context, p *Planner, o *optimum, _ unit.Bits) []Pick {
	picks := make([]Pick, 0, len(o.behind))
	var held int64
	for _, k := range o.behind {
		if lag := p.lag(o.rate, int(k)); lag > held {
			picks, held = append(picks, Pick{Frame: int(k), Held: unit.Bits(lag - held)}), lag
		}
	}
	return picks
}
