package audit

import (
	"iter"
	"math"
	"time"

	"github.com/vbrtui/vbrtui/internal/media/playlist"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A track is one list of segments, and what has been learnt of it.
type track struct {
	*playlist.Rendition
	*playlist.List
	format   playlist.Format
	seen     []sighting
	findings []Finding

	frame   unit.Seconds // the mean length of one; 0 if unknown
	rates   []SegmentRate
	figures map[int]figures // by period
}

// figures are what some segments measure.
type figures struct {
	peak, average unit.Rate // NaN where nothing could be measured
	at            Place     // of the peak
	partial       bool      // some segments are left out, so the peak is only a floor
	floor         unit.Rate // HLS: of the average, had those been empty; DASH: of the peak
	why           string    // the peak is NaN, where no other finding says so
}

var unmeasured = figures{peak: none, average: none, partial: true}

func (t *track) add(f Finding) {
	f.Rendition, f.Severity, f.Format = t.Name, f.Rule.severity(), t.format
	t.findings = append(t.findings, f)
}

// time returns a segment's start as it is shown. A live list starts at 0.
func (t *track) time(start unit.Seconds) unit.Seconds {
	if t.Live {
		start -= t.Segments[0].Start
	}
	const perSecond = 1e6 // which hides the rounding in a long sum
	return unit.Seconds(math.Round(float64(start)*perSecond) / perSecond)
}

func (t *track) place(i int) Place {
	s := &t.Segments[i]
	return Place{File: s.Location.Base(), Segment: s.Number, Time: t.time(s.Start)}
}

// measure works out the figures, and lets the samples go.
func (t *track) measure(minBuffer unit.Seconds) {
	t.rates, t.figures = make([]SegmentRate, len(t.Segments)), map[int]figures{}
	for i := range t.Segments {
		s := &t.Segments[i]
		t.rates[i] = SegmentRate{t.time(s.Start), t.duration(i), none}
		if lasts := t.rates[i].Duration; t.seen[i].whole && lasts > 0 {
			t.rates[i].Rate = unit.Rate(float64(t.bits(i)) / float64(lasts))
		}
	}
	for from, to := 0, 0; from < len(t.Segments); from = to {
		period := t.Segments[from].Period
		for to < len(t.Segments) && t.Segments[to].Period == period {
			to++
		}
		if t.format == playlist.HLS {
			t.figures[period] = t.measureHLS()
		} else {
			t.figures[period] = t.measureDASH(from, to, minBuffer)
		}
	}
	for i := range t.seen {
		t.seen[i].Samples = nil
	}
}

func (t *track) figuresOf(period int) figures {
	if f, ok := t.figures[period]; ok {
		return f
	}
	return unmeasured
}

func (t *track) bits(i int) int64 { return t.seen[i].size * int64(unit.Byte) }

// duration returns how long segment i is declared to last. Where that is only
// nominal, the media says.
func (t *track) duration(i int) unit.Seconds {
	if seen := &t.seen[i]; t.Segments[i].Nominal && seen.read && seen.Ended && seen.End.Decode > seen.Start.Decode {
		return seconds(seen.End.Decode - seen.Start.Decode)
	}
	return t.Segments[i].Duration
}

func seconds(d time.Duration) unit.Seconds { return unit.Seconds(d.Seconds()) }

// stretches yields the bounds of each longest run, among the segments from from
// up to to, that are all there.
func (t *track) stretches(from, to int) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for start, i := from, from; i <= to; i++ {
			if i < to && t.seen[i].whole {
				continue
			}
			if i > start && !yield(start, i) {
				return
			}
			start = i + 1
		}
	}
}

// means returns the average rate of those segments from from up to to that are
// there, and what it would be if the others were empty. Gaps are in neither.
func (t *track) means(from, to int) (average, floor unit.Rate, partial bool) {
	var bits float64
	var present, all time.Duration // whole nanoseconds add up exactly
	for i := from; i < to; i++ {
		if t.Segments[i].Gap {
			continue
		}
		lasts := nanoseconds(t.duration(i))
		if all += lasts; t.seen[i].whole {
			bits, present = bits+float64(t.bits(i)), present+lasts
		} else {
			partial = true
		}
	}
	if present <= 0 || all <= 0 {
		return none, 0, partial
	}
	return unit.Rate(bits / present.Seconds()), unit.Rate(bits / all.Seconds()), partial
}

func nanoseconds(s unit.Seconds) time.Duration { return time.Duration(math.Round(float64(s) * 1e9)) }
