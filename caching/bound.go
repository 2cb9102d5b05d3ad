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
	rate, peakFrame := cbr.Peak(p.sent, p.line.Due, int64(room))
	o := &optimum{rate: rate, needs: smoothing.Needs{Rate: p.line.Rate(rate.Bits, rate.Ticks)}}

	// As in cbr.Measure, all amounts are multiplied by rate.Ticks.
	var before, held, buffer, mostAhead, paced wide.Int
	all := wide.Mul(max(p.sent[p.trace.Len()]-int64(room), 0), rate.Ticks)
	for k, due := range p.line.Due {
		link, whole := wide.Mul(rate.Bits, due), wide.Mul(p.sent[k+1], rate.Ticks)
		after := whole.Sub(held)
		if link.Less(after) {
			after, held = link, whole.Sub(link)
			o.behind = append(o.behind, int32(k))
		}
		if after == link && k < peakFrame && due > 0 {
			peakFrame = k
		}
		ahead := link.Sub(before)
		if mostAhead.Less(ahead) {
			mostAhead = ahead
		}
		if level := mostAhead.Sub(link).Add(after); paced.Less(level) {
			paced = level
		}
		if all.Less(link) {
			ahead = all.Sub(before)
		}
		if buffer.Less(ahead) {
			buffer, o.needs.BufferFrame = ahead, k
		}
		before = after
	}
	o.needs.PeakFrame, o.needs.Buffer, o.needs.PacedBuffer = peakFrame, rate.Level(buffer), rate.Level(paced)
	return o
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
