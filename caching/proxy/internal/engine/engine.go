// Package engine replays a workload through a proxy under one policy.
//
// The proxy stores slots: one version, or one layer, of one segment. For each
// request the policy names a route, the engine delivers what the cache and the
// links allow, and the policy then decides what to keep. Only the engine moves
// data and counts it, so no policy can overfill the cache or a link, keep what
// never reached the proxy, or see a request before its time.
//
// Every transfer takes one segment's playing time at a steady rate. A link's
// load is then the sum of the transfers begun within that time, and a viewer
// who starts later can always read behind one who started earlier.
package engine

import (
	"context"
	"time"

	"github.com/vbrtui/vbrtui/caching/internal/sim"
	"github.com/vbrtui/vbrtui/caching/workload"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// MaxLevels is the most versions, and so layers, that a video may have.
const MaxLevels = 8

// A Policy decides how requests are served and what the proxy keeps.
type Policy interface {
	// Route says how a request should be served.
	Route(r *Request) Route
	// Served is the moment to keep, drop and prefetch.
	Served(r *Request, d *Delivery)
	// Ended tells that a playback's last segment has played.
	Ended(playback, video int32)
}

// A Request is what a policy learns of one request. It lasts for one call.
type Request struct {
	Time     time.Duration
	Size     unit.Bits
	Video    int32
	Segment  int32
	Version  int   // the one asked for; 0 is the source
	Playback int32 // only where the proxy is Timed
	Start    bool  // of a playback

	// What the viewer's own link can take of a layered stream, up to the quality
	// asked for: in whole layers, and if it may be cut anywhere.
	Layers  int
	Ceiling unit.Bits

	access unit.Bits // what the viewer's link carries in a segment's time
}

// A Route is a way to serve a request. The zero value takes the version from
// the cache, transcoding if need be, or else transcodes the origin's source.
type Route struct {
	Fetch int  // the version to get on a miss; it must yield the one asked for
	Exact bool // never transcode what is cached

	Layered bool      // send layers, each from the cache or else the origin
	Limit   unit.Bits // the most to send of them
	Fine    bool      // a layer above the base may be cut short
}

// A Delivery is what a viewer got.
type Delivery struct {
	Blocked bool // nothing, since the links had no room for the lowest quality
	Hit     bool // all that was asked for, without the origin

	Version, Source int // the version sent and the one it was made from, unless layered

	// Quality in layers: the lowest version counts as 1, and the source as all.
	Layers, CachedLayers float64

	Asked, Sent unit.Bits
	Cached      unit.Bits // of Sent, what came of cached data
	Read        unit.Bits // from the proxy's disk
	Fetched     unit.Bits // from the origin
}

// A Config is the proxy and the network around it.
type Config struct {
	Capacity unit.Bits
	DiskRate unit.Rate // for reading and writing together; 0 for no limit

	OriginDelay time.Duration
	OriginRate  unit.Rate   // for all transfers together; 0 for no limit
	Reserve     float64     // the share of OriginRate that only the lowest quality may use
	PathRates   []unit.Rate // for one playback; each video has one of these. None for no limit

	Graph         Graph
	StartupTarget time.Duration // a longer wait is a delayed start

	Layered  bool    // videos also exist as layers
	Overhead float64 // how much larger all layers together are than the source
}

// Run replays a workload under the policy that build returns. It calls progress
// now and then with the fraction done.
func Run(ctx context.Context, w *workload.Workload, c Config, build func(*Proxy) Policy, progress func(float64)) (Result, error) {
	const stride, batch = 1 << 12, 1 << 7
	p := newProxy(w, c)
	s := simulation{Proxy: p, policy: build(p), playbacks: w.Playbacks, meter: newMeter(p, w)}
	for i := range w.Requests {
		// Under some parameters one request takes milliseconds.
		if err := ctx.Err(); err != nil {
			return Result{}, err
		}
		if i%stride == 0 {
			progress(float64(i) / float64(len(w.Requests)))
		}
		if i%batch == 0 {
			s.warm(w.Requests[i:min(i+batch, len(w.Requests))])
		}
		s.step(&w.Requests[i])
	}
	return s.meter.result(), nil
}

type simulation struct {
	*Proxy
	policy    Policy
	playbacks []workload.Playback
	meter     *meter
	endings   sim.Queue[time.Duration, ending]
	delivery  Delivery
	sink      unit.Bits // keeps the loads of warm from being compiled away
}

type ending struct{ playback, video int32 }

// warm loads the slots of coming requests into the processor's cache. With
// millions of slots, waiting for each in its turn would take most of the time.
func (s *simulation) warm(coming []workload.Request) {
	var sum unit.Bits
	for i := range coming {
		sum += s.held[s.Version(coming[i].Segment, 0)]
	}
	s.sink = sum
}

func (s *simulation) step(next *workload.Request) {
	for s.endings.Len() > 0 {
		if at, _ := s.endings.Peek(); at > next.Time {
			break
		}
		_, e := s.endings.Pop()
		s.policy.Ended(e.playback, e.video)
	}
	r, d := &s.request, &s.delivery
	r.Time, r.Size, r.Video, r.Segment, r.Version = next.Time, next.Size, next.Video, next.Segment, int(next.Version)
	if s.Timed {
		s.origin.advance(r.Time)
		s.disk.advance(r.Time)
		r.Playback, r.Start = next.Playback, !s.meter.viewers[next.Playback].started
		r.access = carried(s.playbacks[r.Playback].Access, s.Segment)
		if next.Last {
			s.endings.Push(r.Time+s.Duration(r.Video, r.Segment), ending{r.Playback, r.Video})
		}
	}
	if s.Layered {
		s.fitLayers(r)
	}
	route := s.policy.Route(r)
	s.deliver(r, &route, d)
	s.meter.record(r, route.Layered, d)
	s.policy.Served(r, d)
}
