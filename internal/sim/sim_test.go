package sim

import (
	"context"
	"errors"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/vbrtui/vbrtui/internal/report"
)

func TestQueueAgreesWithAStableSort(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var q Queue[int, int]
		var model [][2]int
		for id, at := range rapid.SliceOfN(rapid.IntRange(-3, 5), 0, 200).Draw(t, "steps") {
			if at >= 0 || len(model) == 0 {
				q.Push(at, id)
				model = append(model, [2]int{at, id})
				continue
			}
			slices.SortStableFunc(model, func(a, b [2]int) int { return a[0] - b[0] })
			if at, id := q.Pop(); [2]int{at, id} != model[0] || q.Len() != len(model)-1 {
				t.Fatalf("popped %d at %d, want %v", id, at, model[0])
			}
			model = model[1:]
		}
	})
}

func TestZipfDrawsInProportion(t *testing.T) {
	const draws = 100_000
	want := []float64{12.0 / 25, 6.0 / 25, 4.0 / 25, 3.0 / 25}
	z, rng, seen := Zipf(4, 1), Stream(1, 0), make([]float64, 4)
	for range draws {
		seen[z.Draw(rng)] += 1.0 / draws
	}
	for i := range want {
		if math.Abs(seen[i]-want[i]) > 0.005 || math.Abs(z.probability(i)-want[i]) > 1e-12 {
			t.Errorf("item %d: drawn %v, probability %v, want %v", i, seen[i], z.probability(i), want[i])
		}
	}
}

func TestStreamsAreDistinct(t *testing.T) {
	seen := map[uint64]bool{}
	for seed := range uint64(30) {
		for stream := range uint64(30) {
			seen[Stream(seed, stream).Uint64()] = true
		}
	}
	if len(seen) != 900 {
		t.Errorf("900 streams began with only %d numbers", len(seen))
	}
}

func TestMeanAgreesWithTheTables(t *testing.T) {
	// The samples have a variance of 2.5, and t for 4 degrees of freedom is 2.7764.
	if e := Mean([]float64{1, 2, math.NaN(), 3, 4, 5}); e.Mean != 3 || math.Abs(e.Margin-2.7764*math.Sqrt(0.5)) > 1e-4 {
		t.Errorf("got %+v", e)
	}
	if e := Mean([]float64{0.1, 0.1, 0.1}); e != (Estimate{0.1, 0}) {
		t.Errorf("equal samples: got %+v", e)
	}
}

func TestRunDoesNotDependOnCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, cores := range []int{1, 5} {
		runtime.GOMAXPROCS(cores)
		var seen []float64
		plan := Plan{Seed: 7, Runs: 3, Progress: func(f float64) { seen = append(seen, f) }}
		got, err := Run(t.Context(), plan, 2, func(_ context.Context, trial Trial) (uint64, error) {
			trial.Progress(0.5)
			return 100*uint64(trial.Point) + trial.Seed, nil
		})
		if want := [][]uint64{{7, 8, 9}, {107, 108, 109}}; err != nil || !cmp.Equal(got, want) {
			t.Errorf("%d cores: got %v, %v", cores, got, err)
		}
		if !slices.IsSorted(seen) || len(seen) != 12 || seen[11] != 1 {
			t.Errorf("%d cores: progress %v", cores, seen)
		}
	}
}

func TestRunStops(t *testing.T) {
	broken := errors.New("broken")
	_, err := Run(t.Context(), Plan{}, 1000, func(ctx context.Context, trial Trial) (int, error) {
		if trial.Point == 0 {
			return 0, broken
		}
		<-ctx.Done()
		return 0, ctx.Err()
	})
	if !errors.Is(err, broken) {
		t.Errorf("after an error: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	quit := func(context.Context, Trial) (int, error) { cancel(); return 0, nil }
	if _, err := Run(ctx, Plan{}, 1000, quit); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling: %v", err)
	}
	if _, err := Run(t.Context(), Plan{Runs: math.MaxInt}, 2, quit); err == nil {
		t.Error("an absurd number of runs was accepted")
	}
}

func TestSweepShowsMarginsAndLeavesGaps(t *testing.T) {
	layout := Layout[float64]{
		Keys: []report.Column{{Name: "policy", Label: "policy"}},
		Metrics: []Metric[float64]{
			{report.Column{Name: "delay_s", Label: "delay", Kind: report.KindDuration}, func(v float64) float64 { return v }},
			{report.Column{Name: "layers", Kind: report.KindNumber, Minor: true}, func(float64) float64 { return math.NaN() }},
		},
	}
	sweep := layout.Sweep([]Point[float64]{
		{Keys: []report.Cell{report.Text("a")}, Runs: []float64{1, 2, 3, 4, 5}},
		{Keys: []report.Cell{report.Text("b")}, Runs: []float64{2.5, 2.5, 2.5, 2.5, 2.5}},
		{Keys: []report.Cell{report.Text("c")}, Runs: nil},
	})
	if !slices.Equal(sweep.Metrics, []string{"delay_s"}) {
		t.Errorf("metrics %q", sweep.Metrics)
	}
	for format, wants := range map[report.Format][]string{
		report.ForPeople: {"3.000 ± 1.963 s", "2.500 ± 0.000 s", "Means of 5 runs"},
		report.CSV:       {"policy,delay_s,layers,runs,delay_ci95_s,layers_ci95\n", "b,2.5,,5,0,\n", "c,,,0,,\n"},
	} {
		var out strings.Builder
		if err := sweep.Table.Write(&out, format); err != nil {
			t.Fatal(err)
		}
		for _, want := range wants {
			if !strings.Contains(out.String(), want) {
				t.Errorf("no %q in\n%s", want, &out)
			}
		}
	}
}

// probability returns the chance that item i is drawn.
func (c Choice) probability(i int) float64 {
	if i == 0 {
		return c.cumulative[0]
	}
	return c.cumulative[i] - c.cumulative[i-1]
}
