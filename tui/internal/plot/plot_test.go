package plot

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"
	"github.com/google/go-cmp/cmp"

	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/tui/internal/canvas"
)

// series has a point at x = 0, 1, 2 and so on.
func series(style figure.Style, ys ...float64) figure.Series {
	return figure.Series{Style: style, Len: len(ys), At: func(i int) (float64, float64) { return float64(i), ys[i] }}
}

func draw(p Plot, width, height int) []string {
	c := canvas.New(width, height, canvas.Look{})
	p.Draw(c.Area())
	return strings.Split(ansi.Strip(c.String()), "\n")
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
		if got := NewCurve(series(figure.Points, ys...)).columns(s); !slices.Equal(got, want) {
			t.Fatalf("points %d to %d in %d columns:\n%v\nwant\n%v", from, to, s.cells, got, want)
		}
	}
}

func TestOnePeakInAMillionShows(t *testing.T) {
	ys := slices.Repeat([]float64{1}, 1_000_000)
	ys[333_333] = 100
	curve := NewCurve(series(figure.Line, ys...))
	for _, stroke := range []Stroke{Solid, FullBar, LightBar, Tank} {
		top := []rune(draw(Plot{Layers: []Layer{{curve, Pen{Stroke: stroke}}}, FromZero: true}, 66, 12)[1])
		if x := slices.IndexFunc(top[Gutter:], func(r rune) bool { return r != ' ' }); x != 20 {
			t.Errorf("stroke %d: the top line is %q", stroke, string(top))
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
		"    4┤╌╌╌╌╌╌╌╌╌╌╌╌╌╌╌╌╭───◆───╮╌╌ most",
		"     │                │   ┊   │",
		"    2┤        ╭───────╯   ┊   │",
		"     │        │      here ┊   ╰───────",
		"    0┤────────╯           ┊",
		"     └┬───────┬───────┬───────┬───────",
		"    0:00    0:01    0:02    0:03",
	}
	got := draw(p, 38, 8)
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s\n%s", diff, strings.Join(got, "\n"))
	}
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
		{Range{From: 4e4, To: 3e7, Log: true}, figure.KindBytes, "100 kB 1 MB 10 MB"},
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
				if text := strings.Join(draw(p, 3*size, size), "\n"); strings.Contains(text, "NaN") || strings.Contains(text, "Inf") {
					t.Fatalf("%v:\n%s", ys, text)
				}
			}
		}
	}
}
