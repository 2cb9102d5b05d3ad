package caching

import (
	"context"
	"math"
	"slices"

	"github.com/vbrtui/vbrtui/internal/cbr"
	"github.com/vbrtui/vbrtui/trace/unit"
)

const (
	corridorLanes = 256     // how many totals are followed at once, at most
	corridorWork  = 1 << 24 // lanes times frames, at most
	corridorRate  = 2e-4    // how far above the bound's rate the search may go
	corridorAim   = 1e-3    // a buffer this near the bound's is as good as any
)

// A lane is one way of having cached whole frames so far.
type lane struct {
	held   int64
	buffer float64 // the least client buffer that those frames already commit to
	from   turn
}

// A turn is the lane that another came from, doubled, plus 1 if a frame was cached.
type turn uint16

// searchCorridor looks for whole frames that keep the buffer near the bound's,
// for streams so steady that caching a frame a little early shows. The total
// cached must stay in a corridor: high enough that no frame is late, and as little
// above that as can be. The search follows the best way into each thin lane of
// it. It reports false if no way fits in room.
func searchCorridor(ctx context.Context, p *Planner, o *optimum, room unit.Bits) ([]Pick, bool) {
	frames := curesFor(p, o.behind)
	count := min(corridorLanes, corridorWork/max(len(frames), 1))
	if count < 16 {
		return nil, false
	}
	var largest int64
	for _, k := range frames {
		largest = max(largest, p.size(k))
	}
	c := corridor{p: p, frames: frames, room: room, span: largest, width: largest/int64(count) + 1, aim: float64(o.needs.Buffer) * (1 + corridorAim)}
	// The corridor ends in a gap as wide as the slack, which some lane must hit.
	for slack, most := 2*c.width, int64(corridorRate*float64(o.rate.Bits)); ; slack *= 2 {
		picks, ok := c.search(ctx, cbr.Slope{Bits: o.rate.Bits + min(slack, most), Ticks: o.rate.Ticks})
		if ok || slack >= most || ctx.Err() != nil {
			return picks, ok
		}
	}
}

type corridor struct {
	p           *Planner
	frames      []int // those that may be cached
	room        unit.Bits
	span, width int64 // in bits: of the corridor, and of a lane
	aim         float64
}

func (c corridor) search(ctx context.Context, rate cbr.Slope) ([]Pick, bool) {
	ahead := c.p.mostAhead(rate, c.room)
	lanes, spare := []lane{{buffer: c.aim}}, []lane(nil)
	turns := make([][]turn, len(c.frames))
	var need int64
	for i, k := range c.frames {
		need = max(need, c.p.lag(rate, k))
		lanes, spare = c.advance(spare[:0], lanes, c.p.size(k), need, ahead[k+1]), lanes
		if len(lanes) == 0 || ctx.Err() != nil {
			return nil, false
		}
		turns[i] = make([]turn, len(lanes))
		for n, l := range lanes {
			turns[i][n] = l.from
		}
	}

	best := 0
	for n, l := range lanes {
		if l.buffer < lanes[best].buffer {
			best = n
		}
	}
	var picks []Pick
	for i, k := range slices.Backward(c.frames) {
		from := turns[i][best]
		if best = int(from / 2); from%2 == 1 {
			picks = append(picks, Pick{Frame: k, Held: c.p.trace.Sizes[k]})
		}
	}
	slices.Reverse(picks)
	return picks, true
}

// advance appends to next the lanes after one more frame: those that pass it
// merged with those that cache it, in order of what they hold.
func (c corridor) advance(next, lanes []lane, size, need int64, ahead float64) []lane {
	laneEnd, limit := int64(-1), min(need+c.span, int64(c.room))
	for pass, take := 0, 0; take < len(lanes); {
		var l lane
		if pass < len(lanes) && lanes[pass].held < lanes[take].held+size {
			l, pass = lane{lanes[pass].held, lanes[pass].buffer, turn(2 * pass)}, pass+1
		} else {
			l, take = lane{lanes[take].held + size, lanes[take].buffer, turn(2*take + 1)}, take+1
			l.buffer = max(l.buffer, float64(l.held)+ahead)
		}
		switch {
		case l.held < need:
		case l.held > limit:
			return next
		case l.held >= laneEnd:
			next, laneEnd = append(next, l), l.held-(l.held-need)%c.width+c.width
		case l.buffer < next[len(next)-1].buffer:
			next[len(next)-1] = l
		}
	}
	return next
}

// curesFor returns the frames with bits that are within the window of a late one.
func curesFor(p *Planner, behind []int32) []int {
	var frames []int
	k := 0
	for _, late := range behind {
		for k = max(k, int(late)+1-latestWindow); k <= int(late); k++ {
			if p.size(k) > 0 {
				frames = append(frames, k)
			}
		}
	}
	return frames
}

// mostAhead returns, for each frame, the fullest that the client gets from then
// on at the given rate, before what is cached is added.
func (p *Planner) mostAhead(rate cbr.Slope, room unit.Bits) []float64 {
	n := p.trace.Len()
	ahead := make([]float64, n+1)
	ahead[n] = math.Inf(-1)
	for k := n - 1; k >= 0; k-- {
		ahead[k] = max(ahead[k+1], float64(rate.Level(rate.Arrived(p.line.Due[k], p.sent[k], p.sent[n]-int64(room)))))
	}
	return ahead
}
