package textplot

import (
	"strings"
	"testing"
	"unicode"

	"github.com/charmbracelet/x/ansi"

	"github.com/vbrtui/vbrtui/internal/view/figure"
)

func chart(names ...string) figure.Chart {
	c := figure.Chart{Title: "Rates", X: figure.Axis{Kind: figure.KindClock}, Y: figure.Axis{Kind: figure.KindRate}}
	for _, name := range names {
		c.Series = append(c.Series, figure.Series{Name: name, Len: 100_000, At: func(i int) (float64, float64) {
			if i == 50_000 {
				return float64(i) / 1000, 4000
			}
			return float64(i) / 1000, 1000
		}})
	}
	return c
}

func text(t *testing.T, o Options, c figure.Chart) string {
	t.Helper()
	var out strings.Builder
	if err := o.Write(&out, c); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestOnePeakInALongSeries(t *testing.T) {
	const want = `Rates (kbit/s), each column's highest
    4┤                 ╭╮
     │                 ││
    2┤                 ││
     │─────────────────╯╰───────────────
    0┤
     └┬─────────┬─────────┬─────────┬───
    0:00      0:30      1:00      1:30

`
	if got := text(t, Options{Width: 40, Height: 8}, chart("a")); got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestAPipeGetsPlainTextThatNamesEveryCurve(t *testing.T) {
	t.Setenv("LC_ALL", "C")
	names := append(strings.Fields("c1 c2 c3 c4 c5 c6 c7 c8 c9 d1 d2 d3 d4 d5 d6"), "é\x1b[2J")
	got := text(t, Fit(&strings.Builder{}), chart(names...))
	for line := range strings.Lines(got) {
		if ansi.StringWidth(line) > 80 || strings.ContainsFunc(line, func(r rune) bool { return r > unicode.MaxASCII || r == '\x1b' }) {
			t.Errorf("%q", line)
		}
	}
	for _, name := range append(names[:15], `e\x1b[2J`) {
		if !strings.Contains(got, " "+name+"\n") {
			t.Errorf("%s is not named in\n%s", name, got)
		}
	}
}
