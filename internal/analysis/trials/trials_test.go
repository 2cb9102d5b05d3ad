package trials

import (
	"context"
	"errors"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestMeanAgreesWithTheTables(t *testing.T) {
	// The samples have a variance of 2.5, and t for 4 degrees of freedom is 2.7764.
	if e := Mean([]float64{1, 2, math.NaN(), 3, 4, 5}); e.Mean != 3 || math.Abs(e.Margin-2.7764*math.Sqrt(0.5)) > 1e-4 {
		t.Errorf("got %+v", e)
	}
	if e := Mean([]float64{0.1, 0.1, 0.1}); e != (Estimate{0.1, 0}) {
		t.Errorf("equal samples: got %+v", e)
	}
}

func TestRunDoesNotDependOnCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, cores := range []int{1, 5} {
		runtime.GOMAXPROCS(cores)
		var seen []float64
		plan := Plan{Seed: 7, Runs: 3, Progress: func(f float64) { seen = append(seen, f) }}
		got, err := Run(t.Context(), plan, 2, func(_ context.Context, trial Trial) (uint64, error) {
			trial.Progress(0.5)
			return 100*uint64(trial.Point) + trial.Seed, nil
		})
		if want := [][]uint64{{7, 8, 9}, {107, 108, 109}}; err != nil || !cmp.Equal(got, want) {
			t.Errorf("%d cores: got %v, %v", cores, got, err)
		}
		if !slices.IsSorted(seen) || len(seen) != 12 || seen[11] != 1 {
			t.Errorf("%d cores: progress %v", cores, seen)
		}
	}
}

func TestRunStops(t *testing.T) {
	broken := errors.New("broken")
	_, err := Run(t.Context(), Plan{}, 1000, func(ctx context.Context, trial Trial) (int, error) {
		if trial.Point == 0 {
			return 0, broken
		}
		<-ctx.Done()
		return 0, ctx.Err()
	})
	if !errors.Is(err, broken) {
		t.Errorf("after an error: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	quit := func(context.Context, Trial) (int, error) { cancel(); return 0, nil }
	if _, err := Run(ctx, Plan{}, 1000, quit); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling: %v", err)
	}
	if _, err := Run(t.Context(), Plan{Runs: math.MaxInt}, 2, quit); err == nil {
		t.Error("an absurd number of runs was accepted")
	}
}

func TestRunDoesNotWaitForATrialThatCannotStop(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	release, ended := make(chan struct{}), make(chan struct{})
	_, err := Run(ctx, Plan{Progress: func(float64) { t.Error("progress after the end") }}, 1, func(_ context.Context, trial Trial) (int, error) {
		defer close(ended)
		cancel()
		<-release
		trial.Progress(0.5)
		return 0, nil
	})
	close(release)
	if <-ended; !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestATrialsPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if cause, _ := recover().(string); !strings.Contains(cause, "a bug") {
			t.Errorf("got %q", cause)
		}
	}()
	_, _ = Run(t.Context(), Plan{}, 1, func(context.Context, Trial) (int, error) { panic("a bug") })
}

func TestStudentsTMatchesThePublishedTable(t *testing.T) {
	for freedom, want := range map[float64]float64{1: 12.706, 2: 4.303, 9: 2.262, 30: 2.042, 999_999: 1.960} {
		if got := studentsT(freedom); math.Abs(got-want) > 0.0005 {
			t.Errorf("%v degrees of freedom: got %v, want %v", freedom, got, want)
		}
	}
}
