package smoothing_test

import (
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/vbrtui/vbrtui/internal/testing/tracetest"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

func solve(tb testing.TB, tr *trace.Trace, l smoothing.Link, wanted smoothing.Resource) smoothing.Link {
	tb.Helper()
	solved, err := l.Solve(tb.Context(), tr, wanted)
	if err != nil {
		tb.Fatal(err)
	}
	return solved
}

func TestWorkedExampleOnALimitedLink(t *testing.T) {
	example, delay := tracetest.Example(t)
	link := smoothing.Link{Model: smoothing.Model{Delay: delay}, Rate: 2400, Buffer: 1000 * unit.Byte}
	for cache, want := range map[unit.Bits][]smoothing.Late{
		0:    {{Frame: 5, Short: 8 * 350}, {Frame: 7, Short: 8 * 700}},
		400:  {{Frame: 7, Short: 8 * 650}},
		1050: nil,
	} {
		cached := link
		cached.Cache = cache * unit.Byte
		if played, err := cached.Play(example); err != nil || !slices.Equal(played.Late, want) {
			t.Errorf("with %d bytes of cache: %+v, error %v", cache, played, err)
		}
	}
	tracetest.Near(t, "least cache", solve(t, example, link, smoothing.Cache).Cache.Bytes(), 1050, 0)
	tracetest.Near(t, "least rate", solve(t, example, link, smoothing.Rate).Rate, 4800, 0)
	link.Buffer = 1200 * unit.Byte
	tracetest.Near(t, "least rate with more buffer", solve(t, example, link, smoothing.Rate).Rate, 4000, 0)
}

// shortfalls is the leaky bucket as docs/model.md writes it.
func shortfalls(c tracetest.Case, l smoothing.Link) (each []float64, beyondCache float64) {
	fill := float64(l.Rate) * float64(l.Delay.Seconds(c.FrameRate))
	if l.StartFill > 0 {
		fill = l.StartFill * float64(l.Buffer)
	}
	beyondCache = -float64(max(l.Cache-c.Stats(0, min(c.Prefix, c.Len())).Total, 0))
	for k, size := range c.Carried() {
		fill = min(float64(l.Buffer), fill+float64(l.Rate)*float64(c.Times[k]-c.Times[max(k-1, 0)])/float64(c.TicksPerSecond))
		each = append(each, max(0, float64(size)-fill))
		fill, beyondCache = max(0, fill-float64(size)), beyondCache+each[k]
	}
	return each, beyondCache
}

func plays(c tracetest.Case, l smoothing.Link) bool {
	_, short := shortfalls(c, l)
	return short < 1e-8
}

// links returns a spread of links for a case, some ample and some not.
func links(c tracetest.Case, m smoothing.Model) []smoothing.Link {
	s := c.Stats(0, c.Len())
	return []smoothing.Link{
		{Model: m, Rate: s.MeanRate * 1.1, Buffer: 3 * s.Max},
		{Model: m, Rate: s.MeanRate * 0.9, Buffer: s.Max / 2, Cache: s.Total / 3},
		{Model: m, Rate: s.MeanRate * 2, Buffer: s.Max / 2},
		{Model: m, Rate: s.MeanRate * 0.7, Buffer: smoothing.Unlimited, Cache: s.Total / 10},
		{Model: smoothing.Model{Prefix: m.Prefix}, Rate: s.MeanRate, Buffer: 2 * s.Max, StartFill: 0.9},
	}
}

func TestPlayFollowsTheDefinition(t *testing.T) {
	forCases(t, 300, 50, func(c tracetest.Case, m smoothing.Model) {
		for _, l := range links(c, m) {
			played, err := l.Play(c.Trace)
			if err != nil {
				t.Fatal(err)
			}
			each, beyondCache := shortfalls(c, l)
			var sum float64
			for i, late := range played.Late {
				if sum += float64(late.Short); i > 0 || l.Cache == 0 {
					tracetest.Near(t, "shortfall", float64(late.Short), each[late.Frame], 1e-9)
				}
			}
			tracetest.Near(t, "all shortfalls", sum, max(beyondCache, 0), 1e-9)
		}
	})
}

// less returns l with one step less of a resource, if it has any.
func less(l smoothing.Link, r smoothing.Resource, prefix unit.Bits) (smoothing.Link, bool) {
	switch r {
	case smoothing.Rate:
		l.Rate--
	case smoothing.Buffer:
		l.Buffer -= unit.Byte
	case smoothing.Delay:
		l.Delay.Time -= time.Microsecond
	case smoothing.Cache:
		l.Cache -= unit.Byte
	}
	return l, l.Rate >= 0 && l.Buffer >= 0 && l.Delay.Time >= 0 && l.Cache >= prefix
}

func TestAnswersAreTheLeastThatPlay(t *testing.T) {
	solved, unsolved := 0, 0
	forCases(t, 200, 50, func(c tracetest.Case, m smoothing.Model) {
		prefix := c.Stats(0, min(c.Prefix, c.Len())).Total
		for _, l := range links(c, m) {
			for _, wanted := range smoothing.Resources() {
				got, err := l.Solve(t.Context(), c.Trace, wanted)
				if none, ok := errors.AsType[*smoothing.NoSolutionError](err); ok {
					unsolved++
					plenty := map[smoothing.Resource]smoothing.Link{
						smoothing.Rate:   {Model: l.Model, Rate: 1e12, Buffer: l.Buffer, Cache: l.Cache, StartFill: l.StartFill},
						smoothing.Buffer: {Model: l.Model, Rate: l.Rate, Buffer: 1e12, Cache: l.Cache, StartFill: l.StartFill},
						smoothing.Delay:  {Model: smoothing.Model{Delay: unit.Span{Time: 1e15}}, Rate: l.Rate, Buffer: l.Buffer, Cache: l.Cache},
					}
					if most, ok := plenty[wanted]; !ok || plays(c, most) || len(none.Remedies) == 0 {
						t.Errorf("%+v: %v, with remedies %v", l, err, none.Remedies)
					}
					for r, remedy := range none.Remedies {
						if !plays(c, remedy) {
							t.Errorf("the remedy by %s, %+v, does not play", r, remedy)
						}
					}
					continue
				}
				solved++
				if err != nil || !plays(c, got) || got.Buffer == smoothing.Unlimited {
					t.Errorf("the least %s for %+v is not %+v (error %v)", wanted, l, got, err)
				}
				if l.Buffer == smoothing.Unlimited {
					if smaller, ok := less(got, smoothing.Buffer, 0); ok && plays(c, smaller) {
						t.Errorf("%+v plays with less buffer", got)
					}
					if wanted != smoothing.Buffer {
						got.Buffer = smoothing.Unlimited
					}
				}
				if smaller, ok := less(got, wanted, prefix); ok && plays(c, smaller) {
					t.Errorf("%+v plays with less %s", got, wanted)
				}
			}
		}
	})
	if solved < 1000 || unsolved < 100 {
		t.Errorf("only %d cases with an answer and %d without", solved, unsolved)
	}
}

func TestTheExactCBRRatePlays(t *testing.T) {
	forCases(t, 300, 80, func(c tracetest.Case, m smoothing.Model) {
		link := smoothing.Link{Model: m, Rate: analyze(t, c.Trace, m).Rate, Buffer: smoothing.Unlimited}
		if played, err := link.Play(c.Trace); err != nil || len(played.Late) > 0 {
			t.Errorf("%+v, error %v", played, err)
		}
	})
}

func TestTradeOffRunsFromTheLargestFrameToTheCBRRate(t *testing.T) {
	example, delay := tracetest.Example(t)
	curve, err := smoothing.Link{Model: smoothing.Model{Delay: delay}}.TradeOff(t.Context(), example, 6)
	if err != nil || len(curve) != 6 {
		t.Fatalf("%v, error %v", curve, err)
	}
	if first, last := curve[0], curve[5]; first.Buffer != 1000*unit.Byte || first.Rate != 4800 || last.Rate != 3334 {
		t.Errorf("from %+v to %+v", first, last)
	}
	for i, l := range curve[1:] {
		if l.Buffer <= curve[i].Buffer || l.Rate != solve(t, example, l, smoothing.Rate).Rate {
			t.Errorf("%+v follows %+v", l, curve[i])
		}
	}
}
