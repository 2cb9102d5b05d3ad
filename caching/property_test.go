package caching_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/vbrtui/vbrtui/caching"
	"github.com/vbrtui/vbrtui/internal/testing/tracetest"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A trial is a random case with a planner, a paced link and a budget.
type trial struct {
	tracetest.Case
	planner *caching.Planner
	link    pacedLink
	budget  unit.Bits
}

func forTrials(t *testing.T, seeds uint64, maxFrames int, test func(*testing.T, trial)) {
	t.Helper()
	for seed := range seeds {
		c, random := tracetest.Random(t, seed, maxFrames), rand.New(rand.NewPCG(seed, 1))
		mean := int64(c.Total()) / c.Due[c.Len()-1]
		link := pacedLink{perTick: 1 + mean/2 + random.Int64N(mean+1), buffer: 80 * (1 + random.Int64N(200))}
		planner := plan(t, c.Trace, caching.Options{
			Model: smoothing.Model{Delay: c.Delay, Prefix: c.Prefix},
			Rate:  unit.Rate(link.perTick * c.TicksPerSecond), Buffer: unit.Bits(link.buffer), Margins: true,
		})
		budget := c.Total() * unit.Bits([]int{0, 100, 2, 10, random.IntN(100), random.IntN(40)}[seed%6]) / 100
		if test(t, trial{c, planner, link, budget}); t.Failed() {
			t.Fatalf("seed %d: sizes %v due %v prefix %d budget %d link %v", seed, c.Sizes, c.Due, c.Prefix, budget, link)
		}
	}
}

func plan(tb testing.TB, t *trace.Trace, options caching.Options) *caching.Planner {
	tb.Helper()
	planner, err := caching.NewPlanner(t, options)
	if err != nil {
		tb.Fatal(err)
	}
	return planner
}

func choose(tb testing.TB, p *caching.Planner, a caching.Algorithm, budget unit.Bits) *caching.Selection {
	tb.Helper()
	s, err := p.Select(tb.Context(), a, budget, nil)
	if err != nil {
		tb.Fatal(err)
	}
	return s
}

func frames(picks []caching.Pick) []int {
	var frames []int
	for _, p := range picks {
		frames = append(frames, p.Frame)
	}
	return frames
}

func (c trial) forced() int { return min(c.Prefix, c.Len()) }

func (c trial) prefixSize() unit.Bits { return c.Stats(0, c.forced()).Total }

func (c trial) after(picks []caching.Pick) direct {
	d := direct{c.Carried(), c.Due}
	for _, p := range picks[min(c.forced(), len(picks)):] {
		d.carried[p.Frame] -= int64(p.Held)
	}
	return d
}

func TestOrdersFollowTheirDefinitions(t *testing.T) {
	for _, a := range []caching.Algorithm{caching.Prefix, caching.SCQ, caching.Normalized, caching.SCB} {
		for _, size := range []struct {
			seeds  uint64
			frames int
		}{{1500, 30}, {60, 300}} {
			t.Run(fmt.Sprint(a, "/", size.frames), func(t *testing.T) {
				forTrials(t, size.seeds, size.frames, func(t *testing.T, c trial) {
					want := c.after(nil).order(a, c.link, c.Len())
					// A part first, so that the rest is a resumed run.
					head := choose(t, c.planner, a, c.budget)
					if got := frames(choose(t, c.planner, a, c.Total()).Picks[c.forced():]); !slices.Equal(got, want) {
						t.Fatalf("order %v, want %v", got, want)
					}
					n := len(head.Picks) - c.forced()
					if !slices.Equal(frames(head.Picks[c.forced():]), want[:n]) || n < len(want) && head.Cached+c.Sizes[want[n]] <= head.Budget {
						t.Errorf("%v is not the longest head of %v that fits", head.Picks, want)
					}
				})
			})
		}
	}
}

