package caching

import (
	"context"
	"errors"
	"math"
	"sync"

	"github.com/vbrtui/vbrtui/internal/cbr"
	"github.com/vbrtui/vbrtui/internal/timeline"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// Options set up a [Planner].
type Options struct {
	smoothing.Model

	// Rate and Buffer are the paced link on which [SCB] works and margins are
	// measured. Zero means the trace's mean rate, and 30 s at that rate or the
	// largest frame, whichever is more.
	Rate   unit.Rate
	Buffer unit.Bits

	Margins bool // work out [Result].Margin
}

// A Planner runs algorithms on one trace. It is safe for concurrent use.
type Planner struct {
	trace   *trace.Trace
	options Options
	stats   trace.Stats
	line    timeline.Timeline

	sent       []int64 // running sums with only the prefix cached
	prefix     []Pick
	prefixSize unit.Bits

	orders       map[Algorithm]*order
	largestFirst func() []int64
	spare        chan []int64
}

// NewPlanner returns a planner for t. It does no selection yet.
func NewPlanner(t *trace.Trace, options Options) (*Planner, error) {
	if options.Prefix < 0 || options.Buffer < 0 || !(options.Rate >= 0) || math.IsInf(float64(options.Rate), 0) {
		return nil, errors.New("the prefix, rate and buffer must be finite, and not negative")
	}
	line, err := cbr.Timeline(t, options.Delay)
	if err != nil {
		return nil, err
	}
	p := &Planner{
		trace: t, options: options, stats: t.Stats(0, t.Len()), line: line,
		sent: cbr.Sums(t.Sizes, options.Prefix), orders: map[Algorithm]*order{}, spare: make(chan []int64, 2),
	}
	if err := cbr.CheckStart(p.sent, line.Due); err != nil {
		return nil, err
	}
	for k, size := range t.Sizes[:min(options.Prefix, t.Len())] {
		p.prefix = append(p.prefix, Pick{Frame: k, Held: size})
		p.prefixSize += size
	}
	for _, m := range methods {
		if m.order != nil {
			p.orders[m.name] = &order{start: m.order, turn: make(chan struct{}, 1)}
		}
	}
	p.largestFirst = sync.OnceValue(p.sumLargestFirst)
	return p, nil
}

// size returns the bits of frame k, or 0 if it is in the prefix.
func (p *Planner) size(k int) int64 { return p.sent[k+1] - p.sent[k] }

// room returns what a budget leaves beyond the prefix, up to all that is left.
func (p *Planner) room(budget unit.Bits) unit.Bits {
	return min(max(budget, p.prefixSize), p.stats.Total) - p.prefixSize
}

// borrow returns zeroes, one for each running sum, and a function that hands them
// back. A sweep needs hundreds of such slices, and only a few at a time.
func (p *Planner) borrow() (zeroes []int64, giveBack func()) {
	select {
	case zeroes = <-p.spare:
		clear(zeroes)
	default:
		zeroes = make([]int64, len(p.sent))
	}
	return zeroes, func() {
		select {
		case p.spare <- zeroes:
		default:
		}
	}
}

// sentWithout lends the running sums with picks cached as well as the prefix.
func (p *Planner) sentWithout(picks []Pick) (sent []int64, giveBack func()) {
	sent, giveBack = p.borrow()
	for _, pick := range picks {
		sent[pick.Frame+1] = int64(pick.Held)
	}
	var held int64
	for k, whole := range p.sent {
		held += sent[k]
		sent[k] = whole - held
	}
	return sent, giveBack
}

// measure returns what is needed with picks cached as well as the prefix.
func (p *Planner) measure(picks []Pick) smoothing.Needs {
	sent, giveBack := p.sentWithout(picks)
	defer giveBack()
	needs, _, _ := cbr.Measure(sent, p.line, 0)
	return smoothing.Needs(needs)
}

// Select runs one algorithm at one budget. If progress is not nil, it is told
// the fraction done from time to time.
func (p *Planner) Select(ctx context.Context, a Algorithm, budget unit.Bits, progress func(fraction float64)) (*Selection, error) {
	m, err := a.method()
	if err != nil {
		return nil, err
	}
	room := p.room(budget)
	best := p.optimum(room)
	picks, err := p.picks(ctx, m, func() *optimum { return best }, room, func(held unit.Bits) {
		if progress != nil {
			progress(float64(held) / float64(max(room, 1)))
		}
	})
	if err != nil {
		return nil, err
	}
	all := append(append([]Pick(nil), p.prefix...), picks...)
	return &Selection{Result: p.result(a, budget, picks, best), Picks: all, planner: p}, nil
}

// picks returns what m holds beyond the prefix. The caller must not change it.
func (p *Planner) picks(ctx context.Context, m method, best func() *optimum, room unit.Bits, reached func(unit.Bits)) ([]Pick, error) {
	if m.order != nil {
		return p.orders[m.name].head(ctx, p, room, reached)
	}
	return m.choose(ctx, p, best(), room), ctx.Err()
}

func (p *Planner) result(a Algorithm, budget unit.Bits, picks []Pick, best *optimum) Result {
	r := Result{
		Algorithm: a, Budget: max(budget, p.prefixSize),
		Cached: p.prefixSize, Frames: len(p.prefix) + len(picks), Needs: best.needs,
	}
	for _, pick := range picks {
		r.Cached += pick.Held
	}
	// The bound's own figures are exact, where its picks are rounded to bits.
	if a != Bound {
		r.Needs = p.measure(picks)
	}
	if best.needs.Rate > 0 {
		// Equal rates from different frames can differ in the last digit.
		r.RateGap = max(float64((r.Rate-best.needs.Rate)/best.needs.Rate), 0)
		r.BufferGap = float64((r.Buffer - best.needs.Buffer) / best.needs.Buffer)
	}
	if p.options.Margins {
		sent, giveBack := p.sentWithout(picks)
		defer giveBack()
		r.Margin = p.smallestMargin(sent)
	}
	return r
}
