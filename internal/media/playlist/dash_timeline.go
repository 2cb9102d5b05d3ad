package playlist

import (
	"cmp"
	"math"
	"sort"
	"strings"

	"github.com/vbrtui/vbrtui/trace/unit"
)

// maxTicks leaves room to add two times.
const maxTicks = 1 << 62

// A timeline is when a representation's segments start. It is held as runs, so
// that it can be counted, and refused, before it is expanded.
type timeline struct {
	runs      []run
	count     int64
	open      bool // it has no stated end, and count is only as far as it could go
	nominal   bool // it comes from @duration, which segments need only be near
	perSecond float64
	origin    int64        // the time at which the period starts
	end       unit.Seconds // of the period; negative where unknown
}

// A run is segments of one duration, end to end.
type run struct {
	first          int64 // its place in the timeline
	number         int64
	time, duration int64
	jumps          bool // it does not start where the last one ended
}

// timeline reads the times in info, for as many segments as are listed, or for
// all of the period if listed is negative (ISO/IEC 23009-1, 5.3.9.5 and 5.3.9.6).
func (r *representation) timeline(info lineage, listed int64) (timeline, error) {
	t := timeline{perSecond: 1, end: r.period.duration}
	if scale, _ := number(info.get("timescale"), maxTicks); scale >= 1 {
		t.perSecond = scale
	}
	t.origin, _ = whole(info.get("presentationTimeOffset"))
	first, ok := whole(info.get("startNumber"))
	if !ok {
		first = 1
	}
	if entries := info.children("SegmentTimeline").all("S"); entries != nil {
		if err := t.read(entries, first); err != nil {
			return t, err
		}
		if listed > t.count {
			return t, errorAt(entries[0].line, "the SegmentTimeline has fewer segments than the SegmentList")
		}
	} else if err := t.space(info, first, listed); err != nil {
		return t, err
	}
	if last, ok := whole(info.get("endNumber")); ok && last-first < t.count {
		t.count, t.open = max(last-first+1, 0), false
	}
	if listed >= 0 {
		t.count, t.open = listed, false
	}
	return t, nil
}

// space lays the segments out evenly, by @duration.
func (t *timeline) space(info lineage, first, listed int64) error {
	t.nominal = true
	ticks, ok := number(info.get("duration"), maxTicks)
	switch single := listed >= 0 || !strings.Contains(info.get("media"), "$Number") && !strings.Contains(info.get("media"), "$Time"); {
	case ok && ticks >= 0.001:
	case single:
		ticks = max(float64(t.end), 0) * t.perSecond / float64(max(listed, 1))
		t.runs, t.count = []run{{number: first, time: t.origin, duration: int64(min(ticks, maxTicks/float64(max(listed, 1))))}}, 1
		return nil
	default:
		return errorAt(info[0].line, "the SegmentTemplate needs a @duration above 0, or a SegmentTimeline")
	}
	if ticks != math.Trunc(ticks) { // the schema forbids it, and players allow it
		ticks, t.perSecond, t.origin = math.Round(ticks*1000), t.perSecond*1000, 0
	}
	r := run{number: first, time: t.origin, duration: int64(ticks)}
	t.runs, t.count = []run{r}, t.toTheEnd(r)
	return nil
}

func (t *timeline) read(entries []*node, number int64) error {
	var time int64
	for i, n := range entries {
		r := run{first: t.count, number: number, time: time}
		if stated, ok := whole(n.get("t")); ok {
			r.time, r.jumps = stated, i > 0 && stated != time
		}
		if stated, ok := whole(n.get("n")); ok {
			r.number = stated
		}
		if r.duration, _ = whole(n.get("d")); r.duration == 0 {
			return errorAt(n.line, "an S element needs a @d above 0")
		}
		repeats, ok := whole(cmp.Or(n.get("r"), "0"))
		count := repeats + 1
		switch next := entries[min(i+1, len(entries)-1)]; {
		case ok:
		case !strings.HasPrefix(n.get("r"), "-"):
			return errorAt(n.line, "@r must be a whole number of repeats, or -1")
		case next == n:
			count = t.toTheEnd(r)
		default:
			until, ok := whole(next.get("t"))
			if !ok {
				return errorAt(next.line, "an S element needs a @t after one whose @r is -1")
			}
			count = max(until-r.time+r.duration-1, 0) / r.duration
		}
		if count > (maxTicks-max(r.time, t.count))/r.duration {
			return errTooMany
		}
		t.runs, t.count = append(t.runs, r), t.count+count
		time, number = r.time+count*r.duration, r.number+count
	}
	return nil
}

// toTheEnd returns how many segments of a run start before the period ends.
func (t *timeline) toTheEnd(r run) int64 {
	most := (maxTicks - max(r.time, r.first)) / r.duration
	if t.open = t.end < 0; t.open {
		return most
	}
	const rounding = 1e-6 // of a segment
	left := float64(t.end)*t.perSecond - float64(r.time-t.origin)
	return min(most, int64(max(min(math.Ceil(left/float64(r.duration)-rounding), maxTicks), 0)))
}

// at returns the number and times of segment i, and its start on the media's clock.
func (t *timeline) at(i int64) (Segment, int64) {
	r := t.runs[sort.Search(len(t.runs), func(k int) bool { return t.runs[k].first > i })-1]
	time := r.time + (i-r.first)*r.duration
	s := Segment{
		Number: r.number + i - r.first, Nominal: t.nominal, Discontinuity: r.jumps && i == r.first,
		Start: t.seconds(time - t.origin), Duration: t.seconds(r.duration),
	}
	if t.nominal && s.Start < t.end {
		s.Duration = min(s.Duration, t.end-s.Start)
	}
	return s, time
}

func (t *timeline) seconds(ticks int64) unit.Seconds {
	return unit.Seconds(float64(ticks) / t.perSecond)
}

// before returns how many segments have ended by a time.
func (t *timeline) before(when unit.Seconds) int64 {
	return bisect(-1, t.count, func(i int64) bool {
		s, _ := t.at(i)
		return s.Start+s.Duration <= when
	}) + 1
}

// bisect returns the last place that holds on the way from one that does to one that does not.
func bisect(yes, no int64, holds func(int64) bool) int64 {
	for middle := yes + (no-yes)/2; middle != yes; middle = yes + (no-yes)/2 {
		if holds(middle) {
			yes = middle
		} else {
			no = middle
		}
	}
	return yes
}
