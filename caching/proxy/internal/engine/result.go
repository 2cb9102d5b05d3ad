package engine

import (
	"cmp"
	"math"
	"slices"

	"github.com/vbrtui/vbrtui/caching/workload"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A Result is what one simulation measured. A figure that does not apply is NaN.
type Result struct {
	Requests int

	// Shares of requests. A hit is served in full without the origin.
	HitRatio, ExactHitRatio, TranscodeHitRatio float64
	BlockedRatio                               float64

	ByteHitRatio float64    // of Asked, what came of cached data
	Asked, Sent  unit.Level // to viewers
	Origin       unit.Level // all that the origin sent
	Prefetched   unit.Level // of Origin, what no viewer was waiting for
	PeakHeld     unit.Level

	MeanDelay, P95Delay unit.Seconds // to the first byte of a request that is served
	Transcoding         unit.Seconds // in all

	// The mean wait that prevents every stall, at a session's start and after a seek.
	StartupDelay, SeekDelay unit.Seconds
	DelayedStarts           float64 // share of sessions that wait beyond the target, or are blocked

	PeakOriginRate, MeanOriginRate, PeakDiskRate unit.Rate

	QualityHitRatio float64 // layers served from the cache over layers asked for
	MeanLayers      float64 // in a segment
	QualityChanges  float64 // in a playback
	Spectrum        float64 // of a playback

	ExactByteHitRatio float64 // of Asked, what was cached in the very version asked for
}

// only returns a figure if it applies.
func only[T ~float64](applies bool, figure T) T {
	if !applies {
		return T(math.NaN())
	}
	return figure
}

func (m *meter) result() Result {
	p, w, requests := m.proxy, m.workload, float64(m.requests)
	transcodes := m.versionsSent && p.Versions > 1
	limited := p.Timed && (p.OriginRate > 0 || slices.ContainsFunc(w.Playbacks, func(b workload.Playback) bool { return b.Access > 0 }))
	span := (w.Requests[len(w.Requests)-1].Time + w.Segment).Seconds()
	r := Result{
		Requests:          m.requests,
		HitRatio:          float64(m.hits) / requests,
		ExactHitRatio:     only(m.versionsSent, float64(m.hits-m.transcodedHits)/requests),
		TranscodeHitRatio: only(transcodes, float64(m.transcodedHits)/requests),
		BlockedRatio:      only(limited, float64(m.blocked)/requests),
		ByteHitRatio:      float64(m.cached / m.asked),
		ExactByteHitRatio: only(m.versionsSent, float64(m.cachedExactly/m.asked)),
		Asked:             m.asked,
		Sent:              m.sent,
		Origin:            p.origin.total,
		Prefetched:        only(p.Layered, p.prefetched),
		PeakHeld:          unit.Level(p.peakUsed),
		PeakOriginRate:    only(p.Timed, unit.Rate(float64(p.origin.peak)/w.Segment.Seconds())),
		MeanOriginRate:    only(w.Clocked && span > 0, unit.Rate(float64(p.origin.total)/span)),
		PeakDiskRate:      only(p.Timed, unit.Rate(float64(p.disk.peak)/w.Segment.Seconds())),
		QualityHitRatio:   only(p.Layered, m.layersCached/m.layersAsked),
		MeanLayers:        only(p.Layered, m.layersSent/requests),
	}
	m.delays(&r)
	r.Transcoding = only(transcodes, r.Transcoding)
	m.playbacks(&r)
	return r
}

func (m *meter) delays(r *Result) {
	type bin struct {
		delay float64
		count int
	}
	var bins []bin
	total, served := 0.0, m.requests-m.blocked
	for fetches, counts := range m.routes {
		for from := range counts {
			for to, count := range counts[from] {
				if count > 0 {
					transcoding := m.proxy.Graph[from][to]
					b := bin{float64(fetches)*m.proxy.OriginDelay.Seconds() + transcoding, count}
					bins, total = append(bins, b), total+b.delay*float64(count)
					r.Transcoding += unit.Seconds(transcoding * float64(count))
				}
			}
		}
	}
	r.MeanDelay, r.P95Delay = unit.Seconds(total/float64(served)), unit.Seconds(math.NaN())
	slices.SortFunc(bins, func(a, b bin) int { return cmp.Compare(a.delay, b.delay) })
	below := 0
	for _, b := range bins {
		if below += b.count; below*100 >= served*95 {
			r.P95Delay = unit.Seconds(b.delay)
			break
		}
	}
}

// playbacks averages over viewers. With none, each mean is 0/0, which is NaN.
func (m *meter) playbacks(r *Result) {
	const rounding = 1e-9
	var sessions, delayed, starts, startWaits, seeks, seekWaits, changes, spectra float64
	for i, v := range m.viewers {
		changes, spectra = changes+float64(v.changes), spectra+v.spectrum()
		if m.workload.Playbacks[i].Seek {
			if !v.refused {
				seeks, seekWaits = seeks+1, seekWaits+v.wait
			}
			continue
		}
		sessions++
		if v.refused || v.wait > m.proxy.StartupTarget.Seconds()+rounding {
			delayed++
		}
		if !v.refused {
			starts, startWaits = starts+1, startWaits+v.wait
		}
	}
	r.StartupDelay, r.SeekDelay, r.DelayedStarts = unit.Seconds(startWaits/starts), unit.Seconds(seekWaits/seeks), delayed/sessions
	r.QualityChanges = only(m.proxy.Layered, changes/float64(len(m.viewers)))
	r.Spectrum = only(m.proxy.Layered, spectra/float64(len(m.viewers)))
}
