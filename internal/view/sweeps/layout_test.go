package sweeps

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/internal/view/figure"
)

func TestSweepShowsMarginsAndLeavesGaps(t *testing.T) {
	table := layout[float64]{
		Keys: []figure.Column{{Name: "policy", Label: "policy"}},
		Metrics: []metric[float64]{
			measure("delay_s", "delay", figure.KindDuration, least, func(v float64) float64 { return v }),
			measure("layers", "layers", figure.KindNumber, most, func(float64) float64 { return math.NaN() }),
		},
		Trailer: []figure.Column{{Name: "note"}},
		Later:   []metric[float64]{measure("twice_s", "twice", figure.KindDuration, least, func(v float64) float64 { return 2 * v })},
	}
	sweep := table.outcome([]point[float64]{
		{Keys: []figure.Cell{figure.Text("a")}, Runs: []float64{1, 2, 3, 4, 5}},
		{Keys: []figure.Cell{figure.Text("b")}, Runs: []float64{2.5, 2.5, 2.5, 2.5, 2.5}},
		{Keys: []figure.Cell{figure.Text("c")}, Runs: nil},
	})
	if !slices.Equal(sweep.Metrics, []string{"delay_s", "twice_s"}) {
		t.Errorf("metrics %q", sweep.Metrics)
	}
	for format, wants := range map[figure.Format][]string{
		figure.ForPeople: {"3.000 ± 1.963 s", "2.500 ± 0.000 s", "Means of 5 runs"},
		figure.CSV:       {"policy,delay_s,layers,runs,delay_ci95_s,layers_ci95,note,twice_s,twice_ci95_s\n", "b,2.5,,5,0,,,5,0\n", "c,,,0,,,,,\n"},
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
