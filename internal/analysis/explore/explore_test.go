package explore_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/vbrtui/vbrtui/caching"
	"github.com/vbrtui/vbrtui/internal/analysis/explore"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// typed returns a trace at 1 fps with the given types ('-' for unknown) and sizes in bytes.
func typed(t *testing.T, types string, bytes ...unit.Bits) *trace.Trace {
	t.Helper()
	for k := range bytes {
		bytes[k] *= unit.Byte
	}
	tr, err := trace.New(bytes, unit.FrameRate{Num: 1, Den: 1})
	if err != nil {
		t.Fatal(err)
	}
	for k, kind := range types {
		if kind != '-' {
			tr.Types[k] = trace.FrameType(kind)
		}
	}
	return tr
}

// eachRange calls check on ranges of random traces, whose frames are 0 to 3
// tenths of a second apart and whose sizes often tie.
func eachRange(t *testing.T, check func(r *rand.Rand, tr *trace.Trace, from, to int)) {
	t.Helper()
	r := rand.New(rand.NewPCG(6, 1))
	for range 500 {
		n := 2 + r.IntN(60)
		sizes, times := make([]unit.Bits, n), make([]unit.Ticks, n)
		scale := unit.Bits(math.Pow10(r.IntN(6)))
		for k := range n {
			sizes[k] = unit.Bits(r.IntN(9)) * scale
			if k > 0 {
				times[k] = times[k-1] + unit.Ticks(r.IntN(4))
			}
		}
		times[n-1]++
		tr, err := trace.NewTimed(sizes, times, 10)
		if err != nil {
			t.Fatal(err)
		}
		for k := range n {
			tr.Types[k] = trace.FrameType("IPB\x00"[r.IntN(4)])
		}
		from := r.IntN(n)
		check(r, tr, from, from+1+r.IntN(n-from))
	}
}

func TestHistogramCountsEachFrameInItsClass(t *testing.T) {
	eachRange(t, func(r *rand.Rand, tr *trace.Trace, from, to int) {
		most := 1 + r.IntN(30)
		h := explore.Sizes(tr, from, to, most)
		if h.Classes > most || h.Total(h.Classes-1) == 0 || h.Width > unit.Byte && h.Classes < most*2/5 {
			t.Fatalf("%d classes of %d bits, given %d", h.Classes, h.Width, most)
		}
		total := 0
		for j, kind := range h.Types {
			for class, got := range h.Counts[j] {
				want, low := 0, unit.Bits(class)*h.Width
				for k := from; k < to; k++ {
					if tr.Types[k] == kind && low <= tr.Sizes[k] && tr.Sizes[k] < low+h.Width {
						want++
					}
				}
				if total += got; got != want {
					t.Fatalf("class %d of type %q has %d, want %d", class, kind, got, want)
				}
			}
		}
		if total != to-from {
			t.Fatalf("counted %d of %d frames", total, to-from)
		}
	})
}

// busiestByDefinition tries every start against every passage already taken.
func busiestByDefinition(tr *trace.Trace, from, to int, length unit.Ticks, n int) []trace.Bin {
	var taken []trace.Bin
	for len(taken) < n {
		var best trace.Bin
		for first := from; first < to; first++ {
			start := tr.Times[first]
			overlaps := func(b trace.Bin) bool { return max(start-tr.Times[b.First], tr.Times[b.First]-start) < length }
			if float64(start+length)/10 > float64(tr.Time(to))+1e-9 || slices.ContainsFunc(taken, overlaps) {
				continue
			}
			b := trace.Bin{Start: tr.Time(first), Duration: unit.Seconds(length) / 10, First: first}
			for k := first; k < to && tr.Times[k] < start+length; k++ {
				b.Frames++
				b.Size += tr.Sizes[k]
			}
			if b.Size > best.Size {
				best = b
			}
		}
		if best.Size == 0 {
			break
		}
		taken = append(taken, best)
	}
	return taken
}

func TestBusiestMatchesItsDefinition(t *testing.T) {
	eachRange(t, func(r *rand.Rand, tr *trace.Trace, from, to int) {
		length := unit.Ticks(1 + r.IntN(12))
		seconds := unit.Seconds(length) / 10
		if seconds > tr.Time(to)-tr.Time(from) {
			return
		}
		var got []trace.Bin
		for _, p := range explore.Busiest(tr, from, to, seconds, 5) {
			got = append(got, p.Bin)
		}
		if diff := cmp.Diff(busiestByDefinition(tr, from, to, length, 5), got); diff != "" {
			t.Fatalf("sizes %v at %v, frames %d to %d:\n%s", tr.Sizes, tr.Times, from, to, diff)
		}
	})
}

