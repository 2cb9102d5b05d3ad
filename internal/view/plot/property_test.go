package plot

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/internal/view/figure"
)

// A trial is a seeded choice of look and size.
type trial struct {
	*rand.Rand
	look          canvas.Look
	width, height int
}

func trials(t *testing.T, try func(trial) (screen []string, fault string)) {
	t.Helper()
	for seed := range uint64(400) {
		r := rand.New(rand.NewPCG(seed, 1))
		if screen, fault := try(trial{r, looks[seed%4], 40 + r.IntN(90), 10 + r.IntN(25)}); fault != "" {
			t.Fatalf("seed %d: %s\n%s", seed, fault, strings.Join(screen, "\n"))
		}
	}
}

// walk returns n values between 1 and 9 that wander, slowly or wildly.
func (r trial) walk(n int) []float64 {
	ys, y, pace := make([]float64, n), 1+8*r.Float64(), math.Pow10(-r.IntN(3))
	for i := range ys {
		y = min(max(y+pace*r.NormFloat64(), 1), 9)
		ys[i] = y
	}
	return ys
}

func (r trial) layer(name string, ys []float64, strokes ...Stroke) Layer {
	s := series(figure.Style(r.IntN(3)), ys...)
	s.Name = name
	return Layer{NewCurve(s), Pen{Stroke: strokes[r.IntN(len(strokes))]}}
}

func TestNoZoomHidesAPeakOrATrough(t *testing.T) {
	trials(t, func(r trial) ([]string, string) {
		ys := r.walk(3 + r.IntN(int(math.Pow10(1+r.IntN(4)))))
		at := r.IntN(len(ys))
		l := r.layer("", ys, Solid, Highs, Peaks, Lows, Filled, Crosses, FullBar, LightBar)
		if ys[at] = 40; l.Stroke == Lows {
			ys[at] = 0.01
		}
		l.Curve = NewCurve(l.Series)
		view := Range{From: float64(r.IntN(at + 1)), To: float64(at + 1 + r.IntN(len(ys)-at)), Open: true}
		p := Plot{Layers: []Layer{l}, Range: view, LogY: r.IntN(2) == 0, SkipRise: l.Stroke != Lows && r.IntN(2) == 0}
		c, d := paint(p, r.width, r.height, r.look)
		if !d.y.holds(ys[at]) || d.Field.Blank(d.X.Cell(float64(at)), d.row(ys[at])) {
			return lines(c), fmt.Sprintf("stroke %d does not show %v at %d", l.Stroke, ys[at], at)
		}
		return nil, ""
	})
}

// Labels are in capitals, so that any which covered data would show as one.
func TestEachLabelShowsAndCoversNoData(t *testing.T) {
	trials(t, func(r trial) ([]string, string) {
		const n = 200
		p := Plot{X: figure.Axis{Kind: figure.KindClock}, Range: Range{To: n, Open: true}, FromZero: true, Margin: 8}
		for i := range 2 {
			l := r.layer(strings.Repeat(string('A'+rune(i)), 3), r.walk(n/(1+r.IntN(2))), Solid, Highs, Lows, Filled)
			l.Letter = 'a' + rune(i)
			p.Layers = append(p.Layers, l)
		}
		_, anyX := p.Layers[0].At(r.IntN(n / 2))
		p.Marks = []Mark{{Mark: figure.Mark{X: math.NaN(), Y: 1 + 8*r.Float64()}}, {Mark: figure.Mark{X: n * r.Float64(), Y: anyX}}}
		p.Stretches = []Stretch{{Stretch: figure.Stretch{From: 50 * r.Float64(), To: 50 + 150*r.Float64()}}}
		bare := p
		bare.NoLegend, bare.Stretches, bare.Marks = true, nil, []Mark{p.Marks[0]}
		_, data := paint(bare, r.width, r.height, r.look)

		p.Marks[0].Label, p.Marks[1].Label, p.Stretches[0].Label = "LL MM", "PP QQ", "SS TT"
		c, d := paint(p, r.width, r.height, r.look)
		for x := range d.Field.W {
			for row := range d.Field.H {
				now := d.Field.Glyph(x, row)
				if (now == ' ' || now >= 'A' && now <= 'Z') && !data.Field.Blank(x, row) && row != d.row(p.Marks[0].Y) {
					return lines(c), fmt.Sprintf("the data at %d, %d is covered", x, row)
				}
			}
		}
		for _, label := range []string{"AAA", "BBB", "LL MM", "PP QQ", "SS TT"} {
			if !strings.Contains(c.String(), label) {
				return lines(c), label + " is missing"
			}
		}
		return nil, ""
	})
}

