package workload

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"time"

	"github.com/vbrtui/vbrtui/caching/internal/sim"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// The streams of random numbers. With one for each purpose, a change to the
// viewers leaves the videos as they were, and the other way round.
const (
	videoStream = iota
	arrivalStream
	viewingStream
	qualityStream
)

// A Lognormal is a distribution whose logarithm has mean Mu and standard
// deviation Sigma.
type Lognormal struct{ Mu, Sigma float64 }

func (d Lognormal) draw(rng *rand.Rand) float64 { return math.Exp(d.Mu + d.Sigma*rng.NormFloat64()) }

// sum returns the lognormal with the mean and variance of a sum of n draws,
// which spares drawing every frame of every video.
func (d Lognormal) sum(n float64) Lognormal {
	variance := math.Log1p(math.Expm1(d.Sigma*d.Sigma) / n)
	return Lognormal{math.Log(n) + d.Mu + (d.Sigma*d.Sigma-variance)/2, math.Sqrt(variance)}
}

// A Pareto is a distribution of shape Alpha, above 0, over shares from K to 1.
type Pareto struct{ Alpha, K float64 }

func (d Pareto) draw(rng *rand.Rand) float64 {
	return min(1, d.K*math.Pow(1-rng.Float64()*(1-math.Pow(d.K, d.Alpha)), -1/d.Alpha))
}

// A Library describes synthetic videos.
type Library struct {
	Videos     int
	FrameRate  unit.FrameRate
	Frames     Lognormal // in a video
	FrameBytes Lognormal // in a frame of the source
	RateSigma  float64   // of a lognormal factor, of mean 1, on all frames of a video
}

// Synthesize draws the videos of a library.
func (e Encoding) Synthesize(l Library, seed uint64) ([]Video, error) {
	return e.SynthesizeContext(context.Background(), l, seed)
}

// SynthesizeContext is Synthesize, but stops when ctx ends.
func (e Encoding) SynthesizeContext(ctx context.Context, l Library, seed uint64) ([]Video, error) {
	rng, fps := sim.Stream(seed, videoStream), l.FrameRate.PerSecond()
	videos, segments := make([]Video, l.Videos), 0
	for i := range videos {
		v := Video{Name: fmt.Sprintf("synthetic-%d", i+1), Length: toMillisecond(math.Ceil(l.Frames.draw(rng)) / fps)}
		n, err := e.count(v.Length, segments)
		if err != nil {
			return nil, err
		}
		scale := Lognormal{-l.RateSigma * l.RateSigma / 2, l.RateSigma}.draw(rng) * float64(unit.Byte)
		v.Segments = make([]unit.Bits, 0, n)
		for left := v.Length; left > 0; left -= e.Segment {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			frames := min(left, e.Segment).Seconds() * fps
			v.Segments = append(v.Segments, wholeBytes(scale*l.FrameBytes.sum(frames).draw(rng)))
		}
		videos[i], segments = v, segments+n
	}
	return videos, nil
}

// An Audience describes synthetic viewers, after Jin and Bestavros's GISMO.
type Audience struct {
	Sessions int
	Span     time.Duration // within which they start
	Zipf     float64       // the exponent of popularity; the first video is the most popular

	Correlation float64 // the share of sessions that follow another of their video; the rest come at random
	Gap         Pareto  // by how much they follow it, as a share of Span

	StopShare float64 // of sessions, that stop early
	Stop      Pareto  // the share of the video that those watch
	SeekShare float64 // of sessions, that jump forward once
	Seek      Pareto  // the share of the video that those skip

	Classes []Class // at least one
}

// A Class is one kind of viewer.
type Class struct {
	Weight  float64   // in proportion to which sessions belong to it
	Version int       // the best that it asks for
	Access  unit.Rate // it settles for the best version whose every segment fits; 0 for no limit
}

