package report

import (
	"context"
	"fmt"
	"slices"

	"github.com/vbrtui/vbrtui/caching"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/charts"
	"github.com/vbrtui/vbrtui/internal/view/tables"
)

// The shares of the work that are done by the end of each long step.
const (
	sweepDone     = 0.6
	selectionDone = 0.9
)

// delivery shows what the stream needs of a constant-rate link, and what a
// proxy's cache does for that.
func (r *reporter) delivery(ctx context.Context) error {
	t := r.Trace
	planner, err := caching.NewPlanner(t, r.Options)
	if err != nil {
		return err
	}
	results, err := planner.Sweep(ctx, r.Algorithms, tables.Sizes(r.Budgets, t.Total()), caching.Watcher{
		Progress: func(f float64) { r.progress(f * sweepDone) },
	})
	if err != nil {
		return err
	}
	r.table("compare", tables.Compare(results, t.Total(), r.Margins), "each algorithm at each budget, as from vbrtui compare")
	selections, err := r.selections(ctx, planner)
	if err != nil {
		return err
	}
	if err := r.curves(selections); err != nil {
		return err
	}

	r.outcomes(planner, selections)
	comparison := charts.Comparison{Algorithms: r.Algorithms, Results: results, Total: t.Total()}
	r.chart("compare-rate", comparison.Rate())
	r.chart("compare-buffer", comparison.Buffer())
	r.paragraph("Curves that hide one another above come apart when drawn relative to the bound.")
	r.chart("compare-rate-gap", comparison.RateGap())
	r.chart("compare-buffer-gap", comparison.BufferGap())

	const stretches = 100
	r.table("coverage", tables.Coverage(t, selections, 0, t.Len(), stretches), "what each algorithm holds of each hundredth of the film")
	coverage := charts.Coverage(t, selections...)
	coverage.Title += ", with a budget of " + r.Budget.String()
	r.chart("coverage", coverage)
	return nil
}

// outcomes says what each algorithm does, and what it reaches at the chosen budget.
func (r *reporter) outcomes(planner *caching.Planner, selections []*caching.Selection) {
	var algorithms []fact
	var results []caching.Result
	for _, s := range selections {
		algorithms = append(algorithms, fact{string(s.Algorithm), s.Algorithm.Summary()})
		results = append(results, s.Result)
	}
	r.heading(2, "Caching")
	r.paragraph("What a proxy holds costs the link nothing and takes no room in the client. The algorithms differ in what they hold:")
	r.facts(algorithms...)
	r.paragraph("With a budget of", r.Budget.String()+":")
	table := tables.Compare(results, r.Trace.Total(), r.Margins)
	r.show(table)
	r.paragraph(table.Remarks...)
	if r.Margins {
		r.paragraph(tables.MarginRemarks(planner)...)
	}
}

// selections runs each algorithm once at the chosen budget, and lists its picks.
func (r *reporter) selections(ctx context.Context, planner *caching.Planner) ([]*caching.Selection, error) {
	var all []*caching.Selection
	for i, a := range r.Algorithms {
		if slices.Index(r.Algorithms, a) < i {
			continue
		}
		r.progress(sweepDone + (selectionDone-sweepDone)*float64(i)/float64(len(r.Algorithms)))
		s, err := planner.Select(ctx, a, r.Budget.Of(r.Trace.Total()), nil)
		if err != nil {
			return nil, err
		}
		steps, err := s.Steps(ctx, nil)
		if err != nil {
			return nil, err
		}
		r.table("select-"+string(a), tables.Select(r.Trace, steps),
			fmt.Sprintf("the cached frames in order, as from vbrtui select --algo %s --cache %s", a, r.Budget))
		all = append(all, s)
	}
	r.progress(selectionDone)
	return all, nil
}

// curves draws the slope and the buffer, before caching and after.
func (r *reporter) curves(selections []*caching.Selection) error {
	shown := selections[0]
	for _, wanted := range []caching.Algorithm{caching.Normalized, r.Shown} {
		if i := slices.IndexFunc(selections, func(s *caching.Selection) bool { return s.Algorithm == wanted }); i >= 0 {
			shown = selections[i]
		}
	}
	after, err := shown.Analyze(len(shown.Picks))
	if err != nil {
		return err
	}
	deliveries := []charts.Delivery{{Name: "uncached", Analysis: r.uncached}}
	if after.Sent(r.Trace.Len()-1) < r.uncached.Sent(r.Trace.Len()-1) {
		name := fmt.Sprintf("with %s cached by %s", notation.Size(shown.Cached), shown.Algorithm)
		deliveries = append(deliveries, charts.Delivery{Name: name, Analysis: after})
	}
	r.heading(2, "A constant-rate link")
	r.paragraph("A frame's slope is the rate that would get it there just in time. The greatest, at t_peak, is the CBR rate:",
		"any slower link would stall.")
	r.chart("slope", charts.Slope(r.Trace, deliveries...))
	r.paragraph("At that rate, data arrives early and waits in the client. The most that waits, at t_max, is the client buffer.")
	r.chart("buffer", charts.Buffer(r.Trace, deliveries...))
	return nil
}