func TestCurvesThatCoincideCanBeToldApart(t *testing.T) {
	trials(t, func(r trial) ([]string, string) {
		ys := r.walk(2 + r.IntN(300))
		p := Plot{X: figure.Axis{Kind: figure.KindClock}, NoLegend: true}
		names := []string{"scq", "scb", "staging", "prefix", "bound", "latest"}[:2+r.IntN(5)]
		for i, name := range names {
			s := series(figure.Line, ys...)
			s.Name = name
			p.Layers = append(p.Layers, Layer{NewCurve(s), Pen{Colour: Colour(i)}})
		}
		c, _ := paint(p, r.width, r.height, r.look)
		field := strings.Join(lines(c)[1:], "")
		for i := range names {
			if letter := "sctpbl"[i : i+1]; strings.Contains(field, letter) != needsLetters(r.look) {
				return lines(c), "the letter " + letter + " is missing, or not needed"
			}
			if r.look.Colour && !strings.Contains(c.String(), fmt.Sprintf("3%dm", Colour(i))) {
				return lines(c), names[i] + " never shows its colour"
			}
		}
		return nil, ""
	})
}

// The y axis is read back from the screen, as a user reads it.
func TestTheAxisTellsTheTruth(t *testing.T) {
	trials(t, func(r trial) ([]string, string) {
		size := math.Pow10(r.IntN(7) - 3)
		low := size * 10 * r.Float64()
		high := low + size*math.Pow(10, 3*r.Float64()-1)
		p := Plot{
			X: figure.Axis{Kind: figure.KindClock}, Y: figure.Axis{Kind: figure.KindNumber}, LogY: r.IntN(2) == 0, FromZero: r.IntN(2) == 0,
			Layers: []Layer{r.layer("", []float64{low, high}, Solid, Filled, FullBar)},
		}
		c, d := paint(p, r.width, r.height, canvas.Look{})
		labels := 0
		for row, line := range lines(c)[1:] {
			if text, _, ticked := strings.Cut(line, "┤"); ticked {
				labels++
				if v, err := strconv.ParseFloat(strings.TrimSpace(text), 64); err != nil || !d.y.holds(v) || d.row(v) != row {
					return lines(c), fmt.Sprintf("%q is on the wrong line", text)
				}
			}
		}
		if labels < 2 || !d.y.holds(low) || !d.y.holds(high) {
			return lines(c), fmt.Sprintf("%d labels for %v to %v", labels, low, high)
		}
		return nil, ""
	})
}

func TestNamesKeepTheirOrderAndTheirDistance(t *testing.T) {
	trials(t, func(r trial) ([]string, string) {
		rows := make([]int, 1+r.IntN(r.height))
		for i := range rows {
			rows[i] = r.IntN(r.height)
		}
		slices.Sort(rows)
		got := spread(rows, r.height)
		distinct := func(rows []int) bool { return len(slices.Compact(slices.Clone(rows))) == len(rows) }
		if !slices.IsSorted(got) || !distinct(got) || got[0] < 0 || got[len(rows)-1] >= r.height || distinct(rows) && !slices.Equal(got, rows) {
			return nil, fmt.Sprint(rows, " became ", got)
		}
		return nil, ""
	})
}
