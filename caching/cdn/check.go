package cdn

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/vbrtui/vbrtui/caching/internal/sim"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// Limits that keep a simulation within a few hundred megabytes, and a sweep
// within about an hour.
const (
	maxPoints    = 10_000
	maxPieces    = 200_000
	maxReplicas  = 2_000_000 // pieces times edges
	maxTransfers = 5_000_000 // users times the pieces of one video
	maxSteps     = 1e12      // a step is a look at one edge: a nanosecond or two
)

// check refuses what the bounds on single keys cannot.
func (s *settings) check() error {
	for _, check := range []func() error{s.checkSweep, s.checkVideos, s.checkFailures, s.checkMemory, s.checkStorage, s.checkWork} {
		if err := check(); err != nil {
			return err
		}
	}
	return nil
}

func (s *settings) checkSweep() error {
	if s.WarmUp >= s.Duration {
		return sim.Refuse("warm_up", "leaves nothing of the duration, %s, to measure", spellTime(s.Duration))
	}
	if err := cmp.Or(distinct("mechanisms", s.Mechanisms), distinct("users.count", s.Users.Count), distinct("edges.rate", s.Edges.Rate)); err != nil {
		return err
	}
	if n := len(s.Mechanisms) * len(s.Users.Count) * len(s.Edges.Rate); n > maxPoints {
		return sim.Refuse("users.count", "with the edge rates and mechanisms this makes %s, and the limit is %s", notation.Plural(n, "row"), notation.Count(maxPoints))
	}
	return nil
}

func distinct[T comparable](key string, list []T) error {
	if len(list) == 0 {
		return sim.Refuse(key, "needs at least one value")
	}
	first := map[T]int{}
	for i, v := range list {
		if first[v] > 0 {
			return sim.Refuse(key, "values %d and %d are the same", first[v], i+1)
		}
		first[v] = i + 1
	}
	return nil
}

func (s *settings) checkVideos() error {
	if len(s.Videos) == 0 {
		return sim.Refuse("videos", "needs at least one video")
	}
	mostLayers := 0
	for i, v := range s.Videos {
		key := fmt.Sprintf("videos[%d].", i+1)
		if len(v.Rates) == 0 || slices.ContainsFunc(v.Rates, func(layer []unit.Rate) bool { return len(layer) == 0 }) {
			return sim.Refuse(key+"rates", "needs at least one layer, and a rate in each")
		}
		if len(v.PSNR) > 0 && len(v.PSNR) != len(v.Rates) {
			return sim.Refuse(key+"psnr_db", "has %s for %s", notation.Plural(len(v.PSNR), "value"), notation.Plural(len(v.Rates), "layer"))
		}
		mostLayers = max(mostLayers, len(v.Rates))
	}
	switch shares := s.Users.LayerShares; {
	case len(shares) > mostLayers:
		return sim.Refuse("users.layer_shares", "has %d values, but no video has more than %s", len(shares), notation.Plural(mostLayers, "layer"))
	case len(shares) > 0 && slices.Max(shares) == 0:
		return sim.Refuse("users.layer_shares", "needs a share above zero")
	}
	return nil
}

func (s *settings) checkFailures() error {
	for i, f := range s.Failures {
		switch key := fmt.Sprintf("failures[%d]", i+1); {
		case f.Edge == 0 || f.At == nil:
			return sim.Refuse(key, `needs an edge and a time, as in edge = 1 and at = "30min"`)
		case f.Edge > s.Edges.Count:
			return sim.Refuse(key+".edge", "there is no edge %d: they are numbered from 1 to %d", f.Edge, s.Edges.Count)
		case *f.At >= s.Duration:
			return sim.Refuse(key+".at", "must be before the end, at %s", spellTime(s.Duration))
		case f.Until != nil && *f.Until <= *f.At:
			return sim.Refuse(key+".until", "must be after the failure, at %s", spellTime(*f.At))
		}
	}
	return nil
}

// extent returns the number of pieces in all, the most of one video, and the
// shortest video's length.
func (s *settings) extent() (pieces, widest int, shortest time.Duration) {
	shortest = s.Videos[0].Length
	for _, v := range s.Videos {
		n := len(slices.Concat(v.Rates...))
		pieces, widest, shortest = pieces+n*v.Count, max(widest, n), min(shortest, v.Length)
	}
	return pieces, widest, shortest
}

func (s *settings) checkMemory() error {
	pieces, widest, _ := s.extent()
	switch {
	case pieces > maxPieces:
		return sim.Refuse("videos", "have %s in all, and the limit is %s", notation.Plural(pieces, "piece"), notation.Count(maxPieces))
	case s.Edges.Count > maxReplicas/pieces:
		return sim.Refuse("edges.count", "must be at most %s with %s of video", notation.Count(maxReplicas/pieces), notation.Plural(pieces, "piece"))
	case slices.Max(s.Users.Count) > maxTransfers/widest:
		return sim.Refuse("users.count", "must be at most %s with a video of %s", notation.Count(maxTransfers/widest), notation.Plural(widest, "piece"))
	}
	return nil
}

func (s *settings) checkStorage() error {
	var bases unit.Level // a sum of Bits could overflow
	for _, v := range s.Videos {
		for _, rate := range v.Rates[0] {
			bases += unit.Level(v.Count) * unit.Level(sizeOf(whole(rate), v.Length))
		}
	}
	if bases <= unit.Level(s.Edges.Storage) {
		return nil
	}
	what := "the base layer"
	if len(s.Videos) > 1 || s.Videos[0].Count > 1 {
		what = "the base layers of all videos"
	}
	return sim.Refuse("edges.storage", "%s cannot hold %s (%s), as every edge must", notation.Size(s.Edges.Storage), what, notation.Size(bases))
}

// checkWork bounds the steps of each kind of event from above, and blames the
// kind that has most.
func (s *settings) checkWork() error {
	const eventSteps = 20
	pieces, widest, shortest := s.extent()
	times := func(interval time.Duration) float64 { return 1 + float64(s.Duration)/float64(interval) }
	edges, rows := float64(s.Edges.Count), float64(len(s.Mechanisms)*len(s.Edges.Rate))
	var viewings, retries, checks, failures float64
	for _, n := range s.Users.Count {
		users := float64(n)
		ending := users * min(1, float64(s.Adding.Handover)/float64(shortest+s.Users.Pause))
		match := float64(widest) * (eventSteps + edges + ending)
		viewings += rows * users * times(shortest+s.Users.Pause) * match
		retries += rows * users * times(s.Users.Retry) * eventSteps
		checks += rows * times(s.Deleting.Interval) * (eventSteps + edges*float64(pieces))
		failures += rows * float64(len(s.Failures)) * (users*match + float64(pieces))
	}
	if viewings+retries+checks+failures <= maxSteps {
		return nil
	}
	const tooLong = "the sweep could take hours: "
	switch max(viewings, retries, checks, failures) {
	case retries:
		return sim.Refuse("users.retry", tooLong+"lengthen users.retry, or cut the duration or users.count")
	case checks:
		return sim.Refuse("deleting.interval", tooLong+"lengthen deleting.interval, or cut the duration or edges.count")
	case failures:
		return sim.Refuse("failures", tooLong+"have fewer failures, users or edges")
	default:
		return sim.Refuse("duration", tooLong+"cut the duration, users.count or edges.count, or lengthen the videos")
	}
}
