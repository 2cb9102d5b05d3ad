package sweep

import (
	"slices"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/tui/internal/widget"
)

// many has more series than there are colours; the later, the more hits.
func many() *Screen {
	sweep := figure.Sweep{Series: "policy", X: "size", Metrics: []string{"hit_ratio"}, Yardsticks: []string{"a"}}
	sweep.Terms = []figure.Term{{Name: "hits", Meaning: "served from the cache"}}
	var rows [][]figure.Cell
	for i, name := range strings.Fields("a b c d e f g h i j k l") {
		rows = append(rows, []figure.Cell{figure.Text(name), figure.Number(1), figure.Number(i)})
		sweep.Ranking = slices.Insert(sweep.Ranking, 0, name)
		sweep.Terms = append(sweep.Terms, figure.Term{Name: name, Meaning: "a policy"})
	}
	sweep.Table = figure.NewTable([]figure.Column{{Name: "policy"}, {Name: "size"}, {Name: "hit_ratio", Label: "hits", Kind: figure.KindCount}}, rows)
	return New(nil, sweep, nil)
}

func TestTheBestAndTheYardsticksShowFirst(t *testing.T) {
	s := many()
	if want := []int{11, 10, 9, 8, 0}; !slices.Equal(s.order[:5], want) || len(s.series.Shown()) != 5 {
		t.Errorf("the order is %v, and %v show", s.order, s.series.Shown())
	}
	if got := s.verdict(s.table()); got != "In hits, l has 11, against a's 0." {
		t.Error(got)
	}
	terms := s.Terms()
	var here []string
	for _, e := range terms[1:slices.Index(terms, widget.Entry{})] {
		here = append(here, e.Term)
	}
	if got := strings.Join(here, " "); got != "hits a i j k l" || !strings.HasPrefix(terms[1].Text, "served from the cache") {
		t.Errorf("explained first: %s, in %v", got, terms)
	}
}

func TestCurvesOnShowDifferInColour(t *testing.T) {
	s := many()
	s.Advance()
	best := s.series.Pens[11].Colour
	for _, s.series.Chosen = range s.order {
		s.Advance()
		seen := map[canvas.Style]bool{}
		for _, i := range s.series.Shown() {
			seen[s.series.Pens[i].Colour] = true
		}
		if len(seen) != len(s.series.Shown()) || s.series.Pens[11].Colour != best {
			t.Errorf("with %d chosen, %v show in %v", s.series.Chosen, s.series.Shown(), s.series.Pens)
		}
	}
	s.series.On = slices.Repeat([]bool{true}, 12)
	for _, s.series.Chosen = range s.order {
		s.Advance()
		if pens := s.series.Pens; pens[s.series.Chosen].Colour == canvas.Faint || pens[11].Colour != best {
			t.Errorf("with all on and %d chosen, the pens are %v", s.series.Chosen, pens)
		}
	}
}
