package sweeps

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/internal/view/charts"
	"github.com/vbrtui/vbrtui/internal/view/figure"
)

// A chart can tell mostCurves apart. Of more, the best lie close together, so it
// keeps fewer still.
const mostCurves, keptCurves = 8, 6

// Charts draws the metrics that were asked for, or else the most telling, at each
// facet. The caption says what was simulated, which series are left out, and what
// each metric means.
func (o *Outcome) Charts() (drawn []figure.Chart, caption string) {
	f, metrics := o.field(), o.judged
	if !o.askedFor {
		metrics = metrics[:1]
	}
	shown := f.entrants
	if caption = o.setting; len(shown) > mostCurves {
		shown = f.foremost()
		caption += " Only the yardsticks and the best on " + o.column(metrics[0]).Label + " are drawn."
	}
	if o.runs > 1 {
		caption += fmt.Sprintf(" Means of %d runs.", o.runs)
	}
	for _, metric := range metrics {
		for _, facet := range f.facets {
			c := charts.Sweep(o.Sweep, metric, facet)
			if len(shown) < len(f.entrants) {
				c.Title += fmt.Sprintf(", %d of %d curves", len(shown), len(f.entrants))
			}
			all := c.Series
			c.Series = nil
			for _, e := range shown {
				curve := all[slices.IndexFunc(all, func(s figure.Series) bool { return s.Name == e.names[0] })]
				curve.Name = e.name()
				c.Series = append(c.Series, curve)
			}
			drawn = append(drawn, c)
		}
		t := metricTerm(o.column(metric))
		caption = strings.TrimSpace(fmt.Sprintf("%s “%s”: %s. %s", caption, t.Name, t.Meaning, o.caveats[metric]))
	}
	return drawn, caption
}

// foremost returns the best entrants, and then the yardsticks.
func (f field) foremost() []entrant {
	var others, yardsticks []entrant
	for _, s := range f.rank(f.judged[0], 0) {
		if e := f.entrants[s.Series]; slices.Contains(f.Yardsticks, e.names[0]) {
			yardsticks = append(yardsticks, e)
		} else {
			others = append(others, e)
		}
	}
	return append(others[:keptCurves-len(yardsticks)], yardsticks...)
}
