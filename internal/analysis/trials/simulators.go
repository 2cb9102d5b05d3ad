package trials

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/vbrtui/vbrtui/caching/cdn"
	"github.com/vbrtui/vbrtui/caching/proxy"
	"github.com/vbrtui/vbrtui/caching/workload"
)

// Proxy simulates every point in every run. The first run replays first, and
// each later one what generate makes of its seed. The points of a run share one
// workload, which is let go when they are done.
func Proxy(ctx context.Context, plan Plan, scenario *proxy.Scenario, points []proxy.Point, first *workload.Workload,
	generate func(ctx context.Context, seed uint64) (*workload.Workload, error),
) ([][]proxy.Result, error) {
	type shared struct {
		get  func() (*workload.Workload, error)
		done atomic.Int64
	}
	var runs sync.Map
	return Run(ctx, plan, len(points), func(ctx context.Context, t Trial) (proxy.Result, error) {
		entry, _ := runs.LoadOrStore(t.Run, &shared{get: sync.OnceValues(func() (*workload.Workload, error) {
			if t.Run == 0 {
				return first, nil
			}
			return generate(ctx, t.Seed)
		})})
		run := entry.(*shared)
		if run.done.Add(1) == int64(len(points)) {
			runs.Delete(t.Run)
		}
		w, err := run.get()
		if err != nil {
			return proxy.Result{}, err
		}
		return scenario.Simulate(ctx, w, points[t.Point], t.Progress)
	})
}

// CDN simulates every point of the scenario in every run.
func CDN(ctx context.Context, plan Plan, scenario *cdn.Scenario) ([][]cdn.Result, error) {
	points := scenario.Points()
	return Run(ctx, plan, len(points), func(ctx context.Context, t Trial) (cdn.Result, error) {
		return scenario.Simulate(ctx, points[t.Point], t.Seed, t.Progress)
	})
}
