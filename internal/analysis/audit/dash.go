package audit

import (
	"slices"
	"time"

	"github.com/vbrtui/vbrtui/internal/bandwidth"
	"github.com/vbrtui/vbrtui/internal/media/playlist"
	"github.com/vbrtui/vbrtui/internal/media/segment"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// measureDASH measures one period, the segments from from up to to.
func (t *track) measureDASH(from, to int, minBuffer unit.Seconds) figures {
	f := unmeasured
	f.average, _, f.partial = t.means(from, to)
	lead := int64(nanoseconds(minBuffer))
	if lead <= 0 {
		f.why = "the MPD has no minBufferTime above 0, without which no rate is enough"
		return f
	}
	exact := false
	for i := from; i < to; i++ {
		if t.seen[i].whole {
			placed := t.seen[i].read || t.isText()
			exact, f.partial = exact || placed, f.partial || !placed
		}
	}
	for from, to := range t.stretches(from, to) {
		sent, due, starts := t.deadlines(from, to)
		need := bandwidth.DASH(sent, due, starts, lead)
		if rate := unit.Rate(float64(need.Bits) * float64(time.Second) / float64(need.Ticks)); rate > f.floor {
			f.floor, f.at = rate, t.place(from+need.Start)
		}
	}
	if exact {
		f.peak = f.floor
	} else if t.Segments[from].Sealed {
		f.why = "its segments are encrypted whole, so their samples cannot be placed"
	}
	return f
}

// isText reports whether t is subtitles or thumbnails, whose segments are often one sample each.
func (t *track) isText() bool { return t.Kind == playlist.Subtitles || t.Kind == playlist.Images }

// deadlines lays the samples of some segments end to end, in bits and nanoseconds.
func (t *track) deadlines(from, to int) (sent, due []int64, starts []bandwidth.Start) {
	count := 0
	for i := from; i < to; i++ {
		count += max(len(t.seen[i].Samples), 2)
	}
	sent, due = make([]int64, 0, count), make([]int64, 0, count)
	var bits int64
	var now time.Duration
	for i := from; i < to; i++ {
		samples, lasts := t.seen[i].Samples, nanoseconds(t.Segments[i].Duration)
		switch seen := &t.seen[i]; {
		case seen.read && i+1 < to && t.seen[i+1].read && t.seen[i+1].Samples[0].Due > samples[0].Due:
			lasts = t.seen[i+1].Samples[0].Due - samples[0].Due
		case seen.read:
			lasts = seen.End.Decode - seen.Start.Decode
		case t.isText():
			samples = []segment.Sample{{End: seen.size}}
		default:
			// Wherever its samples are, they are all due by its end.
			samples = []segment.Sample{{}, {End: seen.size, Due: lasts}}
		}
		starts = append(starts, bandwidth.Start{Sample: len(due), Sent: bits})
		for _, s := range samples {
			sent, due = append(sent, bits+s.End*int64(unit.Byte)), append(due, int64(advance(now, s.Due-samples[0].Due)))
		}
		bits, now = bits+t.bits(i), advance(now, lasts)
	}
	return sent, due, starts
}

// advance adds to a time, which damaged media can neither turn back nor overflow.
func advance(now, by time.Duration) time.Duration {
	const latest = 1 << 61
	return min(now+min(max(by, 0), latest), latest)
}

// judgeRepresentation holds each period to its own claim, and shows the worst.
func judgeRepresentation(row *Rendition, r *playlist.Rendition, t *track) {
	worst := unit.Rate(-1)
	for _, claim := range r.Claims {
		f, listed := t.figures[claim.Period]
		if !listed {
			continue
		}
		row.truths = append(row.truths, truth{claim, f})
		if strain := f.floor / max(claim.Bandwidth, 1); strain > worst {
			worst = strain
			row.Declared, row.Measured, row.MeasuredAverage, row.Peak = declared(claim.Bandwidth), f.peak, f.average, f.at
		}
		if f.why != "" {
			row.add(Finding{Rule: Unmeasured, Cause: f.why})
		}
		if claim.Bandwidth == 0 || claim.Bandwidth < f.floor {
			row.add(Finding{Rule: Bandwidth, Place: f.at, Declared: float64(claim.Bandwidth), Measured: float64(f.floor)})
			if t.isText() { // no player waits for these
				row.Findings[len(row.Findings)-1].Severity = Warn
			}
		}
	}
	if row.Partial = slices.ContainsFunc(row.truths, func(t truth) bool { return t.partial }); worst < 0 {
		row.Declared = declared(r.Bandwidth)
	}
}
