package policy

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/vbrtui/vbrtui/caching/proxy/internal/engine"
	"github.com/vbrtui/vbrtui/caching/workload"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A world is a small random setting, with segments of about 100 bytes a second.
type world struct {
	workload   *workload.Workload
	config     engine.Config
	parameters *Parameters
}

func randomWorld(t *testing.T, kind Kind, seed uint64) world {
	rng := rand.New(rand.NewPCG(seed, 1))
	maybe := func(limit int) unit.Rate { return unit.Rate(rng.IntN(2) * (1 + rng.IntN(limit))) }
	e := workload.Encoding{Segment: time.Second, Shares: []float64{1, 0.6, 0.25}}
	classes := []workload.Class{{Weight: 1, Access: maybe(2000)}, {Weight: 1, Version: 1}, {Weight: 1, Version: 2}}
	if kind == Streaming {
		e.Shares, classes = e.Shares[:1], classes[:1]
	}
	w := world{parameters: testParameters(), config: engine.Config{
		Capacity: unit.Bits(rng.IntN(1<<(6+rng.IntN(8)))) * unit.Byte, Graph: testGraph(),
		OriginRate: maybe(5000), DiskRate: maybe(5000), Reserve: rng.Float64() / 3, PathRates: []unit.Rate{500, 900},
		OriginDelay: time.Duration(rng.IntN(4)) * time.Second, Layered: kind != Streaming, Overhead: rng.Float64(),
	}}
	w.parameters.HalfLife, w.parameters.Layer.Window = time.Duration(1+rng.IntN(60))*time.Second, rng.IntN(4)
	w.parameters.Exponential.InitialSegments = 1 + rng.IntN(3)
	var err error
	if seed%3 == 0 {
		w.workload, err = e.ReadLog(t.Context(), "log", strings.NewReader(erraticLog(rng, len(e.Shares))), workload.LogOptions{})
	} else {
		videos, _ := e.Synthesize(workload.Library{
			Videos: 5, FrameRate: unit.FrameRate{Num: 2, Den: 1}, RateSigma: 0.3,
			Frames: workload.Lognormal{Mu: 2.7, Sigma: 0.5}, FrameBytes: workload.Lognormal{Mu: 3.9, Sigma: 0.5},
		}, seed)
		share := workload.Pareto{Alpha: 1, K: 0.1}
		w.workload, err = e.Generate(t.Context(), videos, workload.Audience{
			Sessions: 40, Span: time.Minute, Zipf: 0.8, StopShare: 0.4, Stop: share, SeekShare: 0.4, Seek: share, Classes: classes,
		}, seed)
	}
	if err != nil {
		t.Fatal(err)
	}
	return w
}

// erraticLog has viewers who pause, rush, go back and change version, and sizes
// that contradict each other.
func erraticLog(rng *rand.Rand, versions int) string {
	log := "time,id,size,version,offset,duration,session\n"
	for session := range 30 {
		at, video, offset := rng.Float64()*50, rng.IntN(4), 0.0
		for range 1 + rng.IntN(6) {
			duration := float64(1+rng.IntN(6)) / 2
			log += fmt.Sprintf("%.2f,%d,%d,%d,%v,%v,%d\n", at, video, 1+rng.IntN(300), 1+rng.IntN(versions), offset, duration, session)
			at, offset = at+rng.Float64()*2*duration, offset+duration
			if rng.IntN(5) == 0 {
				offset = float64(rng.IntN(8))
			}
		}
	}
	return log
}

// An audit keeps its own books, from deliveries and from how the cache changes.
type audit struct {
	world
	t            *testing.T
	held         []unit.Bits
	origin, disk []use
	deliveries   []engine.Delivery

	asked, cached, fetched, prefetched unit.Level
}

type use struct {
	at   time.Duration
	size unit.Bits
}

func (a *audit) observe(p *engine.Proxy, r *engine.Request, d *engine.Delivery) {
	written, prefetched := a.checkCache(p, r)
	a.origin = a.checkLink("origin link", a.origin, use{r.Time, d.Fetched + prefetched}, a.config.OriginRate)
	a.disk = a.checkLink("disk", a.disk, use{r.Time, d.Read + written}, a.config.DiskRate)
	a.checkLink("viewer's link", nil, use{r.Time, d.Sent}, a.workload.Playbacks[r.Playback].Access)
	if d.Cached > d.Sent || d.Sent > d.Asked || d.Blocked != (d.Sent == 0) || d.Hit && (d.Fetched > 0 || d.Sent < d.Asked) || d.Cached < d.Sent && d.Fetched == 0 {
		a.t.Fatalf("the bytes of %+v do not add up", *d)
	}
	if p.Layered && p.Passing(p.Layer(r.Segment, 0)) > 0 && (d.Read+d.Fetched != d.Sent || d.Sent < p.Stack(r.Segment, int(d.Layers)) || d.Layers < 1) {
		a.t.Fatalf("the layers of %+v do not add up", *d)
	}
	for l := 1; l < p.Versions && p.Layered; l++ {
		if below := p.Layer(r.Segment, l-1); p.Passing(below+1) > 0 && p.Passing(below) < p.SizeOf(below) {
			a.t.Fatalf("layer %d was sent without all of the one below", l)
		}
	}
	a.deliveries = append(a.deliveries, *d)
	a.asked, a.cached = a.asked+unit.Level(d.Asked), a.cached+unit.Level(d.Cached)
	a.fetched, a.prefetched = a.fetched+unit.Level(d.Fetched), a.prefetched+unit.Level(prefetched)
}

