package sweeps

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/caching/proxy"
	"github.com/vbrtui/vbrtui/internal/view/figure"
)

// contest takes lines of a name and its hit ratios: in per cent, at capacities 1, 2
// and so on, with slashes between runs. The delay is the rest of 100.
func contest(t *testing.T, lines ...string) *Outcome {
	t.Helper()
	var points []point[float64]
	for _, line := range lines {
		words := strings.Fields(line)
		for x, runs := range words[1:] {
			p := point[float64]{Keys: []figure.Cell{figure.Text(words[0]), figure.Number(x + 1)}}
			for run := range strings.SplitSeq(runs, "/") {
				var v float64
				if _, err := fmt.Sscan(run, &v); err != nil {
					t.Fatal(err)
				}
				p.Runs = append(p.Runs, v)
			}
			points = append(points, p)
		}
	}
	o := layout[float64]{
		Keys: []figure.Column{{Name: "policy", Label: "policy"}, {Name: "size", Label: "size", Kind: figure.KindCount}},
		Metrics: []metric[float64]{
			measure("hit_ratio", "hits", figure.KindFraction, most, func(v float64) float64 { return v / 100 }),
			measure("mean_delay_s", "delay", figure.KindDuration, least, func(v float64) float64 { return 100 - v }),
		},
		Series: "policy", X: "size",
	}.outcome(points)
	o.setting, o.swept, o.baseline, o.oracle, o.Yardsticks = "Made up.", "sizes", "lru", "belady", []string{"lru"}
	o.sameMechanism = [][]string{{"fvo", "coverage", "qa-max"}}
	o.lead("hit_ratio", "mean_delay_s")
	return o
}

func TestVerdicts(t *testing.T) {
	for want, lines := range map[string][]string{
		"Best on hits: b (30.0%), 5.0 points ahead of a, and 15.0 points ahead of lru.": {"lru 10 20", "a 20 30", "b 25 35", "belady 90 90"},
		"Best on hits: a (40.0%), 10.0 points ahead of lru; but not from 1 to 2.":       {"lru 20 30 40", "a 10 20 90"},
		"Best on hits: a (40.0%), 10.0 points ahead of b; but not at 2 of the 3 sizes.": {"b 20 30 40", "a 10 90 20"},
		"Best on hits: b and a (20.0%), 10.0 points ahead of lru.":                      {"a 20", "b 20.01", "lru 10"},
		"Best on hits: a (21.0%), 1.0 ± 0.0 points ahead of b.":                         {"a 11/21/31", "b 10/20/30"},
		"Best on hits: a (21.0%), too close to call against b or lru.":                  {"a 11/21/31", "b 30/20/10", "lru 30/10/10"},
		"Best on hits: fvo=coverage (20.0%), 10.0 points ahead of qa-max.":              {"fvo 20", "coverage 20", "qa-max 10"},
		"No difference in hits: 20.0% for each.":                                        {"a 20", "b 20"},
		"On hits, belady has 20.0%.":                                                    {"belady 20"},
		"There is no figure for hits.":                                                  {"a NaN", "belady 20"},
	} {
		if got := contest(t, lines...).field().verdict("hit_ratio", 0, true); got != want {
			t.Errorf("%q:\n got %s\nwant %s", lines, got, want)
		}
	}
}

func TestTablesAreRankedWithTheBestMarked(t *testing.T) {
	o := contest(t, "lru 10 40", "belady 50 50", "a 30 30")
	o.RankBy([]string{"mean_delay_s"})
	want := `Made up.
Best on delay: a (70.00 s), 5.00 s ahead of lru; but not at 2.

delay, s       1       2   mean
belady    50.00   50.00   50.00
a         70.00*  70.00   70.00
lru       90.00   60.00*  75.00

delay  a request's mean wait for the origin and for transcoding
`
	if got := strings.Join(o.Summary(), "\n"); !strings.HasPrefix(got, want) {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestManyValuesAreThinnedAndManyCurvesLeftOut(t *testing.T) {
	lines := []string{"lru" + strings.Repeat(" 0", 30)}
	for i := range 12 {
		lines = append(lines, fmt.Sprint("p", i, strings.Repeat(fmt.Sprint(" ", i+1), 30)))
	}
	o := contest(t, lines...)
	if summary := o.Summary(); !fits(summary) || !strings.Contains(strings.Join(summary, " "), "30 sizes, not all shown") {
		t.Errorf("got\n%s", strings.Join(summary, "\n"))
	}
	drawn, caption := o.Charts()
	var names []string
	for _, s := range drawn[0].Series {
		names = append(names, s.Name)
	}
	if strings.Join(names, " ") != "p11 p10 p9 p8 p7 lru" || !strings.Contains(drawn[0].Title, "6 of 13 curves") || !strings.Contains(caption, "best on hits") {
		t.Errorf("drew %q, under %q", names, caption)
	}
}

func TestTheRankingBeginsWithRivals(t *testing.T) {
	o := contest(t, "lru 10", "belady 90", "fvo 30", "coverage 30", "a 20")
	if got := strings.Join(o.Ranking, " "); got != "fvo a lru belady coverage" {
		t.Errorf("got %s", got)
	}
}

func TestEveryTermHasOneLineThatFits(t *testing.T) {
	terms := []figure.Term{term("bunched"), term("independent"), term("overhead"), term("none"), term("reallocate"), term("place"), term("all")}
	for _, c := range slices.Concat(proxyLayout().columns(), cdnLayout("PSNR (ours)").columns()) {
		if slices.Contains(ProxyMetrics(), c.Name) || slices.Contains(CDNMetrics(), c.Name) {
			terms = append(terms, metricTerm(c))
		}
	}
	for _, p := range proxy.Policies() {
		terms = append(terms, figure.Term{Name: p.Name, Meaning: p.Summary})
	}
	for i, line := range explain(terms) {
		if terms[i].Meaning == "" || !fits([]string{line}) {
			t.Errorf("%q", line)
		}
	}
}
