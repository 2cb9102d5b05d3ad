package state

import (
	"context"
	"time"

	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/tui/internal/task"
)

// A follower hands over a file each time that it changes. Both of its tasks
// only wait, so an unchanged file costs no redraw.
type follower struct {
	inspect bool
	latest  chan change // holds the newest alone
	watch   task.Slot[struct{}, struct{}]
	next    task.Slot[int, change]
	taken   int
}

type change struct {
	trace *trace.Trace
	err   error
}

// growth paces the following. Each change starts every result afresh, so the
// next is not taken until they are in, and then only after a rest.
type growth struct {
	since time.Time     // when the last change was taken; zero once its results are in
	rest  time.Duration // in proportion to the time that they took
}

func (g *growth) mayGoOn(pool *task.Pool) bool {
	const restPerWork, longest = 2, 5 * time.Second
	if pool.Settled() && !g.since.IsZero() {
		g.since, g.rest = time.Time{}, min(restPerWork*time.Since(g.since), longest)
	}
	return pool.Settled()
}

// CanFollow reports whether a file is one that could grow where it lies.
func (f *File) CanFollow() bool { return f.Path != "" && f.Package() == nil && !f.unfollowed }

// follow reports whether the file is being followed, and so needs no load.
func (s *State) follow(f *File, mayGrow bool, news *News) bool {
	if !s.Following || !f.CanFollow() || f.loading {
		f.follower = nil
		return false
	}
	if f.follower == nil || s.Check.On && !f.follower.inspect {
		f.follower, f.Fraction = &follower{inspect: s.Check.On, latest: make(chan change, 1)}, -1
	}
	w := f.follower
	if w.watching(s.Pool, f.Path, s.options.Reading).Done {
		f.unfollowed, f.follower = true, nil
		return false
	}
	if r := w.waiting(s.Pool, s.growth.rest); r.OK() && (mayGrow || f.Loaded == nil) {
		w.taken++
		news.Grown, s.growth.since = news.Grown || f.Loaded != nil, time.Now()
		if f.Trouble = r.Value.err; f.Trouble == nil {
			f.Loaded, f.inspected = r.Value.trace, w.inspect
		}
		w.waiting(s.Pool, s.growth.rest)
	}
	return true
}

func (w *follower) watching(pool *task.Pool, path string, options trace.Options) task.Result[struct{}] {
	latest := w.latest
	options.Inspect, options.Progress = w.inspect, nil
	return w.watch.Get(pool, task.Waiting, struct{}{}, func(ctx context.Context, _ task.Report[struct{}]) (struct{}, error) {
		return struct{}{}, trace.Follow(ctx, path, options, func(t *trace.Trace, err error) {
			select {
			case <-latest:
			default:
			}
			latest <- change{t, err}
		})
	})
}

func (w *follower) waiting(pool *task.Pool, rest time.Duration) task.Result[change] {
	latest := w.latest
	return w.next.Get(pool, task.Waiting, w.taken, func(ctx context.Context, _ task.Report[change]) (change, error) {
		if err := task.Sleep(ctx, rest); err != nil {
			return change{}, err
		}
		select {
		case c := <-latest:
			return c, nil
		case <-ctx.Done():
			return change{}, ctx.Err()
		}
	})
}
