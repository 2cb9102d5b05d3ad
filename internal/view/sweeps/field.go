package sweeps

import (
	"math"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/internal/analysis/trials"
	"github.com/vbrtui/vbrtui/internal/view/charts"
	"github.com/vbrtui/vbrtui/internal/view/figure"
)

// A field is the rows of a sweep arranged for comparison.
type field struct {
	*Outcome
	facets, places []figure.Cell // the latter ascending
	entrants       []entrant
}

// An entrant is a series, or several that are the same.
type entrant struct {
	names []string
	rows  [][]int // by facet and then by place
}

func (e entrant) name() string { return strings.Join(e.names, "=") }

func (o *Outcome) field() field {
	t, f := o.Table, field{Outcome: o, facets: charts.Facets(o.Sweep)}
	name, x, facet := t.Index(o.Series), t.Index(o.X), t.Index(o.Facet)
	for i := range t.Len {
		f.places = append(f.places, t.Row(i)[x])
	}
	slices.SortFunc(f.places, func(a, b figure.Cell) int { return trials.Order(a.Value, b.Value, true) })
	f.places = slices.Compact(f.places)
	for i := range t.Len {
		row := t.Row(i)
		e := slices.IndexFunc(f.entrants, func(e entrant) bool { return e.names[0] == row[name].Text })
		if e < 0 {
			e, f.entrants = len(f.entrants), append(f.entrants, entrant{names: []string{row[name].Text}})
			for range f.facets {
				f.entrants[e].rows = append(f.entrants[e].rows, make([]int, len(f.places)))
			}
		}
		rows := f.entrants[e].rows[0]
		if facet >= 0 {
			rows = f.entrants[e].rows[slices.Index(f.facets, row[facet])]
		}
		rows[slices.Index(f.places, row[x])] = i
	}
	f.joinTwins()
	return f
}

func (f *field) joinTwins() {
	var distinct []entrant
	for _, e := range f.entrants {
		if i := slices.IndexFunc(distinct, func(first entrant) bool { return f.areTwins(first, e) }); i >= 0 {
			distinct[i].names = append(distinct[i].names, e.names...)
		} else {
			distinct = append(distinct, e)
		}
	}
	f.entrants = distinct
}

func (f *field) areTwins(a, b entrant) bool {
	if !slices.ContainsFunc(f.sameMechanism, func(names []string) bool {
		return slices.Contains(names, a.names[0]) && slices.Contains(names, b.names[0])
	}) {
		return false
	}
	same := func(u, v float64) bool { return u == v || math.IsNaN(u) && math.IsNaN(v) }
	for _, rows := range f.samples {
		if !slices.EqualFunc(slices.Concat(a.rows...), slices.Concat(b.rows...), func(i, j int) bool { return slices.EqualFunc(rows[i], rows[j], same) }) {
			return false
		}
	}
	return true
}

// rank orders the entrants on one metric at one facet.
func (f field) rank(metric string, facet int) []trials.Standing {
	samples := make([][][]float64, len(f.entrants))
	for i, e := range f.entrants {
		for _, row := range e.rows[facet] {
			samples[i] = append(samples[i], f.samples[metric][row])
		}
	}
	return trials.Rank(samples, f.goals[metric] == least)
}

// contenders leaves out of a ranking those that cannot win.
func (f field) contenders(standings []trials.Standing) []trials.Standing {
	return slices.DeleteFunc(slices.Clone(standings), func(s trials.Standing) bool {
		return math.IsNaN(s.Overall.Mean) || len(standings) > 1 && f.entrants[s.Series].names[0] == f.oracle
	})
}

// best returns the best figure of any contender at one place.
func (f field) best(metric string, standings []trials.Standing, place int) float64 {
	best := math.NaN()
	for _, s := range f.contenders(standings) {
		if v := s.Places[place].Mean; trials.Order(v, best, f.goals[metric] == least) < 0 {
			best = v
		}
	}
	return best
}

// ranking names every series, the best on the first metric first. The oracle and
// the twins of another come last, so that the first few are rivals.
func (f field) ranking() []string {
	var rivals, rest []string
	for _, s := range f.rank(f.judged[0], 0) {
		if names := f.entrants[s.Series].names; names[0] == f.oracle {
			rest = append(rest, names...)
		} else {
			rivals, rest = append(rivals, names[0]), append(rest, names[1:]...)
		}
	}
	return append(rivals, rest...)
}
