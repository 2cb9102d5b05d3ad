package caching

import (
	"context"
	"sort"

	"github.com/vbrtui/vbrtui/trace/unit"
)

// An order is as much of an algorithm's order as has been needed so far.
type order struct {
	start func(*Planner) func() int
	turn  chan struct{} // a lock that a waiter can give up on

	next  func() int
	picks []Pick
	held  []unit.Bits // by each pick and those before it
}

// head returns the longest head of the order that fits in room. Work done
// before ctx ends is kept for the next caller.
func (o *order) head(ctx context.Context, p *Planner, room unit.Bits, reached func(unit.Bits)) ([]Pick, error) {
	const stepsBetweenChecks = 64
	select {
	case o.turn <- struct{}{}:
		defer func() { <-o.turn }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	var held unit.Bits
	if len(o.held) > 0 {
		held = o.held[len(o.held)-1]
	}
	for held < room {
		if len(o.picks)%stepsBetweenChecks == 0 {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			reached(held)
		}
		if o.next == nil {
			o.next = o.start(p)
		}
		frame := o.next()
		held += p.trace.Sizes[frame]
		o.picks, o.held = append(o.picks, Pick{Frame: frame, Held: p.trace.Sizes[frame]}), append(o.held, held)
	}
	return o.picks[:sort.Search(len(o.held), func(i int) bool { return o.held[i] > room })], nil
}
