// Package trials runs a simulator over a sweep, and estimates from the results.
//
// A simulator is a function of a scenario and a seed. A sweep calls it for
// each point (a policy at a capacity, say) in each run. All points of a run
// get one seed, so that they are compared on the same requests, and results
// are filed by point and run, so that they do not depend on the number of
// cores.
package trials

import (
	"context"
	"fmt"
	"sync"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/parallel"
)

// maxTrials keeps a slip of the finger from filling memory with results.
const maxTrials = 1_000_000

// A Plan says how to repeat the points of a sweep.
type Plan struct {
	Seed uint64 // of the first run; run r has Seed+r, so any run can be repeated alone
	Runs int    // 0 means 1

	// Progress, if set, is called with the fraction done, one call at a time.
	Progress func(fraction float64)
}

// A Trial is one point of a sweep in one run.
type Trial struct {
	Point, Run int
	Seed       uint64 // the same for every point of a run

	// Progress takes the fraction done of this trial. A short one need not call it.
	Progress func(fraction float64)
}

// Run tries each of a number of points in each run, on all cores, and returns
// the results by point and then by run. Trials start in order, a whole run
// before the next. The first error, or the end of ctx, stops the sweep; try
// should watch the context that it is given.
func Run[R any](ctx context.Context, plan Plan, points int, try func(context.Context, Trial) (R, error)) ([][]R, error) {
	runs := max(plan.Runs, 1)
	if points > maxTrials/runs {
		return nil, fmt.Errorf("%s of %s are more than %s simulations: ask for fewer",
			notation.Plural(runs, "run"), notation.Plural(points, "row"), notation.Count(maxTrials))
	}
	results := make([][]R, points)
	for i := range results {
		results[i] = make([]R, runs)
	}
	progress := meter{report: plan.Progress, trials: points * runs}
	defer progress.close()
	err := unlessEnded(ctx, func() error {
		return parallel.Each(ctx, points*runs, func(ctx context.Context, i int) (err error) {
			t := Trial{Point: i % points, Run: i / points, Seed: plan.Seed + uint64(i/points), Progress: progress.part()}
			results[t.Point][t.Run], err = try(ctx, t)
			t.Progress(1)
			return err
		})
	})
	if err != nil {
		return nil, err
	}
	return results, nil
}

// unlessEnded does some work, but does not wait for it once ctx has ended. A trial
// may take a second to set up its tables, and cannot look at ctx meanwhile.
func unlessEnded(ctx context.Context, work func() error) error {
	done := make(chan func() error, 1)
	go func() {
		defer func() {
			if cause := recover(); cause != nil {
				done <- func() error { panic(cause) } // in the caller, which restores the terminal
			}
		}()
		err := work()
		done <- func() error { return err }
	}()
	select {
	case result := <-done:
		return result()
	case <-ctx.Done():
		return ctx.Err()
	}
}

// A meter adds up the progress of trials.
type meter struct {
	report func(float64)
	trials int

	mu     sync.Mutex
	done   float64 // in trials
	closed bool
}

// close silences the trials that are still winding up.
func (m *meter) close() {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.closed = true
}

func (m *meter) part() func(fraction float64) {
	if m.report == nil {
		return func(float64) {}
	}
	reached := 0.0
	return func(fraction float64) {
		m.mu.Lock()
		defer m.mu.Unlock()
		fraction = min(max(fraction, reached), 1)
		m.done += fraction - reached
		reached = fraction
		if !m.closed {
			m.report(min(m.done/float64(m.trials), 1))
		}
	}
}
