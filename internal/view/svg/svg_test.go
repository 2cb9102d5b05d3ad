package svg

import (
	"encoding/xml"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/internal/view/figure"
)

// A picture is what an XML parser finds in a figure.
type picture struct {
	size   int
	height float64
	texts  []placed
	curves map[string][]string // the paths stroked in each colour
}

type placed struct {
	text string
	x, y float64
}

func render(t *testing.T, c figure.Chart, caption string) picture {
	t.Helper()
	var out strings.Builder
	if err := Write(&out, c, caption); err != nil {
		t.Fatal(err)
	}
	if strings.Contains(out.String(), "NaN") || strings.Contains(out.String(), "Inf") {
		t.Fatalf("not all numbers are finite:\n%s", &out)
	}
	d := picture{size: out.Len(), curves: map[string][]string{}}
	d.height, _ = strconv.ParseFloat(regexp.MustCompile(`height="([0-9.]+)pt"`).FindStringSubmatch(out.String())[1], 64)
	for parser := xml.NewDecoder(strings.NewReader(out.String())); ; {
		token, err := parser.Token()
		if errors.Is(err, io.EOF) {
			return d
		} else if err != nil {
			t.Fatalf("not XML: %v", err)
		}
		start, ok := token.(xml.StartElement)
		if !ok || start.Name.Local == "svg" || start.Name.Local == "g" {
			continue
		}
		var e struct {
			Text   string  `xml:",chardata"`
			X      float64 `xml:"x,attr"`
			Y      float64 `xml:"y,attr"`
			Path   string  `xml:"d,attr"`
			Stroke string  `xml:"stroke,attr"`
		}
		if err := parser.DecodeElement(&e, &start); err != nil {
			t.Fatalf("not XML: %v", err)
		}
		switch name := start.Name.Local; {
		case e.Stroke != "":
			d.curves[e.Stroke] = append(d.curves[e.Stroke], e.Path)
		case name == "text":
			d.texts = append(d.texts, placed{e.Text, e.X, e.Y})
		case name != "path" && name != "title":
			t.Fatalf("an element %s got in", start.Name.Local)
		}
	}
}

func (d picture) find(t *testing.T, text string) placed {
	t.Helper()
	i := slices.IndexFunc(d.texts, func(p placed) bool { return p.text == text })
	if i < 0 {
		t.Fatalf("no text %q among %v", text, d.texts)
	}
	return d.texts[i]
}

// heights returns those of the points of the first path in the first ink.
func (d picture) heights() []float64 {
	var ys []float64
	for _, found := range regexp.MustCompile(`,([-0-9.]+)`).FindAllStringSubmatch(d.curves["#0B3C78"][0], -1) {
		y, _ := strconv.ParseFloat(found[1], 64)
		ys = append(ys, y)
	}
	return ys
}

func overTime(series ...figure.Series) figure.Chart {
	return figure.Chart{
		Title: "title", Series: series,
		X: figure.Axis{Label: "time", Kind: figure.KindClock}, Y: figure.Axis{Label: "rate", Kind: figure.KindRate},
	}
}

func values(name string, style figure.Style, ys ...float64) figure.Series {
	return figure.Series{Name: name, Style: style, Len: len(ys), At: func(i int) (float64, float64) { return float64(i) / 25, ys[i] }}
}

// noise is a million values from 2 to 4 Mbit/s, but for one of 7 and one of 0.
func noise() []float64 {
	r := rand.New(rand.NewPCG(1, 2))
	ys := make([]float64, 1_000_000)
	for i := range ys {
		ys[i] = 2e6 + 2e6*r.Float64()
	}
	ys[123_457], ys[876_543] = 7e6, 0
	return ys
}

