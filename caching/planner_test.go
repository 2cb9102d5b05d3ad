package caching_test

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"testing"

	"github.com/vbrtui/vbrtui/caching"
	"github.com/vbrtui/vbrtui/internal/testing/tracetest"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace/synth"
	"github.com/vbrtui/vbrtui/trace/unit"
)

func TestWorkedExample(t *testing.T) {
	example, delay := tracetest.Example(t)
	planner := plan(t, example, caching.Options{Model: smoothing.Model{Delay: delay}, Rate: 3200, Buffer: 1200 * unit.Byte, Margins: true})
	for _, want := range []struct {
		algorithm            caching.Algorithm
		frames               []int
		cached, rate, buffer float64
	}{
		{caching.Prefix, []int{0, 1, 2, 3}, 1350, 2133.33, 1666.67},
		{caching.SCQ, []int{7}, 1000, 2800, 1200},
		{caching.Normalized, []int{6, 5}, 1200, 2400, 1150},
		{caching.Staging, []int{0, 3, 5, 7, 12}, 1500, 2053.33, 643.33},
		{caching.SCB, []int{7}, 1000, 2800, 1200},
		{caching.Bound, []int{0, 5, 6, 7}, 1500, 2000, 600},
	} {
		s := choose(t, planner, want.algorithm, 1500*unit.Byte)
		if !slices.Equal(frames(s.Picks), want.frames) {
			t.Errorf("%s caches %v, want %v", want.algorithm, frames(s.Picks), want.frames)
		}
		tracetest.Near(t, string(want.algorithm)+" cached", s.Cached.Bytes(), want.cached, 0)
		tracetest.Near(t, string(want.algorithm)+" rate", float64(s.Rate), want.rate, 1e-5)
		tracetest.Near(t, string(want.algorithm)+" buffer", s.Buffer.Bytes(), want.buffer, 1e-5)
	}
	tracetest.Near(t, "scq's paced buffer", choose(t, planner, caching.SCQ, 1500*unit.Byte).PacedBuffer.Bytes(), 900, 0)
	tracetest.Near(t, "the margin before scb", choose(t, planner, caching.SCB, 0).Margin, 0, 0)
	tracetest.Near(t, "the margin after scb", choose(t, planner, caching.SCB, 1500*unit.Byte).Margin, 1, 0)
}

func film(t *testing.T) (fresh func() *caching.Planner, total unit.Bits) {
	t.Helper()
	tr, err := synth.New(t.Context(), synth.Options{Like: "starwars", Frames: 3000, Seed: 5})
	if err != nil {
		t.Fatal(err)
	}
	return func() *caching.Planner { return plan(t, tr, caching.Options{Model: paperModel, Margins: true}) }, tr.Total()
}

func TestSweepEqualsSelectOnAnyNumberOfCores(t *testing.T) {
	fresh, total := film(t)
	budgets := []unit.Bits{total / 10, 0, total, total / 50, total / 10}
	algorithms := append(caching.Algorithms(), caching.SCQ)
	var want []caching.Result
	for _, a := range algorithms {
		for _, budget := range budgets {
			want = append(want, choose(t, fresh(), a, budget).Result)
		}
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, cores := range []int{1, 8} {
		runtime.GOMAXPROCS(cores)
		watched, progress := make([]caching.Result, len(want)), 0.0
		got, err := fresh().Sweep(t.Context(), algorithms, budgets, caching.Watcher{
			Result:   func(i int, r caching.Result) { watched[i] = r },
			Progress: func(fraction float64) { progress = fraction },
		})
		if err != nil || !slices.Equal(got, want) || !slices.Equal(watched, want) || progress != 1 {
			t.Errorf("on %d cores: error %v, progress %v, results\n%v\nwant\n%v", cores, err, progress, got, want)
		}
	}
}

func TestCancelledWorkStopsAndCanBeResumed(t *testing.T) {
	fresh, total := film(t)
	planner := fresh()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	furthest := 0.0
	_, err := planner.Select(ctx, caching.Normalized, total, func(fraction float64) {
		if furthest = fraction; fraction > 0.1 {
			cancel()
		}
	})
	if !errors.Is(err, context.Canceled) || furthest > 0.5 {
		t.Fatalf("error %v at %v of the way", err, furthest)
	}
	if !slices.Equal(choose(t, planner, caching.Normalized, total).Picks, choose(t, fresh(), caching.Normalized, total).Picks) {
		t.Error("the resumed order differs from a fresh one")
	}
}

func TestBadRequestsAreRefused(t *testing.T) {
	example, delay := tracetest.Example(t)
	if _, err := caching.NewPlanner(example, caching.Options{}); !errors.Is(err, smoothing.ErrNoFiniteRate) {
		t.Errorf("no delay: %v", err)
	}
	if _, err := caching.NewPlanner(example, caching.Options{Model: smoothing.Model{Delay: delay}, Rate: -1}); err == nil {
		t.Error("a negative rate is accepted")
	}
	if _, err := plan(t, example, caching.Options{Model: smoothing.Model{Delay: delay}}).Select(t.Context(), "lru", 0, nil); err == nil {
		t.Error("an unknown algorithm is accepted")
	}
}