func TestResultsMatchTheirPicks(t *testing.T) {
	forTrials(t, 600, 60, func(t *testing.T, c trial) {
		perSecond := float64(c.TicksPerSecond)
		boundRate, boundBuffer := c.after(nil).bound(int64(max(c.budget-c.prefixSize(), 0)))
		for _, a := range caching.Algorithms() {
			s := choose(t, c.planner, a, c.budget)
			d := c.after(s.Picks)
			if s.Budget != max(c.budget, c.prefixSize()) || s.Cached > s.Budget || int64(c.Total()-s.Cached) != d.sums()[c.Len()-1] || slices.Min(d.carried) < 0 {
				t.Errorf("%s caches %d of a budget of %d in %v", a, s.Cached, s.Budget, s.Picks)
			}
			bits, ticks, peak, buffer := d.needs()
			if a == caching.Bound {
				tracetest.Near(t, "the bound's rate", float64(s.Rate), boundRate*perSecond, 1e-12)
				tracetest.Near(t, "the bound's buffer", float64(s.Buffer), boundBuffer, 1e-9)
				if math.Abs(buffer-boundBuffer) > 1 {
					t.Errorf("the bound's picks need a buffer of %v, not %v", buffer, boundBuffer)
				}
			} else if tracetest.Near(t, string(a)+"'s buffer", float64(s.Buffer), buffer, 1e-12); s.PeakFrame != peak {
				t.Errorf("%s's peak frame is %d, want %d", a, s.PeakFrame, peak)
			}
			tracetest.Near(t, string(a)+"'s rate", float64(s.Rate), float64(bits)/float64(ticks)*perSecond, 1e-12)
			if float64(s.Rate) < boundRate*perSecond*(1-1e-12) {
				t.Errorf("%s's rate %v beats the bound's %v", a, s.Rate, boundRate*perSecond)
			}
			if boundRate > 0 {
				tracetest.Near(t, string(a)+"'s rate gap", s.RateGap, float64(s.Rate)/perSecond/boundRate-1, 1e-9)
				tracetest.Near(t, string(a)+"'s buffer gap", s.BufferGap, float64(s.Buffer)/boundBuffer-1, 1e-9)
			}
			if margin, _ := d.margins(c.link); margin != math.MaxInt64 {
				tracetest.Near(t, string(a)+"'s margin", float64(s.Margin), float64(margin)/perSecond, 1e-12)
			} else if !math.IsInf(float64(s.Margin), 1) {
				t.Errorf("%s's margin is %v with everything in hand", a, s.Margin)
			}
		}
	})
}

func TestEachStepHasTheFiguresOfItsHead(t *testing.T) {
	forTrials(t, 120, 200, func(t *testing.T, c trial) {
		for _, a := range caching.Algorithms() {
			s := choose(t, c.planner, a, c.budget)
			steps, err := s.Steps(t.Context(), nil)
			if err != nil || len(steps) != len(s.Picks) || len(steps) > 0 && steps[len(steps)-1].Cached != s.Cached {
				t.Fatalf("%s: %d steps for %d picks, error %v", a, len(steps), len(s.Picks), err)
			}
			for i, step := range steps {
				bits, ticks, peak, buffer := c.after(s.Picks[:i+1]).needs()
				tracetest.Near(t, "rate", float64(step.Rate), float64(bits*c.TicksPerSecond)/float64(ticks), 1e-12)
				tracetest.Near(t, "buffer", float64(step.Buffer), buffer, 1e-12)
				if curves, err := s.Analyze(i + 1); err != nil || step.PeakFrame != peak || curves.PeakFrame != peak {
					t.Fatalf("%s step %d: peak frame %d, want %d (error %v)", a, i, step.PeakFrame, peak, err)
				}
			}
		}
	})
}

// simulate sends a stream tick by tick, and reports whether every frame is on
// time and the buffer never overflows. A paced sender waits for room.
func simulate(d direct, perTick, buffer float64, paced bool) bool {
	const rounding = 1e-6
	unsent, fill, k := float64(d.sums()[len(d.due)-1]), 0.0, 0
	for now := int64(0); k < len(d.due); now++ {
		for ; k < len(d.due) && d.due[k] == now; k++ {
			if fill -= float64(d.carried[k]); fill < -rounding {
				return false
			}
		}
		send := min(perTick, unsent)
		if paced {
			send = min(send, buffer-fill)
		}
		if fill, unsent = fill+send, unsent-send; fill > buffer+rounding {
			return false
		}
	}
	return true
}

