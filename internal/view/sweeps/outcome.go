package sweeps

import (
	"slices"

	"github.com/vbrtui/vbrtui/internal/view/figure"
)

// An Outcome is a sweep, and what it takes to tell people who won.
type Outcome struct {
	figure.Sweep

	goals   map[string]goal        // by metric
	samples map[string][][]float64 // by metric, then by row, then by run
	runs    int

	judged   []string // the metrics to rank by, the most telling first
	askedFor bool     // so that none of them may be left out

	setting   string        // a sentence on what was simulated
	swept     string        // what X's values are, in the plural
	placeUnit string        // follows one of them in a sentence, if it needs a word
	baseline  string        // the series against which a lead is also given
	oracle    string        // a series that knows the future, and so cannot win
	series    []figure.Term // of each
	words     []figure.Term // any others that need explaining
	cautions  []string
	caveats   map[string]string // by metric: what must be said wherever it is shown

	// Series that are one mechanism share a row, provided that their figures agree.
	sameMechanism [][]string
}

// RankBy makes some metrics the ones that the summary and the charts show, and the
// first that the interactive view does. It returns those that have no figure here,
// which it leaves out.
func (o *Outcome) RankBy(metrics []string) (empty []string) {
	var kept []string
	for _, name := range metrics {
		if !slices.Contains(o.Metrics, name) {
			empty = append(empty, name)
		} else if !slices.Contains(kept, name) {
			kept = append(kept, name)
		}
	}
	if len(kept) > 0 {
		o.lead(kept...)
		o.askedFor = true
	}
	return empty
}

// lead puts first, and judges by, those of some metrics that have figures.
func (o *Outcome) lead(metrics ...string) {
	o.judged = slices.DeleteFunc(slices.Clone(metrics), func(name string) bool { return !slices.Contains(o.Metrics, name) })
	o.Metrics = slices.Concat(o.judged, slices.DeleteFunc(slices.Clone(o.Metrics), func(name string) bool { return slices.Contains(o.judged, name) }))
	if len(o.judged) == 0 {
		o.judged = o.Metrics[:1]
	}
	o.Terms = nil
	for _, name := range o.Metrics {
		o.Terms = append(o.Terms, metricTerm(o.column(name)))
	}
	o.Terms = slices.Concat(o.Terms, o.series, o.words)
	o.Ranking = o.field().ranking()
}

func (o *Outcome) column(name string) figure.Column { return o.Table.Columns[o.Table.Index(name)] }
