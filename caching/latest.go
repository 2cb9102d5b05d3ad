package caching

import (
	"context"
	"math"
	"slices"

	"github.com/vbrtui/vbrtui/internal/cbr"
	"github.com/vbrtui/vbrtui/internal/wide"
	"github.com/vbrtui/vbrtui/trace/unit"
)

const (
	latestWindow = 48   // how many frames back a cure is looked for
	latestTrials = 40   // the most rates that are tried once one fits
	latestClose  = 2e-5 // a rate this near the bound's, in rate and in buffer, ends the search
	latestLoose  = 3e-3 // a buffer further than this above the bound's is worth a wider search
)

// chooseLatest follows the bound with whole frames.
func chooseLatest(ctx context.Context, p *Planner, o *optimum, room unit.Bits) []Pick {
	picks := lowestWalk(ctx, p, o, room)
	if buffer := p.measure(picks).Buffer; buffer > o.needs.Buffer*(1+latestLoose) {
		if other, ok := searchCorridor(ctx, p, o, room); ok && p.measure(other).Buffer < buffer {
			return other
		}
	}
	return picks
}

// lowestWalk returns the walk with the lowest rate that fits in room. Whole
// frames overshoot what the bound holds, so it searches for the least slack that
// makes them fit: the bits by which the link is ahead of the bound's at its peak.
func lowestWalk(ctx context.Context, p *Planner, o *optimum, room unit.Bits) []Pick {
	free, giveBack := p.borrow()
	defer giveBack()
	w := latestWalk{p: p, behind: o.behind, free: free}
	for k := range p.trace.Len() {
		w.free[k] = p.size(k)
	}
	// Slack raises the rate by its share of the bits sent by the peak, and the
	// buffer by at most that rise over the whole film.
	film := float64(p.line.Due[p.trace.Len()-1])
	closeEnough := latestClose * min(float64(o.rate.Bits), float64(o.needs.Buffer)*float64(o.rate.Ticks)/film)

	var best []Pick
	var bestRate cbr.Slope
	fits, tooLittle := int64(-1), int64(-1)
	try := func(slack int64) (over int64) {
		picks, held := w.walk(cbr.Slope{Bits: o.rate.Bits + slack, Ticks: o.rate.Ticks})
		if held > int64(room) {
			tooLittle = slack
			return held - int64(room)
		}
		if rate := w.rate(picks); fits < 0 || rate.Less(bestRate) {
			best, bestRate = picks, rate
		}
		fits = slack
		return 0
	}
	for slack := int64(0); fits < 0 && ctx.Err() == nil; {
		slack += max(try(slack), slack/2)
	}
	for range latestTrials {
		if fits-tooLittle <= 1 || float64(fits-tooLittle) <= closeEnough || ctx.Err() != nil {
			break
		}
		try(tooLittle + (fits-tooLittle)/2)
	}
	return best
}

// A latestWalk picks whole frames for trial rates.
type latestWalk struct {
	p *Planner

	// A frame can be late only where the link is further behind than ever, and
	// at a rate above the bound's such frames are among the bound's.
	behind []int32
	free   []int64 // each frame's size, or 0 once it is cached
}

// walk caches, wherever a frame would be late, the smallest recent frame that
// cures it. The late frame itself always does. The picks are in frame order.
func (w latestWalk) walk(rate cbr.Slope) (picks []Pick, held int64) {
	for _, late := range w.behind {
		k := int(late)
		if !wide.Mul(rate.Bits, w.p.line.Due[k]).Less(wide.Mul(w.p.sent[k+1]-held, rate.Ticks)) {
			continue
		}
		short := w.p.lag(rate, k) - held
		from := max(k+1-latestWindow, 0)
		// Frames that are too small wrap round to a huge excess.
		cure, excess := 0, uint64(math.MaxUint64)
		for j, size := range w.free[from : k+1] {
			if e := uint64(size - short); e <= excess {
				cure, excess = j, e
			}
		}
		cure += from
		at := len(picks)
		for at > 0 && picks[at-1].Frame > cure {
			at--
		}
		picks, held = slices.Insert(picks, at, Pick{Frame: cure, Held: unit.Bits(w.free[cure])}), held+w.free[cure]
		w.free[cure] = 0
	}
	for _, pick := range picks {
		w.free[pick.Frame] = int64(pick.Held)
	}
	return picks, held
}

// rate returns the CBR rate with picks cached, which may be below the one tried.
func (w latestWalk) rate(picks []Pick) cbr.Slope {
	rate, held := cbr.Slope{Bits: 0, Ticks: 1}, int64(0)
	for _, k := range w.behind {
		for ; len(picks) > 0 && picks[0].Frame <= int(k); picks = picks[1:] {
			held += int64(picks[0].Held)
		}
		if s := (cbr.Slope{Bits: w.p.sent[k+1] - held, Ticks: w.p.line.Due[k]}); rate.Less(s) {
			rate = s
		}
	}
	return rate
}
