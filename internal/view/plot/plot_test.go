package plot

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"
	"github.com/google/go-cmp/cmp"

	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/internal/view/figure"
)

// series has a point at x = 0, 1, 2 and so on.
func series(style figure.Style, ys ...float64) figure.Series {
	return figure.Series{Style: style, Len: len(ys), At: func(i int) (float64, float64) { return float64(i), ys[i] }}
}

var looks = []canvas.Look{{Colour: true}, {}, {Colour: true, Lines: true}, {ASCII: true}}

func paint(p Plot, width, height int, look canvas.Look) (*canvas.Canvas, Drawn) {
	c := canvas.New(width, height, look)
	return c, p.Draw(c.Area())
}

func lines(c *canvas.Canvas) []string { return strings.Split(ansi.Strip(c.String()), "\n") }

func draw(p Plot, width, height int, look canvas.Look) []string {
	c, _ := paint(p, width, height, look)
	return lines(c)
}

func TestColumnsKeepTheExtremesOfTheirPoints(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		ys := make([]float64, 1+random.IntN(3000))
		for i := range ys {
			if ys[i] = random.NormFloat64(); random.IntN(5) == 0 {
				ys[i] = math.NaN()
			}
		}
		from := random.IntN(len(ys))
		to := from + 1 + random.IntN(len(ys)-from)
		s := NewScale(Range{From: float64(from), To: float64(to), Open: true}, 2+random.IntN(100))
		want := slices.Repeat([]extremes{nothing}, s.cells)
		for i := from; i < to; i++ {
			want[(i-from)*s.cells/(to-from)].include(i, ys[i])
		}
		if got, _ := NewCurve(series(figure.Points, ys...)).columns(s, false); !slices.Equal(got, want) {
			t.Fatalf("points %d to %d in %d columns:\n%v\nwant\n%v", from, to, s.cells, got, want)
		}
	}
}

func TestALineAndItsMarks(t *testing.T) {
	p := New(figure.Chart{
		X: figure.Axis{Kind: figure.KindClock}, Y: figure.Axis{Label: "rate", Kind: figure.KindRate},
		Series: []figure.Series{series(figure.Steps, 0, 2000, 4000, 1000, 1000)},
		Marks:  []figure.Mark{{Label: "most", X: math.NaN(), Y: 4000}, {Label: "here", X: 2.5, Y: 4000}},
	}, func(int, string) Pen { return Pen{} })
	p.Range = Range{From: 0, To: 4, Open: true}
	want := []string{
		"rate (kbit/s)",
		"    4┤┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄╭───◆───╮┄┄ most",
		"     │                │   ┊   │",
		"    2┤        ╭───────╯   ┊   │",
		"     │        │      here ┊   ╰───────",
		"    0┤────────╯           ┊",
		"     └┬───────┬───────┬───────┬───────",
		"    0:00    0:01    0:02    0:03",
	}
	wantLines(t, draw(p, 38, 8, canvas.Look{Lines: true}), want)
}

func wantLines(t *testing.T, got, want []string) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s\n%s", diff, strings.Join(got, "\n"))
	}
}

func TestBrailleCurvesOnALogAxis(t *testing.T) {
	down, up := series(figure.Line, 1000, 100, 10), series(figure.Line, 10, 100, 1000)
	down.Name, up.Name = "down", "up"
	p := New(figure.Chart{
		X: figure.Axis{Label: "step", Kind: figure.KindCount}, Y: figure.Axis{Label: "size", Kind: figure.KindBytes, Log: true},
		Series: []figure.Series{down, up},
	}, func(i int, _ string) Pen { return Pen{Colour: Colour(i)} })
	wantLines(t, draw(p, 28, 8, canvas.Look{Colour: true}), []string{
		"size (kB, log)",
		"    1┤⠐⠤⢄⣀⡀       ⢀⣀⡠⠤⠔ up",
		"     │    ⠈⠑⠢⢄ ⡠⠔⠊⠁",
		"  0.1┤    ⢀⣀⡠⠤⠟⠤⢄⣀⡀",
		"     │ ⡠⠔⠊⠁       ⠈⠑⠢⢄",
		" 0.01┤⠘               ⠓ down",
		"     └┬───────┬───────┬",
		"      0       1       2 step",
	})
}

