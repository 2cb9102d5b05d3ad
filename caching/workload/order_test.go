package workload

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"
)

func TestSortedByTimeIsAStableSort(t *testing.T) {
	rng, timeOf := rand.New(rand.NewPCG(1, 2)), func(a *arrival) time.Duration { return a.time }
	for _, span := range []int64{1, 50, 1 << 40, math.MaxInt64} {
		for _, n := range []int{0, 1, 500} {
			items := make([]arrival, n)
			for i := range items {
				items[i] = arrival{time.Duration(rng.Int64N(span) - rng.Int64N(span)), int32(i)}
			}
			got, err := sortedByTime(t.Context(), items, timeOf)
			if slices.SortStableFunc(items, func(a, b arrival) int { return cmp.Compare(a.time, b.time) }); err != nil || !slices.Equal(got, items) {
				t.Errorf("%d items within ±%d: got %v (%v)", n, span, got, err)
			}
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := sortedByTime(ctx, make([]arrival, 2), timeOf); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
