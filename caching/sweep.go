package caching

import (
	"context"
	"slices"
	"sync"

	"github.com/vbrtui/vbrtui/internal/parallel"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A Watcher follows a sweep. Its functions may be nil, and are never called at
// the same time as one another.
type Watcher struct {
	Progress func(fraction float64)
	Result   func(index int, r Result) // as each is ready, with its place among all results
}

// Sweep runs each algorithm at each budget, on all cores. The results are in the
// order given, by algorithm first, and do not depend on the number of cores.
func (p *Planner) Sweep(ctx context.Context, algorithms []Algorithm, budgets []unit.Bits, watcher Watcher) ([]Result, error) {
	s := &sweep{
		planner: p, budgets: budgets, watcher: watcher,
		results: make([]Result, len(algorithms)*len(budgets)),
		optima:  make([]func() *optimum, len(budgets)),
		reached: map[Algorithm]float64{},
	}
	for j, budget := range budgets {
		s.optima[j] = sync.OnceValue(func() *optimum { return p.optimum(p.room(budget)) })
	}
	for _, a := range algorithms {
		m, err := a.method()
		if err != nil {
			return nil, err
		}
		s.methods = append(s.methods, m)
		if m.order != nil {
			s.reached[a] = 0
		}
	}
	// An order is one long job, so those start first; the rest fill the other cores.
	type job struct{ method, from, to int }
	var jobs []job
	for i, m := range s.methods {
		if m.order != nil {
			at := len(jobs)
			if m.name == Normalized { // much the longest
				at = 0
			}
			jobs = slices.Insert(jobs, at, job{i, 0, len(budgets)})
		}
	}
	for j := range budgets {
		for i, m := range s.methods {
			if m.order == nil {
				jobs = append(jobs, job{i, j, j + 1})
			}
		}
	}
	err := parallel.Each(ctx, len(jobs), func(ctx context.Context, n int) error {
		return s.run(ctx, jobs[n].method, jobs[n].from, jobs[n].to)
	})
	if err != nil {
		return nil, err
	}
	return s.results, nil
}

type sweep struct {
	planner *Planner
	methods []method
	budgets []unit.Bits
	optima  []func() *optimum
	watcher Watcher

	mu      sync.Mutex
	results []Result
	done    int
	reached map[Algorithm]float64 // how far each order is towards the largest budget
}

// run works out method i at the budgets [from, to). An order goes on to the next
// budget while its picks at the last are measured.
func (s *sweep) run(ctx context.Context, i, from, to int) error {
	p, m := s.planner, s.methods[i]
	picked := make(chan []Pick, to-from)
	pick := func(ctx context.Context) error {
		defer close(picked)
		for j := from; j < to; j++ {
			picks, err := p.picks(ctx, m, s.optima[j], p.room(s.budgets[j]), func(held unit.Bits) {
				s.update(func() { s.reached[m.name] = float64(held) / float64(p.room(slices.Max(s.budgets))) })
			})
			if err != nil {
				return err
			}
			picked <- picks
		}
		return nil
	}
	measure := func(ctx context.Context) error {
		for j := from; j < to; j++ {
			picks, ok := <-picked
			if !ok || ctx.Err() != nil {
				break
			}
			s.file(i, j, p.result(m.name, s.budgets[j], picks, s.optima[j]()))
		}
		return ctx.Err()
	}
	return parallel.AtOnce(ctx, 2, func(ctx context.Context, stage int) error {
		if stage == 0 {
			return pick(ctx)
		}
		return measure(ctx)
	})
}

// file keeps the result of method i at budget j.
func (s *sweep) file(i, j int, r Result) {
	s.update(func() {
		index := i*len(s.budgets) + j
		s.results[index] = r
		s.done++
		if s.methods[i].order != nil && j == len(s.budgets)-1 {
			s.reached[r.Algorithm] = 1
		}
		if s.watcher.Result != nil {
			s.watcher.Result(index, r)
		}
	})
}

// update makes a change under the lock and reports the progress. Each order
// weighs as much as all the results together.
func (s *sweep) update(change func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	change()
	if s.watcher.Progress == nil {
		return
	}
	sum := float64(s.done) / float64(len(s.results))
	for _, fraction := range s.reached {
		sum += fraction
	}
	s.watcher.Progress(sum / float64(len(s.reached)+1))
}
