package tui

import (
	"context"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/traces"
	"github.com/vbrtui/vbrtui/tui/internal/app"
)

var update = flag.Bool("update", false, "rewrite the golden screens")

// opening returns the first frames of a synthetic sample, with its header.
func opening(t testing.TB, sample string, frames int) string {
	t.Helper()
	text, err := traces.Samples.ReadFile(sample)
	if err != nil {
		t.Fatal(err)
	}
	lines := strings.SplitAfter(string(text), "\n")
	return strings.Join(lines[:strings.Count(string(text), "#")+frames], "")
}

// openSamples opens two minutes of each sample from a new working folder.
func openSamples(t *testing.T, look canvas.Look) *driver {
	t.Chdir(t.TempDir())
	d, _ := start(t, look, Options{Caching: oneSecond(), Paths: []string{
		writeFile(t, "starwars.txt", opening(t, "starwars.txt", 3000)),
		writeFile(t, "terminator2.txt", opening(t, "terminator2.txt", 2400)),
	}})
	return d.resize(80, 24)
}

// madeUpSweep has three policies at four capacities and two loads; one metric has a gap.
func madeUpSweep() figure.Sweep {
	var rows [][]figure.Cell
	for p, policy := range []string{"lru", "lfu", "fifo"} {
		for _, users := range []float64{100, 300} {
			for c, capacity := range []float64{1e8, 3e8, 1e9, 2e9} {
				hits := float64(c+1) * (0.2 - 0.03*float64(p)) * 100 / users
				wait := figure.Number(10 * (1 - hits))
				if p == 2 && c == 0 {
					wait = figure.Cell{}
				}
				rows = append(rows, []figure.Cell{
					figure.Text(policy), figure.Number(users), figure.Number(capacity), figure.Number(hits), wait, figure.Number(capacity / 7),
				})
			}
		}
	}
	table := figure.NewTable([]figure.Column{
		{Name: "policy", Label: "policy"}, {Name: "users", Label: "viewers", Kind: figure.KindCount},
		{Name: "capacity_bytes", Label: "capacity", Kind: figure.KindBytes}, {Name: "hit_ratio", Label: "hit ratio", Kind: figure.KindFraction},
		{Name: "wait_s", Label: "wait", Kind: figure.KindDuration}, {Name: "origin_bytes", Label: "from origin", Kind: figure.KindBytes, Minor: true},
	}, rows)
	table.Title, table.Remarks = "A synthetic sweep", []string{"Means of 3 runs, ± half the 95% confidence interval."}
	return figure.Sweep{Table: table, Series: "policy", X: "capacity_bytes", Facet: "users", Metrics: []string{"hit_ratio", "wait_s", "origin_bytes"}}
}

func openSweep(t *testing.T, look canvas.Look) *driver {
	t.Chdir(t.TempDir())
	return (&driver{Frame: app.NewSweep(context.Background(), look, madeUpSweep(), nil), look: look, t: t}).resize(80, 24)
}

func TestGoldenScreens(t *testing.T) {
	folder, err := filepath.Abs("testdata")
	if err != nil {
		t.Fatal(err)
	}
	ascii := canvas.Look{ASCII: true}
	for _, view := range []struct {
		name, keys string
		look       canvas.Look
		open       func(*testing.T, canvas.Look) *driver
	}{
		{name: "trace"},
		{name: "trace-zoomed", keys: "x ++++++"},
		{name: "trace-by-frame", keys: "vv"},
		{name: "trace-by-gop", keys: "v p +"},
		{name: "trace-lines", keys: "C"},
		{name: "trace-range", keys: "t 20s enter ( t 50s enter )"},
		{name: "trace-ascii", keys: "x ++++", look: ascii},
		{name: "slope", keys: "2 p"},
		{name: "buffer", keys: "3 m"},
		{name: "compare", keys: "4"},
		{name: "compare-relative", keys: "4 v"},
		{name: "compare-margins", keys: "4 *"},
		{name: "compare-ascii", keys: "4", look: ascii},
		{name: "cached", keys: "5 jjj"},
		{name: "cached-side-by-side", keys: "5 v"},
		{name: "plan", keys: "6"},
		{name: "plan-stalls", keys: "6 r 2M enter b 1MB enter n l"},
		{name: "plan-check", keys: "6 r 2M enter b 1MB enter v"},
		{name: "sizes", keys: "7"},
		{name: "files", keys: "8 v ssss"},
		{name: "files-ratio", keys: "8"},
		{name: "picker", keys: "o"},
		{name: "prompt", keys: "2 d 3parsecs enter"},
		{name: "help", keys: "?"},
		{name: "export", keys: "4 E"},
		{name: "sweep", open: openSweep},
	} {
		t.Run(view.name, func(t *testing.T) {
			if view.open == nil {
				view.open = openSamples
			}
			d := view.open(t, view.look).press(view.keys)
			for _, size := range [][2]int{{80, 24}, {160, 48}} {
				d.resize(size[0], size[1]).check(view.keys)
				path := filepath.Join(folder, fmt.Sprintf("%s-%dx%d.txt", view.name, size[0], size[1]))
				if *update {
					writeFile(t, path, d.text()+"\n")
				}
				golden, err := os.ReadFile(path)
				if err != nil {
					t.Fatal(err)
				}
				if diff := cmp.Diff(strings.ReplaceAll(string(golden), "\r", ""), d.text()+"\n"); diff != "" {
					t.Errorf("%s differs (go test ./tui -update rewrites it):\n%s", path, diff)
				}
			}
		})
	}
}
