package caching_test

import (
	"encoding/csv"
	"fmt"
	"os"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/vbrtui/vbrtui/caching"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/testing/testenv"
	"github.com/vbrtui/vbrtui/internal/testing/tracetest"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

var (
	paperModel   = smoothing.Model{Delay: unit.Span{Frames: 1}, Prefix: 5}
	defaultModel = smoothing.Model{Delay: unit.Span{Time: time.Second}}
)

func share(tb testing.TB, t *trace.Trace, percentage string) unit.Bits {
	tb.Helper()
	budget, err := notation.ParseBudget(percentage)
	if err != nil {
		tb.Fatal(err)
	}
	return budget.Of(t.Total())
}

// directOf returns an evenly timed trace under the paper's model.
func directOf(t *trace.Trace) direct {
	d := direct{make([]int64, t.Len()), make([]int64, t.Len())}
	for k, size := range t.Sizes {
		if d.due[k] = int64(k + 1); k >= paperModel.Prefix {
			d.carried[k] = int64(size)
		}
	}
	return d
}

func TestCurvesOfAnIndependentImplementation(t *testing.T) {
	f, err := os.Open(testenv.RealTrace(t, "expected-curves.csv"))
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close()
	rows, err := csv.NewReader(f).ReadAll()
	if err != nil || len(rows) < 2 {
		t.Fatalf("%d rows, error %v", len(rows), err)
	}
	traces := map[string]*trace.Trace{"bellcore-40000": tracetest.Bellcore(t, 40_000), "terminator2_terse": tracetest.Terminator(t)}
	planners := map[string]*caching.Planner{}
	for name, tr := range traces {
		planners[name] = plan(t, tr, caching.Options{Model: paperModel})
	}
	for _, row := range rows[1:] {
		s := choose(t, planners[row[0]], caching.Algorithm(row[1]), share(t, traces[row[0]], row[2]))
		tolerances := [2]float64{1e-5, 1e-5}
		if s.Algorithm == caching.Normalized { // a near-tie may fall either way in floating point
			tolerances = [2]float64{0.005, 0.02}
		}
		for i, got := range []float64{float64(s.Rate), s.Buffer.Bytes()} {
			want, err := strconv.ParseFloat(row[3+i], 64)
			if err != nil {
				t.Fatal(err)
			}
			tracetest.Near(t, fmt.Sprint(row[:3], rows[0][3+i]), got, want, tolerances[i])
		}
	}
	for name, want := range map[string][]int{"bellcore-40000": {2242, 2230, 2218, 2206}, "terminator2_terse": {6372, 6366, 6363, 6360}} {
		if got := frames(choose(t, planners[name], caching.SCQ, traces[name].Total()/100).Picks[5:9]); !slices.Equal(got, want) {
			t.Errorf("%s: scq starts with %v, want %v", name, got, want)
		}
	}
}

func TestNormalizedFollowsItsDefinitionOnRealFrames(t *testing.T) {
	terminator, err := trace.New(tracetest.Terminator(t).Sizes[:600], unit.FrameRate{Num: 30, Den: 1})
	if err != nil {
		t.Fatal(err)
	}
	for _, tr := range []*trace.Trace{tracetest.Bellcore(t, 700), terminator} {
		got := frames(choose(t, plan(t, tr, caching.Options{Model: paperModel}), caching.Normalized, tr.Total()/4).Picks[5:])
		if want := directOf(tr).order(caching.Normalized, pacedLink{}, len(got)); len(got) < 50 || !slices.Equal(got, want) {
			t.Errorf("order %v, want %v", got, want)
		}
	}
}

// Oh and Song claim about prefix's rate, and a buffer 10 to 35% below SCQ's.
func TestThePapersClaim(t *testing.T) {
	for _, tr := range []*trace.Trace{tracetest.Bellcore(t, 40_000), tracetest.Terminator(t)} {
		planner := plan(t, tr, caching.Options{Model: paperModel})
		for _, percentage := range []string{"2.7%", "7.03%"} {
			budget := share(t, tr, percentage)
			normalized := choose(t, planner, caching.Normalized, budget)
			tracetest.Near(t, "rate beside prefix's", normalized.Rate, choose(t, planner, caching.Prefix, budget).Rate, 0.001)
			if _, saved := normalized.Saving(choose(t, planner, caching.SCQ, budget).Result); saved < 0.10 {
				t.Errorf("%d frames at %s: the buffer is only %.1f%% below SCQ's", tr.Len(), percentage, 100*saved)
			}
		}
	}
}

// forLongTraces runs test on each real trace of 10,000 frames or more, under
// the default model and the paper's.
func forLongTraces(t *testing.T, test func(*testing.T, *trace.Trace, smoothing.Model)) {
	for name, options := range map[string]trace.Options{
		"bellcore/starwars.frames.txt":        {Unit: trace.InBits, FrameRate: unit.FrameRate{Num: 24, Den: 1}},
		"asu/terminator2_terse":               {FrameRate: unit.FrameRate{Num: 30, Den: 1}},
		"asu/terminator2_verbose":             {},
		"tkn/star-wars.data":                  {},
		"tkn/Terse_DieHardIII.dat":            {},
		"tkn/Terse_StarWarsIV_10.csv":         {},
		"abr-mm2019/sports_frame_trace_0":     {},
		"vr-burst/ge_cities_10mbps_30fps.csv": {},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			tr := tracetest.Real(t, name, options)
			test(t, tr, defaultModel)
			test(t, tr, paperModel)
		})
	}
}

func TestLatestIsNearTheBound(t *testing.T) {
	forLongTraces(t, func(t *testing.T, tr *trace.Trace, m smoothing.Model) {
		budgets := tables.DefaultBudgets()[1:]
		results, err := plan(t, tr, caching.Options{Model: m}).Sweep(t.Context(), []caching.Algorithm{caching.Latest}, tables.Sizes(budgets, tr.Total()), caching.Watcher{})
		if err != nil {
			t.Fatal(err)
		}
		var rateGap, bufferGap float64
		for i, r := range results {
			if rateGap, bufferGap = max(rateGap, r.RateGap), max(bufferGap, r.BufferGap); r.RateGap > 0.0005 || r.BufferGap > 0.005 {
				t.Errorf("prefix %d at %v: %.4f%% above the bound's rate, %.3f%% above its buffer", m.Prefix, budgets[i], 100*r.RateGap, 100*r.BufferGap)
			}
		}
		t.Logf("prefix %d: at worst %.4f%% in rate and %.3f%% in buffer", m.Prefix, 100*rateGap, 100*bufferGap)
	})
}