// Generate draws an audience's requests for the given videos.
func (e Encoding) Generate(ctx context.Context, videos []Video, a Audience, seed uint64) (*Workload, error) {
	if len(videos) == 0 || a.Sessions <= 0 || len(a.Classes) == 0 {
		return nil, errors.New("a workload needs videos, sessions and a class of viewers")
	}
	w := &Workload{Catalogue: e.roomFor(videos), Clocked: true}
	for _, v := range videos {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		w.add(v, e.Shares)
	}
	weights := make([]float64, len(a.Classes))
	for i, c := range a.Classes {
		if c.Version < 0 || c.Version >= w.Versions {
			return nil, fmt.Errorf("class %d asks for version %d, of %d numbered from 0", i, c.Version, w.Versions)
		}
		weights[i] = c.Weight
	}
	classes, peaks := sim.Weighted(weights), w.PeakRates()
	viewing, quality := sim.Stream(seed, viewingStream), sim.Stream(seed, qualityStream)
	arrivals, err := a.arrivals(ctx, len(videos), seed)
	if err != nil {
		return nil, err
	}
	for session, s := range arrivals {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		class := a.Classes[classes.Draw(quality)]
		r := Request{Time: s.time, Video: s.video, Version: class.choose(peaks[int(s.video)*w.Versions:][:w.Versions])}
		for i, run := range a.watch(len(videos[s.video].Segments), viewing) {
			r.Time = w.play(r, run, Playback{Session: int32(session), Seek: i > 0, Access: class.Access})
		}
		if len(w.Requests) > maxRequests {
			return nil, tooMany("requests", maxRequests, "use fewer sessions or longer segments")
		}
	}
	if err := w.sortByTime(ctx); err != nil {
		return nil, err
	}
	return w, w.checkTotal()
}

type arrival struct {
	time  time.Duration
	video int32
}

// arrivals returns the starts of sessions in order. Those of one video follow
// each other by heavy-tailed gaps, and wrap round at the end of the span so
// that the load has no trend.
func (a Audience) arrivals(ctx context.Context, videos int, seed uint64) ([]arrival, error) {
	rng, popularity := sim.Stream(seed, arrivalStream), sim.Zipf(videos, a.Zipf)
	latest := make([]float64, videos)
	for v := range latest {
		latest[v] = rng.Float64()
	}
	arrivals := make([]arrival, a.Sessions)
	for i := range arrivals {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		v := popularity.Draw(rng)
		gap := rng.Float64()
		if rng.Float64() < a.Correlation {
			gap = a.Gap.draw(rng)
		}
		_, latest[v] = math.Modf(latest[v] + gap)
		arrivals[i] = arrival{toMillisecond(latest[v] * a.Span.Seconds()), int32(v)}
	}
	return sortedByTime(ctx, arrivals, func(s *arrival) time.Duration { return s.time })
}

// A run is the segments of a video from one up to, but not including, another.
type run struct{ from, to int }

// watch returns what one viewer sees of a video of n segments.
func (a Audience) watch(n int, rng *rand.Rand) []run {
	segments := func(d Pareto) int { return int(math.Ceil(d.draw(rng) * float64(n))) }
	watched := n
	if rng.Float64() < a.StopShare {
		watched = segments(a.Stop)
	}
	if rng.Float64() >= a.SeekShare || watched == 1 {
		return []run{{0, watched}}
	}
	at, skipped := 1+rng.IntN(watched-1), segments(a.Seek)
	if at+skipped >= n {
		return []run{{0, at}}
	}
	return []run{{0, at}, {at + skipped, min(watched+skipped, n)}}
}

// play adds the requests of one playback, which are like r, and returns when it ends.
func (w *Workload) play(r Request, segments run, p Playback) time.Duration {
	r.Playback = int32(len(w.Playbacks))
	w.Playbacks = append(w.Playbacks, p)
	for k := segments.from; k < segments.to; k++ {
		r.Segment, r.Last = w.First[r.Video]+int32(k), k == segments.to-1
		r.Size = w.Size(r.Segment, int(r.Version))
		w.Requests = append(w.Requests, r)
		r.Time += w.Duration(r.Video, r.Segment)
	}
	return r.Time
}

func (c Class) choose(peaks []unit.Rate) uint8 {
	version := c.Version
	for c.Access > 0 && version < len(peaks)-1 && peaks[version] > c.Access {
		version++
	}
	return uint8(version)
}

// PeakRates returns the rate of the busiest segment, by video and then by
// version. A short last segment is given a whole segment's time to arrive.
func (c *Catalogue) PeakRates() []unit.Rate {
	peaks := make([]unit.Rate, len(c.Lengths)*c.Versions)
	for v := range c.Lengths {
		for s := c.First[v]; s < c.First[v+1]; s++ {
			for version := range c.Versions {
				peak := &peaks[v*c.Versions+version]
				*peak = max(*peak, unit.Rate(float64(c.Size(s, version))/c.Segment.Seconds()))
			}
		}
	}
	return peaks
}

func tooMany(what string, limit int, cure string) error {
	return fmt.Errorf("more than %s %s: %s", notation.Count(limit), what, cure)
}
