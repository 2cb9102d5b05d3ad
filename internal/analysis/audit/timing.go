package audit

import (
	"cmp"
	"slices"
	"time"

	"github.com/vbrtui/vbrtui/internal/media/playlist"
	"github.com/vbrtui/vbrtui/internal/media/segment"
	"github.com/vbrtui/vbrtui/trace/unit"
)

const (
	// usualFrame stands in where no video could be read.
	usualFrame unit.Seconds = 0.04
	// clockRounding allows for times that are written to the millisecond.
	clockRounding unit.Seconds = 0.0011
)

// checkTiming finds where segments start, or end, at the wrong frame.
func checkTiming(tracks []*track) {
	var videoFrame unit.Seconds
	for _, t := range tracks {
		if t.frame = t.meanFrame(); t.hasVideo() && !t.Trick {
			videoFrame = max(videoFrame, t.frame)
		}
	}
	for _, t := range tracks {
		if t.isText() {
			continue
		}
		for i := range t.seen {
			if seen := &t.seen[i]; seen.read && seen.Video && !seen.Key {
				t.add(Finding{Rule: KeyFrame, Place: t.place(i)})
			}
		}
		allowed := cmp.Or(t.frame, usualFrame)
		if !t.hasVideo() {
			allowed = max(allowed, cmp.Or(videoFrame, usualFrame))
		}
		t.checkDrift(allowed + clockRounding)
	}
	checkBoundaries(tracks)
}

// meanFrame returns the length of a frame in the segments that show one, or 0.
func (t *track) meanFrame() unit.Seconds {
	var sum unit.Seconds
	n := 0
	for i := range t.seen {
		if frame := t.seen[i].Frame; frame > 0 {
			sum, n = sum+seconds(frame), n+1
		}
	}
	return sum / unit.Seconds(max(n, 1))
}

// hasVideo goes by the media, and by the manifest where none could be read.
func (t *track) hasVideo() bool {
	if i := slices.IndexFunc(t.seen, func(s sighting) bool { return s.read }); i >= 0 {
		return t.seen[i].Video
	}
	return t.Kind == playlist.Video || t.Kind == playlist.Unknown
}

// A clock picks one of the media's two.
type clock func(segment.Clock) time.Duration

func decodeClock(c segment.Clock) time.Duration { return c.Decode }
func shownClock(c segment.Clock) time.Duration  { return c.Shown }

// continues reports whether segment i follows on from the one before, and both were read.
func (t *track) continues(i int) bool {
	return i < len(t.seen) && t.seen[i-1].read && t.seen[i].read && !t.Segments[i].Discontinuity
}

// lasts returns how long the media of segment i lasts, give or take doubt.
func (t *track) lasts(i int, on clock) (length, doubt unit.Seconds, ok bool) {
	seen := &t.seen[i]
	if t.continues(i + 1) {
		step := on(t.seen[i+1].Start) - on(seen.Start)
		if seen.Wraps && step < -segment.ClockWrap/2 {
			step += segment.ClockWrap
		}
		// Segments that state no time all seem to start at 0.
		if step != 0 || !seen.Ended {
			return seconds(step), 0, true
		}
	}
	return seconds(on(seen.End) - on(seen.Start)), seconds(seen.Doubt), seen.read && seen.Ended
}

// A drift is a run of segments, and how long it lasts by the manifest and by the media.
type drift struct {
	from, to        int
	declared, media unit.Seconds
	excess          unit.Seconds // the difference, less what is in doubt
}

// checkDrift reports the worst run of each continuous stretch. Packagers count
// by decode times or by display times, and either will do.
func (t *track) checkDrift(allowed unit.Seconds) {
	for from, to := 0, 1; from < len(t.seen); from, to = to, to+1 {
		for t.continues(to) {
			to++
		}
		d := t.worstDrift(from, to, shownClock)
		if other := t.worstDrift(from, to, decodeClock); other.excess < d.excess {
			d = other
		}
		if d.excess > allowed {
			t.add(Finding{Rule: Drift, Place: t.place(d.from), Count: d.to - d.from, Declared: float64(d.declared), Measured: float64(d.media)})
		}
	}
}

func (t *track) worstDrift(from, to int, on clock) (worst drift) {
	// An edge is a boundary, with the sums up to it.
	type edge struct {
		at              int
		declared, media unit.Seconds
	}
	ahead := func(e edge) unit.Seconds { return e.declared - e.media }
	now := edge{at: from}
	least, most := now, now
	for i := from; i < to; i++ {
		s := &t.Segments[i]
		media, doubt, ok := t.lasts(i, on)
		// The period cuts the last nominal segment short, or pads it.
		if !ok || s.Nominal && (i+1 == len(t.Segments) || t.Segments[i+1].Period != s.Period) {
			break
		}
		now = edge{i + 1, now.declared + s.Duration, now.media + media}
		if s.Nominal { // it may start half its length from where @duration says
			doubt += s.Duration / 2
		}
		for _, e := range []edge{least, most} {
			d := drift{from: e.at, to: now.at, declared: now.declared - e.declared, media: now.media - e.media}
			if d.excess = abs(d.declared-d.media) - doubt; d.excess > worst.excess+clockRounding {
				worst = d
			}
		}
		// Of boundaries that are as good, the latest gives the shortest run.
		const noise = 1e-6
		if !s.Nominal && ahead(now) <= ahead(least)+noise {
			least = now
		}
		if !s.Nominal && ahead(now) >= ahead(most)-noise {
			most = now
		}
	}
	return worst
}

func abs(s unit.Seconds) unit.Seconds { return max(s, -s) }