func TestABarIsAsWideAsItsFrame(t *testing.T) {
	gap := math.NaN()
	p := Plot{X: figure.Axis{Kind: figure.KindClock}, Range: Range{To: 3, Open: true}, NoLegend: true, NoAxis: true, Layers: []Layer{
		{NewCurve(series(figure.Points, 3, gap, gap)), Pen{Stroke: FullBar}},
		{NewCurve(series(figure.Points, gap, 1, 2)), Pen{Stroke: LightBar}},
	}}
	wantLines(t, draw(p, 18, 4, canvas.Look{})[1:], []string{
		"     │███",
		"    2┤███     ░░░",
		"    0┤███ ░░░ ░░░",
	})
}

func TestTicksAreRound(t *testing.T) {
	for _, c := range []struct {
		r    Range
		kind figure.Kind
		want string
	}{
		{Range{To: 7300}, figure.KindClock, "0:00 30:00 1:00:00 1:30:00 2:00:00"},
		{Range{From: 93.05, To: 93.9}, figure.KindClock, "1:33.2 1:33.4 1:33.6 1:33.8"},
		{Range{From: 1.87e6, To: 2.63e6}, figure.KindRate, "2.0 2.2 2.4 2.6 Mbit/s"},
		{Range{From: -0.03, To: 0.06}, figure.KindFraction, "-2 0 2 4 6 %"},
		{Range{To: 2}, figure.KindCount, "0 1 2"},
		{Range{From: 4e4, To: 3e7, Log: true}, figure.KindBytes, "0.1 0.3 1 3 10 30 MB"},
		{Range{From: 4e2, To: 3e7, Log: true}, figure.KindBytes, "1 kB 10 kB 100 kB 1 MB 10 MB"},
		{Range{From: 1.4e7, To: 1.1e8, Log: true}, figure.KindBytes, "20 30 50 70 100 MB"},
	} {
		ticks := NewScale(c.r, 60).ticks(c.kind, 10)
		var words []string
		for _, v := range ticks.values {
			words = append(words, ticks.label(v))
		}
		if got := strings.TrimSpace(strings.Join(append(words, ticks.unit), " ")); got != c.want {
			t.Errorf("%+v: got %q, want %q", c.r, got, c.want)
		}
	}
}

func TestOddSeriesInAnySpace(t *testing.T) {
	for _, ys := range [][]float64{{}, {0}, {5}, {5, 5, 5}, {math.NaN(), math.Inf(1)}, {1, math.Inf(-1), 3}, {-4, -2}, {1e-9, 1e15}, {1e12, 1e12 + 1e-3}} {
		for stroke := Solid; stroke <= LightBar; stroke++ {
			for size := range 14 {
				p := Plot{Layers: []Layer{{NewCurve(series(figure.Line, ys...)), Pen{Stroke: stroke}}}, LogY: size%2 == 0}
				if text := strings.Join(draw(p, 3*size, size, looks[size%len(looks)]), "\n"); strings.Contains(text, "NaN") || strings.Contains(text, "Inf") {
					t.Fatalf("%v:\n%s", ys, text)
				}
			}
		}
	}
}

// BenchmarkDraw times two curves of a million points each, to the finished text.
func BenchmarkDraw(b *testing.B) {
	random, ys := rand.New(rand.NewPCG(1, 2)), make([]float64, 1_000_000)
	for i := range ys {
		ys[i] = random.ExpFloat64()
	}
	curve := NewCurve(series(figure.Line, ys...))
	curve.Name = "noise"
	p := Plot{Layers: []Layer{{curve, Pen{Colour: canvas.Cyan, Stroke: Filled}}, {curve, Pen{Colour: canvas.Red}}}}
	for _, look := range []canvas.Look{{Colour: true}, {Colour: true, Lines: true}} {
		for _, size := range [][2]int{{80, 24}, {200, 60}} {
			b.Run(fmt.Sprintf("%dx%d/braille=%v", size[0], size[1], look.Braille()), func(b *testing.B) {
				for b.Loop() {
					c, _ := paint(p, size[0], size[1], look)
					_ = c.String()
				}
			})
		}
	}
}
