package proxy_test

import (
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/caching/proxy"
	"github.com/vbrtui/vbrtui/caching/workload"
)

func read(tb testing.TB, text string, overrides ...proxy.Override) *proxy.Scenario {
	tb.Helper()
	s, err := proxy.Read("test.toml", strings.NewReader(text), overrides...)
	if err != nil {
		tb.Fatal(err)
	}
	return s
}

func generate(tb testing.TB, s *proxy.Scenario, seed uint64) *workload.Workload {
	tb.Helper()
	w, err := s.Generate(tb.Context(), nil, seed)
	if err != nil {
		tb.Fatal(err)
	}
	return w
}

// An outcome is a point with its result.
type outcome struct {
	proxy.Point
	proxy.Result
}

func sweep(tb testing.TB, s *proxy.Scenario, w *workload.Workload) []outcome {
	tb.Helper()
	points, _, err := s.Points(w)
	if err != nil {
		tb.Fatal(err)
	}
	outcomes := make([]outcome, len(points))
	for i, p := range points {
		outcomes[i].Point = p
		if outcomes[i].Result, err = s.Simulate(tb.Context(), w, p, nil); err != nil {
			tb.Fatal(err)
		}
	}
	return outcomes
}
