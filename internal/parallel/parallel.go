// Package parallel runs numbered jobs on the cores there are.
package parallel

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// Each starts jobs 0 to n−1 in order, and returns when all have ended. The first
// error, or the end of ctx, stops it.
//
// A job's panic is raised again in the caller. Left in its own goroutine it would
// end the process before the caller could restore the terminal.
func Each(ctx context.Context, n int, job func(ctx context.Context, i int) error) error {
	return each(ctx, n, runtime.GOMAXPROCS(0), job)
}

// AtOnce is [Each] for jobs that mostly wait: all n run at the same time.
func AtOnce(ctx context.Context, n int, job func(ctx context.Context, i int) error) error {
	return each(ctx, n, n, job)
}

func each(ctx context.Context, n, limit int, job func(ctx context.Context, i int) error) error {
	if n == 1 && ctx.Err() == nil { // starting a goroutine would gain nothing
		return cmp.Or(job(ctx, 0), ctx.Err())
	}
	var panicked atomic.Pointer[string]
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(limit)
	for i := 0; i < n && running.Err() == nil; i++ {
		group.Go(func() (err error) {
			defer func() {
				if cause := recover(); cause != nil {
					report := fmt.Sprintf("%v\n\n%s", cause, debug.Stack())
					panicked.CompareAndSwap(nil, &report)
					err = errors.New("a job panicked")
				}
			}()
			return job(running, i)
		})
	}
	err := group.Wait()
	if report := panicked.Load(); report != nil {
		panic(*report)
	}
	if err != nil {
		return err
	}
	return ctx.Err()
}
