package trials

import (
	"math"
	"slices"
	"testing"
)

func TestRankAndGap(t *testing.T) {
	samples := [][][]float64{ // three runs at each of two values
		{{10, 20, 30}, {12, 22, 32}},
		{{math.NaN(), math.NaN(), math.NaN()}, {99, 99, 99}},
		{{11, 22, 33}, {13, 22, 31}},
		{{30, 0, 0}, {30, 0, 0}},
	}
	for lowestFirst, want := range map[bool][]int{false: {2, 0, 3, 1}, true: {3, 0, 2, 1}} {
		var got []int
		for _, s := range Rank(samples, lowestFirst) {
			got = append(got, s.Series)
		}
		if !slices.Equal(got, want) {
			t.Errorf("lowest first %v: got %v, want %v", lowestFirst, got, want)
		}
	}
	// The runs differ by 10, but the first leads the second by 1 in each.
	s := Rank(samples, false)
	if gap := Gap(s[0], s[1]); s[0].Overall.Mean != 22 || s[0].Overall.Margin < 20 || gap != (Estimate{1, 0}) || gap.MayBeZero() {
		t.Errorf("%+v leads by %+v", s[0], gap)
	}
	if gap := Gap(s[2], s[1]); gap.Mean != 11 || !gap.MayBeZero() {
		t.Errorf("got %+v", gap)
	}
}
