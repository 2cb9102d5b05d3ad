package caching

import (
	"context"

	"github.com/vbrtui/vbrtui/caching/internal/ledger"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A Result is what one algorithm achieves with one budget.
type Result struct {
	Algorithm Algorithm
	Budget    unit.Bits // as raised to the prefix
	Cached    unit.Bits
	Frames    int // cached in whole or in part
	smoothing.Needs

	// RateGap and BufferGap are fractions above the bound's at the same budget.
	// A selection at a higher rate can have the smaller buffer.
	RateGap, BufferGap float64

	// Margin is the fewest seconds of video that the client ever has in hand on the
	// paced link. It stalls unless that is positive; +Inf means that it has it all
	// before it starts. It is set only if [Options].Margins is.
	Margin unit.Seconds
}

// Saving returns by what fractions r's rate and buffer are below other's.
func (r Result) Saving(other Result) (rate, buffer float64) {
	if other.Rate == 0 {
		return 0, 0
	}
	return float64((other.Rate - r.Rate) / other.Rate), float64((other.Buffer - r.Buffer) / other.Buffer)
}

// A Pick is a frame, or part of one, that the proxy holds.
type Pick struct {
	Frame int
	Held  unit.Bits
}

// A Selection is a result and the frames behind it.
type Selection struct {
	Result
	Picks []Pick // in the order chosen, the prefix first

	planner *Planner
}

// Analyze returns the curves with the first n picks cached. The prefix is
// cached however small n is.
func (s *Selection) Analyze(n int) (*smoothing.Analysis, error) {
	held := make([]unit.Bits, s.planner.trace.Len())
	for _, pick := range s.Picks[:min(max(n, 0), len(s.Picks))] {
		held[pick.Frame] = pick.Held
	}
	return smoothing.Analyze(s.planner.trace, s.planner.options.Model, held)
}

// A Step is a pick and where things stand once it is made.
type Step struct {
	Pick
	Cached    unit.Bits // so far
	Rate      unit.Rate
	PeakFrame int
	Buffer    unit.Level
}

// Steps returns a step for each pick. The prefix is cached as one, so each of
// its steps has the rate and buffer with all of it cached. If progress is not
// nil, it is told the fraction done from time to time.
func (s *Selection) Steps(ctx context.Context, progress func(fraction float64)) ([]Step, error) {
	const stepsBetweenChecks = 1024
	p := s.planner
	stream := ledger.New(p.sent, p.line.Due)
	steps := make([]Step, len(s.Picks))
	var cached unit.Bits
	for i, pick := range s.Picks {
		if i%stepsBetweenChecks == 0 {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if progress != nil {
				progress(float64(i) / float64(len(steps)))
			}
		}
		if i >= len(p.prefix) {
			stream.Take(pick.Frame, int64(pick.Held))
		}
		cached += pick.Held
		rate, peak := stream.Rate(ledger.Trial{})
		buffer, _ := stream.Buffer(ledger.Trial{}, rate)
		steps[i] = Step{
			Pick: pick, Cached: cached, Rate: p.line.Rate(rate.Bits, rate.Ticks), Buffer: rate.Level(buffer),
		}
		if rate.Bits > 0 {
			steps[i].PeakFrame = stream.PeakFrame(peak)
		}
	}
	return steps, nil
}
