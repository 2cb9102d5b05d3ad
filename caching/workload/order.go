package workload

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"
)

// sortByTime puts requests in order of time, and the first at time 0.
func (w *Workload) sortByTime(ctx context.Context) (err error) {
	if !slices.IsSortedFunc(w.Requests, func(a, b Request) int { return cmp.Compare(a.Time, b.Time) }) {
		if w.Requests, err = sortedByTime(ctx, w.Requests, func(r *Request) time.Duration { return r.Time }); err != nil {
			return err
		}
	}
	if start := w.Requests[0].Time; start != 0 {
		for i := range w.Requests {
			w.Requests[i].Time -= start
		}
	}
	return nil
}

// sortedByTime keeps items of one time in their order. It sorts by radix, since
// millions of items take the library's sort seconds, in which it cannot be stopped.
func sortedByTime[T any](ctx context.Context, items []T, timeOf func(*T) time.Duration) ([]T, error) {
	const digitBits, digits, stride = 11, 1 << 11, 1 << 16
	type key struct {
		time     uint64 // since the earliest
		position int
	}
	earliest, latest := time.Duration(math.MaxInt64), time.Duration(math.MinInt64)
	for i := range items {
		earliest, latest = min(earliest, timeOf(&items[i])), max(latest, timeOf(&items[i]))
	}
	keys, spare := make([]key, len(items)), make([]key, len(items))
	for i := range items {
		if i%stride == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		keys[i] = key{uint64(timeOf(&items[i]) - earliest), i}
	}
	for shift := 0; uint64(latest-earliest)>>shift > 0; shift += digitBits {
		var next [digits + 1]int // where each digit's next key goes
		for _, k := range keys {
			next[k.time>>shift%digits+1]++
		}
		for d := range digits {
			next[d+1] += next[d]
		}
		for i, k := range keys {
			if i%stride == 0 && ctx.Err() != nil {
				return nil, ctx.Err()
			}
			d := k.time >> shift % digits
			spare[next[d]] = k
			next[d]++
		}
		keys, spare = spare, keys
	}
	sorted := make([]T, len(items))
	for i, k := range keys {
		if i%stride == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		sorted[i] = items[k.position]
	}
	return sorted, nil
}
