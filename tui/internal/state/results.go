package state

import (
	"context"
	"fmt"
	"slices"

	"github.com/vbrtui/vbrtui/caching"
	"github.com/vbrtui/vbrtui/internal/analysis/audit"
	"github.com/vbrtui/vbrtui/internal/media/playlist"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace/unit"
	"github.com/vbrtui/vbrtui/tui/internal/task"
)

// results is the background work that several screens share, for the file in view.
type results struct {
	analyses   task.Slot[traceModel, *smoothing.Analysis]
	planners   task.Slot[plannerKey, *caching.Planner]
	sweeps     task.Slot[sweepKey, Comparison]
	selections map[caching.Algorithm]*task.Slot[selectionKey, *caching.Selection]

	// everShown stay in the sweep, so that switching one off costs nothing.
	everShown []caching.Algorithm

	tradeOffs task.Slot[linkKey, []smoothing.Link]
	playbacks task.Slot[playKey, Played]
	audits    map[*playlist.Package]*task.Slot[struct{}, *audit.Result]
}

type traceModel struct {
	trace *Trace
	model smoothing.Model
}

type plannerKey struct {
	trace   *Trace
	options caching.Options
}

type sweepKey struct {
	planner *caching.Planner
	swept   string // the algorithms and budgets, which as slices cannot be compared
}

type selectionKey struct {
	planner *caching.Planner
	budget  unit.Bits
}

// Analysis is what the trace needs with nothing cached beyond the prefix.
func (c Current) Analysis() task.Result[*smoothing.Analysis] {
	t := c.Trace
	model := c.Model
	return c.analyses.Get(c.Pool, "analysing", traceModel{t, model}, func(context.Context, task.Report[*smoothing.Analysis]) (*smoothing.Analysis, error) {
		return smoothing.Analyze(t.Trace, model, nil)
	})
}

// Planner is what every algorithm selects from.
func (c Current) Planner() task.Result[*caching.Planner] {
	t := c.Trace
	options := c.CachingOptions()
	return c.planners.Get(c.Pool, "selecting", plannerKey{t, options}, func(context.Context, task.Report[*caching.Planner]) (*caching.Planner, error) {
		return caching.NewPlanner(t.Trace, options)
	})
}

// Selection is what an algorithm caches at the chosen budget.
func (c Current) Selection(a caching.Algorithm) task.Result[*caching.Selection] {
	t := c.Trace
	planner := c.Planner()
	if !planner.OK() {
		return task.Lacking[*caching.Selection](planner)
	}
	if c.selections == nil {
		c.selections = map[caching.Algorithm]*task.Slot[selectionKey, *caching.Selection]{}
	}
	if c.selections[a] == nil {
		c.selections[a] = new(task.Slot[selectionKey, *caching.Selection])
	}
	key := selectionKey{planner.Value, c.Budget.Of(t.Whole.Total)}
	return c.selections[a].Get(c.Pool, "selecting", key, func(ctx context.Context, r task.Report[*caching.Selection]) (*caching.Selection, error) {
		return key.planner.Select(ctx, a, key.budget, r.Progress)
	})
}

// A Comparison is a sweep of budgets, as far as it has got.
type Comparison struct {
	algorithms []caching.Algorithm
	budgets    []unit.Bits
	Results    []caching.Result // by algorithm first; the zero value is yet to come
}

// At returns one result, and whether it has come.
func (s Comparison) At(a caching.Algorithm, budget unit.Bits) (caching.Result, bool) {
	i, j := slices.Index(s.algorithms, a), slices.Index(s.budgets, budget)
	if i < 0 || j < 0 {
		return caching.Result{}, false
	}
	r := s.Results[i*len(s.budgets)+j]
	return r, r.Algorithm != ""
}

// Comparison sweeps the budgets for the algorithms that are shown.
func (c Current) Comparison() task.Result[Comparison] {
	t := c.Trace
	planner := c.Planner()
	if !planner.OK() {
		return task.Lacking[Comparison](planner)
	}
	// Savings are measured against scq, so it runs even when it is off.
	shown := append(c.ShownAlgorithms(), caching.SCQ)
	c.everShown = slices.DeleteFunc(caching.Algorithms(), func(a caching.Algorithm) bool {
		return !slices.Contains(shown, a) && !slices.Contains(c.everShown, a)
	})
	plan := Comparison{algorithms: c.everShown, budgets: tables.Sizes(c.Budgets(t.Whole.Total), t.Whole.Total)}
	key := sweepKey{planner.Value, fmt.Sprint(plan.algorithms, plan.budgets)}
	return c.sweeps.Get(c.Pool, "selecting", key, func(ctx context.Context, r task.Report[Comparison]) (Comparison, error) {
		return plan.run(ctx, key.planner, r)
	})
}

func (s Comparison) run(ctx context.Context, planner *caching.Planner, r task.Report[Comparison]) (_ Comparison, err error) {
	s.Results = make([]caching.Result, len(s.algorithms)*len(s.budgets))
	s.Results, err = planner.Sweep(ctx, s.algorithms, s.budgets, caching.Watcher{
		Progress: r.Progress,
		Result: func(i int, result caching.Result) {
			s.Results = slices.Clone(s.Results)
			s.Results[i] = result
			r.Early(s)
		},
	})
	if err != nil {
		return Comparison{}, err
	}
	return s, nil
}

// PicksMade returns how much of a selection the user has stepped through.
func (c Current) PicksMade(selection *caching.Selection) int {
	if c.Step > 0 && selection.Algorithm == c.Algorithm() {
		return min(c.Step, len(selection.Picks))
	}
	return len(selection.Picks)
}