func TestThinningKeepsALoneExtremeInASmallFile(t *testing.T) {
	ys := noise()
	for _, style := range []figure.Style{figure.Line, figure.Steps} {
		d := render(t, overTime(values("s", style, ys...)), "")
		heights := d.heights()
		got, want := slices.Max(heights)-slices.Min(heights), d.find(t, "0").y-d.find(t, "7").y
		if math.Abs(got-want) > 0.2 || d.size > 40_000 {
			t.Errorf("style %d: the curve spans %.1f points and the ticks 0 to 7 span %.1f, in %d bytes", style, got, want, d.size)
		}
	}
	d := render(t, overTime(values("s", figure.Points, ys...)), "")
	if rows := d.heights(); slices.Min(rows) != 0 || math.Abs(slices.Max(rows)-cloudRows*7.0/8) > 1 || d.size > 40_000 {
		t.Errorf("points fill rows %v to %v, in %d bytes", slices.Min(rows), slices.Max(rows), d.size)
	}
}

func TestACrowdedCellShowsItsCommonestSeries(t *testing.T) {
	rare, common := slices.Repeat([]float64{1, 9}, 50_000), slices.Repeat([]float64{1}, 100_000)
	f := newDrawing(overTime(values("rare", figure.Points, rare...), values("common", figure.Points, common...)))
	for i, want := range []int{cloudRows * 9 / 10, cloudRows / 10} {
		cells := 0
		f.curves[i].cloud.stretches(func(_, from, to int) {
			if cells += to - from; from != want {
				t.Fatalf("%s shows in row %d, want %d", f.curves[i].name, from, want)
			}
		})
		if cells != cloudColumns {
			t.Errorf("%s fills %d cells, want a whole row", f.curves[i].name, cells)
		}
	}
}

func TestGapsBreakALine(t *testing.T) {
	whole := extent{0, 1, true}
	runs := thinLine(values("s", figure.Line, 1, 0.5, math.NaN(), math.Inf(1), 0), axis{extent: whole}, axis{extent: whole})
	if len(runs) != 2 || !slices.Equal(runs[0], []spot{{0, 1}, {0.04, 0.5}}) || !slices.Equal(runs[1], []spot{{0.16, 0}}) {
		t.Errorf("got %v", runs)
	}
}

