package charts_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/vbrtui/vbrtui/caching"
	"github.com/vbrtui/vbrtui/internal/analysis/explore"
	"github.com/vbrtui/vbrtui/internal/view/charts"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

var (
	gap   = math.NaN()
	model = smoothing.Model{Delay: unit.Span{Time: time.Second}}
)

// clip has frames of 100, 50, 450 and 200 bytes at 1 fps. With a delay of 1 s
// the slopes are 100, 75, 200 and 200 B/s, and the client holds 200, 300, 450
// and 200 bytes.
func clip(t *testing.T) *trace.Trace {
	t.Helper()
	tr, err := trace.New([]unit.Bits{800, 400, 3600, 1600}, unit.FrameRate{Num: 1, Den: 1})
	if err != nil {
		t.Fatal(err)
	}
	copy(tr.Types, []trace.FrameType("IBIB"))
	return tr
}

// curves holds the points of each series, by name, as x, y, x, y…
type curves map[string][]float64

func check(t *testing.T, c figure.Chart, want curves, marks ...figure.Mark) {
	t.Helper()
	got := curves{}
	for _, s := range c.Series {
		got[s.Name] = nil
		for i := range s.Len {
			x, y := s.At(i)
			got[s.Name] = append(got[s.Name], x, y)
		}
	}
	if diff := cmp.Diff(want, got, cmpopts.EquateNaNs()) + cmp.Diff(marks, c.Marks, cmpopts.EquateNaNs()); diff != "" {
		t.Errorf("%s:\n%s", c.Title, diff)
	}
}

func TestTraceCharts(t *testing.T) {
	tr := clip(t)
	check(t, charts.FrameSizes(tr), curves{"I frames": {0, 100, 1, gap, 2, 450, 3, gap}, "B frames": {0, gap, 1, 50, 2, gap, 3, 200}})
	check(t, charts.Histogram(explore.Sizes(tr, 0, 4, 3)),
		curves{"I frames": {0, 1, 200, 0, 400, 1, 600, 0}, "B frames": {0, 1, 200, 1, 400, 0, 600, 0}})
	gops, _ := tr.GOPs()
	steps := []float64{0, 600, 2, 2600, 4, 2600}
	check(t, charts.Bitrate("GOP", charts.Stream{Name: "a", Bins: gops}), curves{"a": steps}, figure.Mark{Label: "mean 1.6 kbit/s", X: gap, Y: 1600})
	check(t, charts.Bitrate("GOP", charts.Stream{Name: "a", Bins: gops}, charts.Stream{Name: "b"}), curves{"a": steps, "b": nil})
}

func TestDeliveryCharts(t *testing.T) {
	tr := clip(t)
	a, err := smoothing.Analyze(tr, model, nil)
	if err != nil {
		t.Fatal(err)
	}
	d := charts.Delivery{Name: "d", Analysis: a}
	check(t, charts.Slope(tr, d), curves{"d": {0, 800, 1, 600, 2, 1600, 3, 1600}},
		figure.Mark{Label: "CBR 1.6 kbit/s", X: gap, Y: 1600}, figure.Mark{Label: "t_peak 0:02.00", X: 2, Y: 1600})
	check(t, charts.Buffer(tr, d), curves{"d": {0, 200, 1, 300, 2, 450, 3, 200}},
		figure.Mark{Label: "buffer 450 B", X: gap, Y: 450}, figure.Mark{Label: "t_max 0:02.00", X: 2, Y: 450})

	link := smoothing.Link{Model: model, Rate: 1600, Buffer: 400 * unit.Byte}
	played, err := link.Play(tr)
	if err != nil {
		t.Fatal(err)
	}
	check(t, charts.Fill(tr, link, played), curves{"fill": {0, 200, 1, 300, 2, 400, 3, 200}, "1 late frame": {2, 0}},
		figure.Mark{Label: "buffer 400 B", X: gap, Y: 400})
}

func TestComparisonOfPartialResults(t *testing.T) {
	result := func(a caching.Algorithm, budget unit.Bits, rate unit.Rate, gap float64) caching.Result {
		return caching.Result{Algorithm: a, Budget: budget, Needs: smoothing.Needs{Rate: rate, Buffer: 80}, RateGap: gap, BufferGap: -0.5}
	}
	c := charts.Comparison{
		Algorithms: []caching.Algorithm{caching.SCQ, caching.Bound}, Total: 1000,
		Results: []caching.Result{result(caching.SCQ, 500, 7, math.Inf(1)), {}, result(caching.Prefix, 0, 1, 0), result(caching.SCQ, 250, 9, 0.1)},
	}
	check(t, c.Rate(), curves{"scq": {0.25, 9, 0.5, 7}, "bound": nil})
	check(t, c.Buffer(), curves{"scq": {0.25, 10, 0.5, 10}, "bound": nil})
	check(t, c.RateGap(), curves{"scq": {0.25, 0.1, 0.5, gap}, "bound": nil})
	check(t, c.BufferGap(), curves{"scq": {0.25, -0.5, 0.5, -0.5}, "bound": nil})
}

func TestCoverageRunsInTimeOrder(t *testing.T) {
	s := &caching.Selection{Result: caching.Result{Algorithm: caching.SCQ}, Picks: []caching.Pick{{Frame: 2, Held: 3600}, {Frame: 1, Held: 80}}}
	check(t, charts.Coverage(clip(t), s), curves{"scq": {0, 0, 1, 10, 2, 460, 4, 460}})
}

func TestSweepShowsOneFacet(t *testing.T) {
	row := func(policy string, edge, users, wait float64) []figure.Cell {
		return []figure.Cell{figure.Text(policy), figure.Number(edge), figure.Number(users), figure.Number(wait)}
	}
	s := figure.Sweep{Series: "policy", X: "users", Facet: "edge", Table: figure.NewTable(
		[]figure.Column{{Name: "policy"}, {Name: "edge", Label: "edge", Kind: figure.KindRate}, {Name: "users", Label: "users"}, {Name: "wait", Label: "wait"}},
		[][]figure.Cell{row("a", 1e6, 20, 2), row("a", 1e6, 10, 1), row("a", 2e6, 10, 5), row("b", 1e6, 10, gap)},
	)}
	facets := charts.Facets(s)
	if want := []figure.Cell{figure.Number(1e6), figure.Number(2e6)}; !slices.Equal(facets, want) {
		t.Fatalf("got the facets %v", facets)
	}
	c := charts.Sweep(s, "wait", facets[0])
	check(t, c, curves{"a": {10, 1, 20, 2}, "b": {10, gap}})
	if c.Title != "wait against users (edge 1 Mbit/s)" {
		t.Errorf("got the title %q", c.Title)
	}
}

func BenchmarkConstructorsOnAMillionFrames(b *testing.B) {
	tr, _ := trace.New(slices.Repeat([]unit.Bits{8000}, 1_000_000), unit.FrameRate{Num: 25, Den: 1})
	a, _ := smoothing.Analyze(tr, model, nil)
	for b.Loop() {
		charts.FrameSizes(tr)
		charts.Slope(tr, charts.Delivery{Analysis: a})
		charts.Buffer(tr, charts.Delivery{Analysis: a})
	}
}
