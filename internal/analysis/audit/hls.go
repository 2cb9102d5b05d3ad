package audit

import (
	"math"
	"time"

	"github.com/vbrtui/vbrtui/internal/bandwidth"
	"github.com/vbrtui/vbrtui/internal/media/playlist"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// The margins of Apple's HLS authoring specification.
const (
	tolerance   = 0.1  // 1.26 and 1.27, of the measured figure
	liveAverage = 1.1  // 1.28, times the declared
	livePeak    = 1.25 // 1.29
	maxBurst    = 2    // 1.30, times the average
)

// measureHLS follows RFC 8216, section 4.1. No run crosses a segment that is absent.
func (t *track) measureHLS() figures {
	target := t.checkTarget()
	var f figures
	f.average, f.floor, f.partial = t.means(0, len(t.Segments))
	if f.peak = f.average; !known(f.average) && !f.partial {
		f.why = "its segments are all gaps, or last no time"
	}
	found := false
	for from, to := range t.stretches(0, len(t.Segments)) {
		sent, edges := make([]int64, 1, to-from+1), make([]unit.Seconds, 1, to-from+1)
		var elapsed time.Duration
		for i := from; i < to; i++ {
			elapsed = max(elapsed, elapsed+nanoseconds(t.Segments[i].Duration))
			sent, edges = append(sent, sent[i-from]+t.bits(i)), append(edges, seconds(elapsed))
		}
		if run, ok := bandwidth.HLSPeak(sent, edges, target); ok && (!found || run.Rate > f.peak) {
			// The run's own sum is free of the rounding in edges.
			f.peak, _, _ = t.means(from+run.From, from+run.To)
			f.at, found = t.place(from+run.From), true
		}
	}
	return f
}

// checkTarget finds the segments that are too long, and returns the target
// duration, or what it should be if there is none.
func (t *track) checkTarget() unit.Seconds {
	longest := 1.0
	for i, s := range t.Segments {
		rounded := math.Round(float64(s.Duration))
		if longest = max(longest, rounded); t.Targeted && rounded > float64(t.Target) {
			t.add(Finding{Rule: TargetDuration, Place: t.place(i), Declared: float64(t.Target), Measured: float64(s.Duration)})
		}
	}
	if !t.Targeted {
		t.add(Finding{Rule: TargetDuration, Measured: longest})
		return unit.Seconds(longest)
	}
	return t.Target
}

// combine returns a variant's figures: those of the largest combination of
// renditions that can be played (RFC 8216, 4.3.4.2).
func (a *auditor) combine(row *Rendition, r *playlist.Rendition) figures {
	own := a.trackOf[r]
	sum := own.figuresOf(0)
	included := map[*track]bool{own: true}
	for _, g := range r.Groups {
		if !g.Defined {
			row.add(Finding{Rule: NoGroup, Other: g.Name})
			sum.partial = true
		}
		var most figures
		for _, member := range g.Members {
			t := a.trackOf[member]
			f := t.figuresOf(0)
			if sum.partial = sum.partial || f.partial; known(f.peak) && t != own {
				most.peak, most.average, most.floor = max(most.peak, f.peak), max(most.average, f.average), max(most.floor, f.floor)
			}
			if !included[t] {
				included[t], row.Findings = true, append(row.Findings, t.findings...)
			}
		}
		// Another angle, or another language for a variant of sound alone, is
		// played in place of the variant's own playlist.
		if g.Kind == playlist.Video && own.hasVideo() || g.Kind == playlist.Audio && !own.hasVideo() {
			f := own.figuresOf(0)
			most.peak, most.average, most.floor = max(most.peak-f.peak, 0), max(most.average-f.average, 0), max(most.floor-f.floor, 0)
		}
		sum.peak, sum.average, sum.floor = sum.peak+most.peak, sum.average+most.average, sum.floor+most.floor
		row.Added += most.peak
	}
	return sum
}

func (a *auditor) judgeVariant(row *Rendition, r *playlist.Rendition) {
	f := a.combine(row, r)
	row.Measured, row.MeasuredAverage, row.Peak, row.Partial = f.peak, f.average, f.at, f.partial
	if f.why != "" {
		row.add(Finding{Rule: Unmeasured, Cause: f.why})
	}
	if !row.Live && !f.partial && f.peak > maxBurst*f.average {
		row.add(Finding{Rule: Burst, Place: f.at, Declared: float64(f.average), Measured: float64(f.peak)})
	}
	for _, claim := range r.Claims {
		row.Declared, row.DeclaredAverage = declared(claim.Bandwidth), declared(claim.Average)
		row.truths = append(row.truths, truth{claim, f})
		if claim.Bandwidth == 0 || row.isOff(claim.Bandwidth, f.peak, livePeak) {
			row.add(Finding{Rule: Bandwidth, Place: f.at, Declared: float64(claim.Bandwidth), Measured: figure(f.peak)})
		}
		if claim.Average == 0 {
			row.add(Finding{Rule: NoAverage, Measured: figure(f.average)})
		} else if row.isOff(claim.Average, f.floor, liveAverage) && known(f.average) {
			row.add(Finding{Rule: AverageBandwidth, Declared: float64(claim.Average), Measured: float64(f.floor)})
		}
	}
}

// isOff reports whether a declared figure is too far from the measured one.
func (r *Rendition) isOff(declared, measured unit.Rate, liveLimit unit.Rate) bool {
	const rounding = 1e-6 // a figure that is exactly at a limit is within it
	if r.Live {
		return measured > liveLimit*declared+rounding
	}
	margin := tolerance*measured + rounding
	return declared < measured-margin || declared > measured+margin && !r.Partial
}

func (r *Rendition) add(f Finding) {
	f.Rendition, f.Severity, f.Format, f.Live, f.Partial = r.Name, f.Rule.severity(), r.Format, r.Live, r.Partial
	r.Findings = append(r.Findings, f)
}

func declared(r unit.Rate) unit.Rate {
	if r == 0 {
		return none
	}
	return r
}

// figure returns r for a finding, which has 0 for none so that it can be compared.
func figure(r unit.Rate) float64 {
	if !known(r) {
		return 0
	}
	return float64(r)
}