func TestTicksAreRoundAndLabelsHaveUnits(t *testing.T) {
	for want, a := range map[string]axis{
		"v (m:ss): 0:00 5:00 10:00 15:00 20:00 25:00":                  horizontal(figure.Axis{Label: "v", Kind: figure.KindClock}, extent{-1, 1600, true}),
		"v (h:mm:ss): 0:00:00 0:30:00 1:00:00 1:30:00 2:00:00 2:30:00": horizontal(figure.Axis{Label: "v", Kind: figure.KindClock}, extent{0, 9000, true}),
		"v (s): 0.0 0.1 0.2 0.3 0.4 0.5 0.6":                           horizontal(figure.Axis{Label: "v", Kind: figure.KindClock}, extent{0, 0.6, true}),
		"v (%): 0 2 4 6 8 10":                                          horizontal(figure.Axis{Label: "v", Kind: figure.KindFraction}, extent{0.0001, 0.1, true}),
		"v: 0 1 2":                                                     horizontal(figure.Axis{Label: "v", Kind: figure.KindCount}, extent{0, 2, true}),
		"v (logarithmic): 50 kB 100 kB 200 kB 500 kB 1 MB":             horizontal(figure.Axis{Label: "v", Kind: figure.KindBytes}, extent{3e4, 1e6, true}),
		"v (Mbit/s): 1.6 1.8 2.0 2.2 2.4 2.6 2.8":                      vertical(figure.Axis{Label: "v", Kind: figure.KindRate}, figure.Axis{}, extent{1.7e6, 2.63e6, true}),
		"v (%): 0 20 40 60 80 100":                                     vertical(figure.Axis{Label: "v", Kind: figure.KindFraction}, figure.Axis{}, extent{0.1, 1, true}),
		"v (%): -10 0 10 20 30 40 50":                                  vertical(figure.Axis{Label: "v", Kind: figure.KindFraction}, figure.Axis{}, extent{-0.03, 0.45, true}),
	} {
		got := a.label + ":"
		for _, tick := range a.ticks {
			if tick.label != "" {
				got += " " + tick.label
			}
		}
		if got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestUsersTextStaysText(t *testing.T) {
	for given, want := range map[string]string{
		`</text><script>a&b</script>`:            `</text><script>a&b</script>`,
		`$\frac{a}{b}$ x_1 $`:                    `$\frac{a}{b}$ x_1 $`,
		"a\x00\x1b[2J\nb\xff":                    `a\x00\x1b[2J\x0ab\xff`,
		"映画\uffff":                               `映画\uffff`,
		`<g style="font-family:Liberation Sans;`: `<g style="font-family:Liberation Sans;`,
	} {
		c := overTime(values(given, figure.Line, 1, 2))
		c.Title, c.X, c.Marks = given, figure.Axis{Label: given, Kind: figure.KindNumber}, []figure.Mark{{Label: given, X: 0, Y: 1}}
		texts := render(t, c, given).texts
		if n := len(slices.DeleteFunc(slices.Clone(texts), func(p placed) bool { return p.text != want })); n != 5 {
			t.Errorf("%q shows in %d of 5 places: %v", given, n, texts)
		}
	}
}

func TestLegendLiesUnderTheAxesAndWithinThePage(t *testing.T) {
	var series []figure.Series
	for i := range 30 {
		series = append(series, values("name"+strings.Repeat(" of a file", i*i/10), figure.Line, 0, float64(i)))
	}
	d := render(t, overTime(series...), strings.Repeat("a long caption ", 100))
	axisLabel, names := d.find(t, "time (s)"), 0
	for _, p := range d.texts {
		if strings.HasPrefix(p.text, "name") {
			names++
			if end := p.x + (label{p.text, smallStyle}).width(); p.y <= axisLabel.y || p.y > d.height || end > pageWidth {
				t.Errorf("%q runs from %.0f to %.0f at a height of %.0f", p.text, p.x, end, p.y)
			}
		}
	}
	if names != len(series) {
		t.Errorf("the legend names %d of %d series", names, len(series))
	}
}

func TestAStretchIsNamedAndARatioAxisIsLogarithmic(t *testing.T) {
	c := overTime(values("s", figure.Line, 1e3, 1e4, 1e5))
	c.Y.Log, c.Stretches = true, []figure.Stretch{{Label: "the passage", From: 0, To: 0.04}}
	d := render(t, c, "")
	d.find(t, "the passage")
	if ys := d.heights(); math.Abs(ys[0]-ys[1]-(ys[1]-ys[2])) > 0.2 {
		t.Errorf("equal ratios are drawn at heights %v", ys)
	}
}

func TestSeriesDifferWithoutColour(t *testing.T) {
	for i := range 20 {
		for j := range i {
			if a, b := penFor(i), penFor(j); a.line.dashes == b.line.dashes && a.symbol.shape == b.symbol.shape {
				t.Errorf("series %d and %d differ only in colour", j, i)
			}
		}
	}
}

func TestDegenerateChartsAreStillFigures(t *testing.T) {
	for _, ys := range [][]float64{nil, {0}, {5}, {0, 0, 0}, {-3, -3}, {math.NaN(), math.Inf(-1)}, {1e-300, 2e-300}, {1e15, 1e15 + 1}} {
		for kind := figure.KindText; kind <= figure.KindFraction; kind++ {
			for _, style := range []figure.Style{figure.Line, figure.Steps, figure.Points} {
				c := overTime(values("a", style, ys...), values("b", style), values("c", style, ys...))
				c.X.Kind, c.Y.Kind = kind, kind
				c.Marks = []figure.Mark{{Label: "nowhere", X: math.NaN(), Y: math.NaN()}, {Label: "upright", Y: math.NaN()}}
				render(t, c, "").find(t, "title")
			}
		}
	}
}

func BenchmarkAMillionPoints(b *testing.B) {
	c := overTime(values("s", figure.Line, noise()...))
	for b.Loop() {
		if err := Write(io.Discard, c, ""); err != nil {
			b.Fatal(err)
		}
	}
}
