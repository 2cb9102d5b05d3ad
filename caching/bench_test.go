package caching_test

import (
	"fmt"
	"testing"

	"github.com/vbrtui/vbrtui/caching"
	"github.com/vbrtui/vbrtui/internal/testing/tracetest"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

func benchmarkOrder(b *testing.B, t *trace.Trace, a caching.Algorithm, budget unit.Bits) {
	steps := 0
	for b.Loop() {
		steps += len(choose(b, plan(b, t, caching.Options{Model: defaultModel}), a, budget).Picks)
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(steps), "ns/step")
}

func BenchmarkNormalized(b *testing.B) {
	tenth := func(name string, frames int, video func(testing.TB, int) *trace.Trace) {
		b.Run(fmt.Sprint(name, "-", frames), func(b *testing.B) {
			t := video(b, frames)
			benchmarkOrder(b, t, caching.Normalized, t.Total()/10)
		})
	}
	for _, frames := range []int{17_414, 40_000, 174_136, 1_741_360} {
		tenth("bellcore", frames, tracetest.Bellcore)
	}
	for _, frames := range []int{20_000, 200_000} {
		tenth("constant", frames, repeating(120_000))
		tenth("periodic", frames, repeating(50_000, 4000, 4100, 15_000, 4200, 3900, 14_000, 4000, 4300, 16_000, 3800, 4100))
	}
	b.Run("terminator2", func(b *testing.B) {
		t := tracetest.Terminator(b)
		benchmarkOrder(b, t, caching.Normalized, t.Total()/10)
	})
}

// repeating returns a maker of synthetic videos whose sizes, in bytes, repeat.
func repeating(pattern ...unit.Bits) func(testing.TB, int) *trace.Trace {
	return func(tb testing.TB, frames int) *trace.Trace {
		sizes := make([]unit.Bits, frames)
		for k := range sizes {
			sizes[k] = pattern[k%len(pattern)] * unit.Byte
		}
		t, err := trace.New(sizes, unit.FrameRate{Num: 25, Den: 1})
		if err != nil {
			tb.Fatal(err)
		}
		return t
	}
}

// BenchmarkDirect is the baseline: the first step by the definition alone.
func BenchmarkDirect(b *testing.B) {
	for _, a := range []caching.Algorithm{caching.Normalized, caching.SCQ} {
		b.Run(string(a), func(b *testing.B) {
			d := directOf(tracetest.Bellcore(b, 40_000))
			for b.Loop() {
				d.order(a, pacedLink{}, 1)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N), "ns/step")
		})
	}
}

func BenchmarkWholeOrder(b *testing.B) {
	for _, a := range []caching.Algorithm{caching.Prefix, caching.SCQ, caching.SCB} {
		for _, frames := range []int{17_414, 40_000, 174_136} {
			b.Run(fmt.Sprint(a, "-", frames), func(b *testing.B) {
				t := tracetest.Bellcore(b, frames)
				benchmarkOrder(b, t, a, t.Total())
			})
		}
	}
}

func BenchmarkMillionFrameSweep(b *testing.B) {
	t := tracetest.Bellcore(b, 1_000_000)
	budgets := tables.Sizes(tables.DefaultBudgets(), t.Total())
	for b.Loop() {
		algorithms := []caching.Algorithm{caching.Bound, caching.Latest}
		if _, err := plan(b, t, caching.Options{Model: paperModel}).Sweep(b.Context(), algorithms, budgets, caching.Watcher{}); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkMillionFrameAllocation(b *testing.B) {
	t := tracetest.Bellcore(b, 1_000_000)
	for _, by := range []caching.Algorithm{caching.Bound, caching.Staging} {
		b.Run(string(by), func(b *testing.B) {
			for b.Loop() {
				videos := []caching.Video{{Planner: plan(b, t, caching.Options{Model: defaultModel}), Weight: 1}}
				if _, err := caching.Allocate(b.Context(), videos, t.Total()/10, by); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
