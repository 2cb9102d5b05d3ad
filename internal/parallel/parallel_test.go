package parallel

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
)

func TestEveryJobRunsOnce(t *testing.T) {
	runs := make([]int, 100)
	err := Each(t.Context(), len(runs), func(_ context.Context, i int) error {
		runs[i]++
		return nil
	})
	if err != nil || slices.Min(runs) != 1 || slices.Max(runs) != 1 {
		t.Errorf("%v, error %v", runs, err)
	}
}

func TestAnErrorStopsTheRest(t *testing.T) {
	const jobs = 100_000
	var started atomic.Int64
	err := Each(t.Context(), jobs, func(context.Context, int) error {
		started.Add(1)
		return io.ErrNoProgress
	})
	if !errors.Is(err, io.ErrNoProgress) || started.Load() == jobs {
		t.Errorf("error %v after %d jobs", err, started.Load())
	}
}

func TestAPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if report := fmt.Sprint(recover()); !strings.Contains(report, "out of order") || !strings.Contains(report, "parallel_test.go") {
			t.Errorf("recovered %q", report)
		}
	}()
	t.Errorf("returned %v", Each(t.Context(), 3, func(context.Context, int) error { panic("out of order") }))
}