func (a *audit) checkCache(p *engine.Proxy, r *engine.Request) (written, prefetched unit.Bits) {
	if a.held == nil {
		a.held = make([]unit.Bits, p.Slots())
	}
	var used unit.Bits
	for s := range int32(p.Slots()) {
		segment, level := p.Locate(s)
		grown := max(p.Held(s)-a.held[s], 0)
		if written += grown; segment != r.Segment {
			prefetched += grown
		}
		a.held[s], used = p.Held(s), used+p.Held(s)
		if int(s) >= len(p.Sizes) && level > 0 && p.Has(s) && p.Held(s-1) < p.SizeOf(s-1) {
			a.t.Fatalf("layer %d of segment %d is cached without all of the one below", level, segment)
		}
	}
	if used > a.config.Capacity {
		a.t.Fatalf("%d bits are cached, in %d", used, a.config.Capacity)
	}
	return written, prefetched
}

func (a *audit) checkLink(name string, uses []use, latest use, limit unit.Rate) []use {
	uses = slices.DeleteFunc(append(uses, latest), func(u use) bool { return u.at+time.Second <= latest.at })
	var load unit.Bits
	for _, u := range uses {
		load += u.size
	}
	if limit > 0 && unit.Rate(load) > limit {
		a.t.Fatalf("at %v the %s carries %d bit/s, of %v", latest.at, name, load, limit)
	}
	return uses
}

func audited(t *testing.T, name string, w world) (*audit, engine.Result) {
	a := &audit{world: w, t: t}
	return a, replay(t, name, w.workload, w.config, w.parameters, a.observe)
}

func TestPropertiesOfEveryPolicy(t *testing.T) {
	for _, e := range All {
		t.Run(e.Name, func(t *testing.T) {
			var hits unit.Level
			for seed := range uint64(45) {
				t.Log("seed", seed)
				w := randomWorld(t, e.Kind, seed)
				a, result := audited(t, e.Name, w)
				hits += a.cached
				if result.ByteHitRatio != float64(a.cached/a.asked) || result.Origin < a.fetched+a.prefetched ||
					w.config.Layered && result.Origin != a.fetched+result.Prefetched {
					t.Fatalf("the totals of %+v differ from those of its deliveries", result)
				}
				if _, again := audited(t, e.Name, randomWorld(t, e.Kind, seed)); fmt.Sprint(again) != fmt.Sprint(result) {
					t.Fatalf("the same seed gave %+v and %+v", result, again)
				}
				// With the future cut off, the past must stay as it was.
				half := len(a.deliveries) / 2
				w.workload.Requests = w.workload.Requests[:half]
				if blind, _ := audited(t, e.Name, w); e.offline == nil && !slices.Equal(blind.deliveries, a.deliveries[:half]) {
					t.Fatal("later requests changed earlier deliveries")
				}
			}
			if hits == 0 {
				t.Error("nothing was ever served from the cache")
			}
		})
	}
}

// The books of intervals must balance once the last viewer has left, or space
// or bandwidth has leaked.
func TestIntervalsLeaveNothingBehind(t *testing.T) {
	for seed := range uint64(300) {
		w := randomWorld(t, Streaming, seed)
		last := workload.Request{Time: time.Hour, Size: 8, Playback: int32(len(w.workload.Playbacks)), Last: true}
		w.workload.Requests, w.workload.Playbacks = append(w.workload.Requests, last), append(w.workload.Playbacks, workload.Playback{})
		var byInterval *interval
		var byResources *rbc
		for _, build := range []func(*engine.Proxy) engine.Policy{
			func(p *engine.Proxy) engine.Policy { byInterval = newInterval(p, nil).(*interval); return byInterval },
			func(p *engine.Proxy) engine.Policy { byResources = newRBC(p, w.parameters).(*rbc); return byResources },
		} {
			if _, err := engine.Run(t.Context(), w.workload, w.config, build, func(float64) {}); err != nil {
				t.Fatal(err)
			}
		}
		byResources.Ended(last.Playback, last.Video)
		if byInterval.reserved != 0 || byInterval.Free() != w.config.Capacity {
			t.Fatalf("seed %d: interval has reserved %d bits, and %d of %d are free", seed, byInterval.reserved, byInterval.Free(), w.config.Capacity)
		}
		if c := byResources; c.reserved != 0 || c.load != 0 || c.Capacity-c.Free() > c.wholeSize {
			t.Fatalf("seed %d: rbc has reserved %d bits and a load of %d, and holds %d for videos of %d", seed, c.reserved, c.load, c.Capacity-c.Free(), c.wholeSize)
		}
	}
}
