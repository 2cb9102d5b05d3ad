package engine

import (
	"context"
	"errors"
	"math"
	"testing"
	"time"

	"github.com/vbrtui/vbrtui/caching/workload"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A script is a policy that does as a test says.
type script struct {
	route  func(*Request) Route
	served func(*Request)
}

func (s script) Route(r *Request) Route {
	if s.route == nil {
		return Route{}
	}
	return s.route(r)
}

func (s script) Served(r *Request, _ *Delivery) {
	if s.served != nil {
		s.served(r)
	}
}

func (script) Ended(_, _ int32) {}

// viewings has one video of 10-second segments, each of the given sizes in
// bytes, which a viewer of each of some versions watches in turn.
func viewings(segments int32, sizes []unit.Bits, versions ...uint8) *workload.Workload {
	w := &workload.Workload{Clocked: true, Catalogue: workload.Catalogue{
		Segment: 10 * time.Second, Versions: len(sizes), Names: []string{"a"},
		Lengths: []time.Duration{time.Duration(segments) * 10 * time.Second}, First: []int32{0, segments},
	}}
	for range segments {
		for _, size := range sizes {
			w.Sizes = append(w.Sizes, size*unit.Byte)
		}
	}
	for i, version := range versions {
		w.Playbacks = append(w.Playbacks, workload.Playback{Session: int32(i)})
		for k := range segments {
			w.Requests = append(w.Requests, workload.Request{
				Time: time.Duration(len(w.Requests)) * w.Segment, Size: w.Size(k, int(version)),
				Segment: k, Playback: int32(i), Version: version, Last: k == segments-1,
			})
		}
	}
	return w
}

func run(t *testing.T, w *workload.Workload, c Config, build func(*Proxy) Policy) Result {
	t.Helper()
	result, err := Run(t.Context(), w, c, build, func(float64) {})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// keepFirst keeps the source of a video's first segments.
func keepFirst(segments int32) func(*Proxy) Policy {
	return func(p *Proxy) Policy {
		return script{served: func(r *Request) {
			if s := p.Version(r.Segment, 0); r.Segment < segments && !p.Has(s) {
				p.Keep(s, p.SizeOf(s))
			}
		}}
	}
}

func expect[T ~float64](t *testing.T, name string, got T, want float64) {
	t.Helper()
	if math.IsNaN(float64(got)) != math.IsNaN(want) || math.Abs(float64(got)-want) > 1e-9 {
		t.Errorf("%s is %v, want %v", name, got, want)
	}
}

func TestTranscodingMeasures(t *testing.T) {
	// Version 3 is made by way of 2, in 3 s. The first segment is kept.
	graph := NewGraph([]Edge{{0, 1, 2}, {1, 2, 1}, {0, 2, 7}})
	r := run(t, viewings(2, []unit.Bits{100, 50, 10}, 1, 0, 2), Config{Capacity: 800, OriginDelay: 10 * time.Second, Graph: graph}, keepFirst(1))
	expect(t, "the hit ratio", r.HitRatio, 2.0/6)
	expect(t, "the exact hit ratio", r.ExactHitRatio, 1.0/6)
	expect(t, "the hit ratio by transcoding", r.TranscodeHitRatio, 1.0/6)
	expect(t, "the byte hit ratio", r.ByteHitRatio, 110.0/320)
	expect(t, "the mean delay", r.MeanDelay, (12+12+0+10+3+13)/6.0)
	expect(t, "the 95th percentile", r.P95Delay, 13)
	expect(t, "transcoding", r.Transcoding, 2+2+3+3)
	expect(t, "origin traffic", r.Origin.Bytes(), 400)
	expect(t, "the mean origin rate", r.MeanOriginRate, 400*8/60.0)
	expect(t, "the peak origin rate", r.PeakOriginRate, 80)
	expect(t, "the start-up delay", r.StartupDelay, (12+0+3)/3.0)
	expect(t, "the quality hit ratio", r.QualityHitRatio, math.NaN())
	expect(t, "the blocked share", r.BlockedRatio, math.NaN())
}

func TestPercentileLeavesOutTheSlowestTwentieth(t *testing.T) {
	for requests, want := range map[int]float64{19: 10, 20: 0} {
		w := viewings(1, []unit.Bits{1}, make([]uint8, requests)...)
		expect(t, "the 95th percentile", run(t, w, Config{Capacity: 8, OriginDelay: 10 * time.Second}, keepFirst(1)).P95Delay, want)
	}
}

func TestStartupCoversASlowPath(t *testing.T) {
	// A segment takes 20 s to come. Uncached, the fourth is in after 2 + 80 s, and
	// must be by 40 s into the playback. With two cached, it is in after 2 + 40 s.
	c := Config{Capacity: 1600, OriginDelay: 2 * time.Second, PathRates: []unit.Rate{40}, StartupTarget: 2 * time.Second}
	r := run(t, viewings(4, []unit.Bits{100}, 0, 0), c, keepFirst(2))
	expect(t, "the start-up delay", r.StartupDelay, (42+2)/2.0)
	expect(t, "the share of delayed starts", r.DelayedStarts, 0.5)
	expect(t, "transcoding", r.Transcoding, math.NaN())
}

func TestLayerMeasures(t *testing.T) {
	// Versions of 30, 20 and 10 bytes become layers of 10, 15 and 20.
	heights := []int{1, 1, 3, 2, 2, 1}
	c := Config{Capacity: 1e4, Layered: true, Overhead: 0.5}
	r := run(t, viewings(6, []unit.Bits{30, 20, 10}, 0), c, func(p *Proxy) Policy {
		p.Prefetch(p.Layer(2, 0))
		p.Prefetch(p.Layer(2, 1))
		return script{route: func(r *Request) Route { return Route{Layered: true, Limit: p.Stack(r.Segment, heights[r.Segment])} }}
	})
	expect(t, "what was asked", r.Asked.Bytes(), 6*45)
	expect(t, "what was sent", r.Sent.Bytes(), 3*10+45+2*25)
	expect(t, "the quality hit ratio", r.QualityHitRatio, 2.0/18)
	expect(t, "the mean of layers", r.MeanLayers, 10.0/6)
	expect(t, "the count of changes", r.QualityChanges, 3)
	expect(t, "the spectrum", r.Spectrum, 2) // of 3, 2 and 1
	expect(t, "transcoding", r.Transcoding, math.NaN())
}

func TestAViewersLinkLimitsLayers(t *testing.T) {
	// The link carries 35 bytes in a segment's time: two layers, or two and a half.
	for fine, want := range map[bool]float64{false: 2, true: 2.5} {
		w := viewings(1, []unit.Bits{30, 20, 10}, 0)
		w.Playbacks[0].Access = 28
		r := run(t, w, Config{Layered: true, Overhead: 0.5}, func(*Proxy) Policy {
			return script{route: func(*Request) Route { return Route{Layered: true, Fine: fine, Limit: unlimited} }}
		})
		expect(t, "the mean of layers", r.MeanLayers, want)
	}
}

func TestAPolicyCannotCheat(t *testing.T) {
	for name, cheat := range map[string]func(*Proxy){
		"keep what did not pass": func(p *Proxy) { p.Keep(p.Version(1, 0), 8) },
		"overfill the cache":     func(p *Proxy) { p.Keep(p.Version(0, 0), 16) },
		"overload the link":      func(p *Proxy) { p.Capacity = 99; p.Prefetch(p.Version(1, 0)) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("it was allowed")
				}
			}()
			w := viewings(2, []unit.Bits{2}, 0)
			w.Requests = w.Requests[:1]
			run(t, w, Config{Capacity: 8, OriginRate: 2}, func(p *Proxy) Policy { return script{served: func(*Request) { cheat(p) }} })
		})
	}
}

func TestRunStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := Run(ctx, viewings(10_000, []unit.Bits{1}, 0), Config{}, keepFirst(0), func(float64) { cancel() })
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