func TestShortRangeIsOnePassage(t *testing.T) {
	got := explore.Busiest(typed(t, "", 9, 1, 2, 3, 9), 1, 4, 10, 5)
	want := []explore.Passage{{Bin: trace.Bin{Start: 1, Duration: 3, First: 1, Frames: 3, Size: 6 * unit.Byte}, Number: 1, OverMean: 1}}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestByType(t *testing.T) {
	got := explore.ByType(typed(t, "IBB-IB", 999, 10, 30, 20, 140, 999), 1, 5)
	type summary struct {
		Name                  string
		Frames                int
		Mean                  float64
		FrameShare, SizeShare float64
	}
	var summaries []summary
	for _, s := range got {
		summaries = append(summaries, summary{explore.TypeName(s.Type), s.Frames, s.Mean.Bytes(), s.FrameShare, s.SizeShare})
	}
	want := []summary{{"I", 1, 140, 0.25, 0.7}, {"B", 2, 20, 0.5, 0.2}, {"untyped", 1, 20, 0.25, 0.1}}
	if diff := cmp.Diff(want, summaries); diff != "" {
		t.Error(diff)
	}
}

func TestGOPLengths(t *testing.T) {
	tr := typed(t, "PPIBBIBIBBI", 1, 1, 10, 1, 1, 20, 2, 30, 3, 3, 7)
	three := explore.GOPLength{Frames: 3, Count: 2, Share: 0.5, MeanDuration: 3, MeanSize: 24 * 8}
	two := explore.GOPLength{Frames: 2, Count: 1, Share: 0.25, MeanDuration: 2, MeanSize: 22 * 8}
	one := explore.GOPLength{Frames: 1, Count: 1, Share: 0.25, MeanDuration: 1, MeanSize: 7 * 8}
	if diff := cmp.Diff([]explore.GOPLength{three, two, one}, explore.GOPLengths(tr, 0, tr.Len())); diff != "" {
		t.Error(diff)
	}
	two.Share = 1
	if diff := cmp.Diff([]explore.GOPLength{two}, explore.GOPLengths(tr, 6, 7)); diff != "" {
		t.Errorf("a GOP partly in the range counts whole:\n%s", diff)
	}
	if got := explore.GOPLengths(typed(t, "", 1, 2), 0, 2); got != nil {
		t.Errorf("with no I frame, got %v", got)
	}
}

func TestCoverageLosesNothing(t *testing.T) {
	eachRange(t, func(r *rand.Rand, tr *trace.Trace, from, to int) {
		var picks []caching.Pick
		var want, got trace.Bin
		var wantHeld, gotHeld unit.Bits
		for _, k := range r.Perm(tr.Len())[:tr.Len()/2] {
			picks = append(picks, caching.Pick{Frame: k, Held: tr.Sizes[k] / 2})
			if from <= k && k < to {
				wantHeld += tr.Sizes[k] / 2
			}
		}
		want.Frames, want.Size = to-from, tr.Stats(from, to).Total
		for _, s := range explore.Coverage(tr, picks, from, to, 1+r.IntN(100)) {
			got.Frames, got.Size, gotHeld = got.Frames+s.Frames, got.Size+s.Size, gotHeld+s.Held
			for k := s.First; k < s.First+s.Frames; k++ {
				if tr.Time(k) < s.Start-1e-6 || tr.Time(k) > s.Start+s.Duration+1e-6 {
					t.Fatalf("frame %d at %v is in %+v", k, tr.Time(k), s)
				}
			}
		}
		if got != want || gotHeld != wantHeld {
			t.Fatalf("got %+v holding %d, want %+v holding %d", got, gotHeld, want, wantHeld)
		}
	})
}

func TestCoverageFinerThanFrames(t *testing.T) {
	var shares []float64
	for _, s := range explore.Coverage(typed(t, "", 4, 4, 4), []caching.Pick{{Frame: 1, Held: unit.Byte}}, 0, 3, 6) {
		shares = append(shares, s.Share)
	}
	if want := []float64{0, 0, 0.25, 0.25, 0, 0}; !slices.Equal(shares, want) {
		t.Errorf("got %v, want %v", shares, want)
	}
}

func TestFrameAt(t *testing.T) {
	tr := typed(t, "", 1, 1, 1)
	for at, want := range map[unit.Seconds]int{-1: 0, 0: 0, 0.99: 0, 1: 1, 2.5: 2, 99: 2} {
		if got := explore.FrameAt(tr, at); got != want {
			t.Errorf("at %v s: frame %d, want %d", at, got, want)
		}
	}
}

func TestMergeEqualsWiderBins(t *testing.T) {
	tr := typed(t, "", 1, 2, 3, 4, 5, 6, 7)
	narrow, _ := tr.Bins(unit.Span{Frames: 1})
	wide, _ := tr.Bins(unit.Span{Frames: 3})
	if diff := cmp.Diff(wide, explore.Merge(narrow, 3), cmpopts.EquateApprox(0, 1e-9)); diff != "" {
		t.Error(diff)
	}
}

func TestEmptyRange(t *testing.T) {
	tr := typed(t, "IP", 5, 5)
	n := len(explore.ByType(tr, 1, 1)) + explore.Sizes(tr, 1, 1, 9).Classes + len(explore.GOPLengths(tr, 1, 1)) +
		len(explore.Busiest(tr, 1, 1, 1, 3)) + len(explore.Coverage(tr, nil, 1, 1, 4))
	if n != 0 {
		t.Errorf("found %d things in no frames", n)
	}
}
