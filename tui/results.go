package tui

import (
	"context"
	"fmt"
	"slices"

	"github.com/vbrtui/vbrtui/caching"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace/unit"
	"github.com/vbrtui/vbrtui/tui/internal/task"
)

// results is the background work that several screens share, for the file in view.
type results struct {
	analyses   task.Slot[filmModel, *smoothing.Analysis]
	planners   task.Slot[plannerKey, *caching.Planner]
	sweeps     task.Slot[sweepKey, comparison]
	selections map[caching.Algorithm]*task.Slot[selectionKey, *caching.Selection]

	// everShown stay in the sweep, so that switching one off costs nothing.
	everShown []caching.Algorithm
}

type filmModel struct {
	film  *film
	model smoothing.Model
}

type plannerKey struct {
	film    *film
	options caching.Options
}

type sweepKey struct {
	planner *caching.Planner
	grid    string // the algorithms and budgets, which as slices cannot be compared
}

type selectionKey struct {
	planner *caching.Planner
	budget  unit.Bits
}

// lacking stands for a result whose input is not there, with the input's error.
func lacking[V, Input any](input task.Result[Input]) task.Result[V] {
	return task.Result[V]{Err: input.Err, Done: input.Done, Fraction: -1}
}

// analysis is what the film needs with nothing cached beyond the prefix.
func (v *viewer) analysis(f *film) task.Result[*smoothing.Analysis] {
	model := v.model
	return v.analyses.Get(v.pool, "analysing", filmModel{f, model}, func(context.Context, task.Report[*smoothing.Analysis]) (*smoothing.Analysis, error) {
		return smoothing.Analyze(f.Trace, model, nil)
	})
}

func (v *viewer) planner(f *film) task.Result[*caching.Planner] {
	options := v.cachingOptions()
	return v.planners.Get(v.pool, "selecting", plannerKey{f, options}, func(context.Context, task.Report[*caching.Planner]) (*caching.Planner, error) {
		return caching.NewPlanner(f.Trace, options)
	})
}

// selection is what an algorithm caches at the chosen budget.
func (v *viewer) selection(f *film, a caching.Algorithm) task.Result[*caching.Selection] {
	planner := v.planner(f)
	if !planner.OK() {
		return lacking[*caching.Selection](planner)
	}
	if v.selections == nil {
		v.selections = map[caching.Algorithm]*task.Slot[selectionKey, *caching.Selection]{}
	}
	if v.selections[a] == nil {
		v.selections[a] = new(task.Slot[selectionKey, *caching.Selection])
	}
	key := selectionKey{planner.Value, v.budget.Of(f.whole.Total)}
	return v.selections[a].Get(v.pool, "selecting", key, func(ctx context.Context, r task.Report[*caching.Selection]) (*caching.Selection, error) {
		return key.planner.Select(ctx, a, key.budget, r.Progress)
	})
}

// A comparison is a sweep of budgets, as far as it has got.
type comparison struct {
	algorithms []caching.Algorithm
	budgets    []unit.Bits
	results    []caching.Result // by algorithm first; the zero value is yet to come
}

func (c comparison) at(a caching.Algorithm, budget unit.Bits) (caching.Result, bool) {
	i, j := slices.Index(c.algorithms, a), slices.Index(c.budgets, budget)
	if i < 0 || j < 0 {
		return caching.Result{}, false
	}
	r := c.results[i*len(c.budgets)+j]
	return r, r.Algorithm != ""
}

func (v *viewer) comparison(f *film) task.Result[comparison] {
	planner := v.planner(f)
	if !planner.OK() {
		return lacking[comparison](planner)
	}
	// Savings are measured against scq, so it runs even when it is off.
	shown := append(v.shownAlgorithms(), caching.SCQ)
	v.everShown = slices.DeleteFunc(caching.Algorithms(), func(a caching.Algorithm) bool {
		return !slices.Contains(shown, a) && !slices.Contains(v.everShown, a)
	})
	plan := comparison{algorithms: v.everShown, budgets: tables.Sizes(v.budgets(f.whole.Total), f.whole.Total)}
	key := sweepKey{planner.Value, fmt.Sprint(plan.algorithms, plan.budgets)}
	return v.sweeps.Get(v.pool, "selecting", key, func(ctx context.Context, r task.Report[comparison]) (comparison, error) {
		return plan.run(ctx, key.planner, r)
	})
}

func (c comparison) run(ctx context.Context, planner *caching.Planner, r task.Report[comparison]) (_ comparison, err error) {
	c.results = make([]caching.Result, len(c.algorithms)*len(c.budgets))
	c.results, err = planner.Sweep(ctx, c.algorithms, c.budgets, caching.Watcher{
		Progress: r.Progress,
		Result: func(i int, result caching.Result) {
			c.results = slices.Clone(c.results)
			c.results[i] = result
			r.Early(c)
		},
	})
	if err != nil {
		return comparison{}, err
	}
	return c, nil
}
