package trace_test

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

const unevenTable = "time_s,size_bytes,type\n0,10,I\n1,20,P\n1.5,30,P\n3,40,I\n4,50,P\n7.5,60,P\n"

func readRange(t *testing.T, from, to float64) (*trace.Trace, error) {
	span := func(seconds float64) unit.Span { return unit.Span{Time: time.Duration(seconds * float64(time.Second))} }
	return trace.Read(t.Context(), "a.csv", strings.NewReader(unevenTable), trace.Options{From: span(from), To: span(to)})
}

func TestAPartKeepsItsPlaceInTheWhole(t *testing.T) {
	for _, c := range []struct {
		from, to      float64
		first, frames int
		start, end    unit.Seconds
	}{
		{1, 4, 1, 3, 1, 4}, {1.001, 4.001, 2, 3, 1.5, 7.5}, {0, 1, 0, 1, 0, 1}, {4, 0, 4, 2, 4, 9}, {7.5, 99, 5, 1, 7.5, 9}, {0, 99, 0, 6, 0, 9},
	} {
		p, err := readRange(t, c.from, c.to)
		if err != nil {
			t.Fatal(err)
		}
		if p.Len() != c.frames || p.Number(0) != c.first || p.Sizes[0] != unit.Bits(80*(c.first+1)) || p.IsPart() != (c.frames < 6) ||
			p.Times[0] != 0 || p.Time(0) != c.start || p.Time(p.Len()) != c.end || p.Duration() != c.end-c.start {
			t.Errorf("%+v: got %+v, from %v to %v", c, p, p.Time(0), p.Time(p.Len()))
		}
		bins, err := p.Bins(unit.Span{Time: 2 * time.Second})
		if last := bins[len(bins)-1]; err != nil || bins[0].Start != c.start || math.Abs(float64(last.Start+last.Duration-c.end)) > 1e-9 {
			t.Errorf("%+v: bins %v, %v", c, bins, err)
		}
	}
}

func TestAPartOfAPart(t *testing.T) {
	outer, err := readRange(t, 1, 0)
	if err != nil {
		t.Fatal(err)
	}
	inner, err := outer.Part(outer.Find(unit.Span{Time: 1500 * time.Millisecond}), 4)
	if err != nil {
		t.Fatal(err)
	}
	gops, err := inner.GOPs()
	want := []trace.Bin{{Start: 1.5, Duration: 1.5, Frames: 1, Size: 240}, {Start: 3, Duration: 4.5, First: 1, Frames: 2, Size: 720}}
	if err != nil || inner.Number(0) != 2 || !slices.Equal(gops, want) {
		t.Errorf("from frame %d: %v, %v", inner.Number(0), gops, err)
	}
	if slower, err := inner.WithFrameRate(unit.FrameRate{Num: 1, Den: 5}); err != nil || slower.Time(0) != 10 || slower.Duration() != 15 {
		t.Errorf("at another rate: %+v, %v", slower, err)
	}
}

func TestARangeWithNoFramesIsRefused(t *testing.T) {
	for want, r := range map[string][2]float64{"after the last frame, which is at 0:07.50": {8, 0}, "no frame is at or after": {4.5, 5}, "before --to 0:01.00": {3, 1}} {
		if _, err := readRange(t, r[0], r[1]); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: %v", r, err)
		}
	}
}