func TestSelectionsPlayAtTheirStatedRateAndBuffer(t *testing.T) {
	forTrials(t, 400, 60, func(t *testing.T, c trial) {
		for _, a := range caching.Algorithms() {
			s := choose(t, c.planner, a, c.budget)
			d, perTick, extra := c.after(s.Picks), float64(s.Rate)/float64(c.TicksPerSecond), 0.0
			if a == caching.Bound {
				extra = 1 // its picks are whole bits
			}
			if !simulate(d, perTick, float64(s.Buffer)+extra, false) || !simulate(d, perTick, float64(s.PacedBuffer)+extra, true) {
				t.Errorf("%s does not play at %+v", a, s.Needs)
			}
			if s.Rate > 0 && (simulate(d, perTick*0.999, math.Inf(1), false) || simulate(d, perTick, float64(s.Buffer)-1.01, false) ||
				simulate(d, perTick, float64(s.PacedBuffer)-1.01, true)) {
				t.Errorf("%s plays with less than %+v", a, s.Needs)
			}
		}
	})
}

func TestStagingTakesTheLowestCutOffThatFits(t *testing.T) {
	forTrials(t, 200, 30, func(t *testing.T, c trial) {
		s := choose(t, c.planner, caching.Staging, c.budget)
		left := c.after(s.Picks).carried
		cutOff, atCutOff := slices.Max(left), unit.Bits(0)
		for k, size := range c.Carried() {
			if left[k] != min(size, cutOff) {
				t.Errorf("frame %d keeps %d of %d under a cut-off of %d", k, left[k], size, cutOff)
			}
			if left[k] == cutOff {
				atCutOff++
			}
		}
		if cutOff > 0 && s.Cached+atCutOff <= s.Budget {
			t.Errorf("a cut-off below %d would fit", cutOff)
		}
	})
}

// eachHolding calls visit with every way of holding up to room bits of d.
func eachHolding(d direct, from int, room int64, visit func(direct)) {
	if from == len(d.carried) {
		visit(d)
		return
	}
	size := d.carried[from]
	for held := range min(size, room) + 1 {
		d.carried[from] = size - held
		eachHolding(d, from+1, room-held, visit)
	}
	d.carried[from] = size
}

func TestExhaustiveSearchConfirmsTheBound(t *testing.T) {
	for seed := range uint64(300) {
		c, random := tracetest.Random(t, seed, 6), rand.New(rand.NewPCG(seed, 2))
		for k := range c.Sizes {
			c.Sizes[k] = unit.Bits(random.IntN(6))
		}
		room := random.Int64N(9)
		planner := plan(t, c.Trace, caching.Options{Model: smoothing.Model{Delay: c.Delay, Prefix: c.Prefix}})
		bound := choose(t, planner, caching.Bound, unit.Bits(room)+trial{Case: c}.prefixSize())
		rate, buffer := math.Inf(1), math.Inf(1)
		eachHolding(direct{c.Carried(), c.Due}, 0, room, func(d direct) {
			bits, ticks, _, b := d.needs()
			if r := float64(bits*c.TicksPerSecond) / float64(ticks); r < rate || r == rate && b < buffer {
				rate, buffer = r, b
			}
		})
		// The search splits frames at whole bits, and the bound anywhere.
		if math.Abs(rate-float64(bound.Rate)) > 1e-9 || buffer < float64(bound.Buffer)-1e-9 || buffer > float64(bound.Buffer)+1 {
			t.Fatalf("seed %d: the best is rate %v and buffer %v, but the bound is %+v", seed, rate, buffer, bound.Needs)
		}
	}
}

// On a long steady video nearly every frame ties, and the tie's width decides the pick.
func TestNormalizedFollowsItsDefinitionOnSteadyVideo(t *testing.T) {
	const length, steps = 1200, 30
	for _, pattern := range [][]unit.Bits{{120_000}, {20_000, 20_001, 20_001}, {50_000, 4000, 4100, 15_000, 4200, 3900}} {
		video := repeating(pattern...)(t, length)
		d := direct{make([]int64, length), make([]int64, length)}
		for k, size := range video.Sizes {
			d.carried[k], d.due[k] = int64(size), int64(k+2)
		}
		planner := plan(t, video, caching.Options{Model: smoothing.Model{Delay: unit.Span{Frames: 2}}})
		got := frames(choose(t, planner, caching.Normalized, video.Total()/5).Picks[:steps])
		if want := d.order(caching.Normalized, pacedLink{}, steps); !slices.Equal(got, want) {
			t.Errorf("sizes %v: order %v, want %v", pattern, got, want)
		}
	}
}
