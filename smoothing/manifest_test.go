package smoothing_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/vbrtui/vbrtui/internal/testing/tracetest"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

func manifest(tb testing.TB, tr *trace.Trace, segment, minBuffer time.Duration) smoothing.Manifest {
	tb.Helper()
	m, err := smoothing.NewManifest(tb.Context(), tr, unit.Span{Time: segment}, unit.Span{Time: minBuffer})
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

func TestAOneFrameLastSegmentDoesNotSetThePeak(t *testing.T) {
	tr := tracetest.Bytes(t, 100, 100, 100, 100, 200, 200, 200, 200, 900)
	tr.Types[0], tr.Types[4], tr.Types[8] = trace.TypeI, trace.TypeI, trace.TypeI
	m := manifest(t, tr, 4*time.Second, 2*time.Second)
	if m.Segments != 3 || m.TargetDuration != 4 || m.CutAnywhere {
		t.Errorf("%+v", m)
	}
	tracetest.Near(t, "peak, over the last two segments", m.HLSPeak, 8*1700/5, 1e-12)
	tracetest.Near(t, "average", m.HLSAverage, 8*2100.0/9, 1e-12)
	tracetest.Near(t, "DASH, from the last segment", m.DASHBandwidth, 8*900/2, 1e-12)
}

func TestAClipUnderHalfASecondDeclaresItsAverage(t *testing.T) {
	tr, err := trace.New([]unit.Bits{4000, 2000}, unit.FrameRate{Num: 25, Den: 1})
	if err != nil {
		t.Fatal(err)
	}
	tracetest.Near(t, "peak", manifest(t, tr, 6*time.Second, time.Second).HLSPeak, 75000, 1e-12)
}

func TestManifestFollowsTheDefinitions(t *testing.T) {
	const segment, minBuffer = 12, 7 // ticks, of a tenth of a second
	forCases(t, 400, 120, func(c tracetest.Case, _ smoothing.Model) {
		for k := range c.Types {
			if k%(1+c.Len()%9) == 0 {
				c.Types[k] = trace.TypeI
			}
		}
		edges := []int{0}
		for multiple := unit.Ticks(segment); multiple <= c.Times[c.Len()-1]; multiple += segment {
			for k, when := range c.Times {
				if when >= multiple && c.Types[k] == trace.TypeI {
					edges = append(edges, k)
					break
				}
			}
		}
		edges = append(slices.Compact(edges), c.Len())
		target, peak, dash := 1.0, 0.0, 0.0
		for i, from := range edges[:len(edges)-1] {
			target = max(target, math.Round(float64(c.Time(edges[i+1])-c.Time(from))+1e-6))
			for k := from; k < c.Len(); k++ {
				dash = max(dash, float64(c.Stats(from, k+1).Total)*10/float64(minBuffer+c.Times[k]-c.Times[from]))
			}
		}
		for i, from := range edges {
			for _, to := range edges[i+1:] {
				if lasts := float64(c.Time(to) - c.Time(from)); lasts > target/2-1e-6 && lasts < target*1.5+1e-6 || c.Duration() < 0.5 {
					peak = max(peak, float64(c.Stats(from, to).MeanRate))
				}
			}
		}
		m := manifest(t, c.Trace, segment*time.Second/10, minBuffer*time.Second/10)
		if m.Segments != len(edges)-1 {
			t.Errorf("%d segments, want edges %v", m.Segments, edges)
		}
		tracetest.Near(t, "HLS peak", float64(m.HLSPeak), peak, 1e-12)
		tracetest.Near(t, "DASH bandwidth", float64(m.DASHBandwidth), dash, 1e-12)
	})
}
