package cdn

import (
	"math"
	"time"

	"github.com/vbrtui/vbrtui/trace/unit"
)

// A Result is what one simulation measured after its warm-up. A mean of nothing
// is NaN.
type Result struct {
	Requests int // viewings asked for, whether or not they began
	Waiting  int // viewers without a picture at the end

	// A wait runs from the request to the first picture, and takes in any stall
	// after an edge has failed. Those still waiting count with their wait so far.
	MeanWait, MaxWait unit.Seconds
	Refused           float64 // the share of requests that were turned away at least once

	// These are averaged over the time of each viewing, and then over viewings.
	// One that the end cuts short weighs as much as it has played.
	Satisfaction float64 // rate received over rate asked for
	PSNR         float64 // in dB; NaN unless every video has its values
	Layers       float64

	// These are averaged over all the time for which viewers wanted a picture, so
	// they take in those who had none.
	OverallSatisfaction float64 // rate received over rate asked for
	NoPicture           float64 // the share of that time spent waiting

	EdgeLoad      float64    // the share of all edges' bandwidth that carried video
	OriginTraffic unit.Level // the size of the copies
	Copies        int
	Deletions     int
	Downgrades    int // layers taken back
	Failovers     int // viewings that were using an edge when it failed
	Interruptions int // those of them that were playing, and lost the base layer
}

type tally struct {
	requests, refused int
	wait              float64 // seconds
	maxWait           time.Duration

	viewings                   float64 // played time, in lengths of the video
	satisfaction, psnr, layers float64 // each weighted by the above
	sent, copied               float64 // bits

	watching, pictureless float64 // seconds, after the warm-up
	satisfied             float64 // watching, weighted by satisfaction

	copies, deletions, downgrades, failovers, interruptions int
}

// tallyWait counts a wait that ends now.
func (m *simulation) tallyWait(v *viewer) {
	t := &m.tally
	if !v.counted {
		v.counted = true
		t.requests++
		if v.wasRefused {
			t.refused++
		}
	}
	t.wait += (m.now - v.since).Seconds()
	t.pictureless += (m.now - max(v.since, m.WarmUp)).Seconds()
	v.waited += m.now - v.since
	t.maxWait = max(t.maxWait, v.waited)
	v.since = m.now
}

// tallyPlay counts what a viewer has played since its layers last changed.
func (m *simulation) tallyPlay(v *viewer) {
	if v.state != playing {
		return
	}
	t, got, played := &m.tally, v.video.layers[v.layers], m.now-v.since
	weight := float64(played) / float64(v.video.length)
	t.viewings += weight
	satisfaction := float64(got.rate) / float64(v.video.layers[v.wanted].rate)
	t.satisfaction += weight * satisfaction
	t.watching += played.Seconds()
	t.satisfied += played.Seconds() * satisfaction
	t.psnr += weight * got.psnr
	t.layers += weight * float64(v.layers)
	t.sent += played.Seconds() * float64(got.rate)
	v.since = m.now
}

// forgetWarmUp starts the tally afresh. A wait that spans this moment will count
// in full.
func (m *simulation) forgetWarmUp() {
	for i := range m.viewers {
		v := &m.viewers[i]
		m.tallyPlay(v)
		v.counted, v.waited = v.state == playing, 0
	}
	m.tally = tally{}
}

// result closes the tally. The simulation cannot go on afterwards.
func (m *simulation) result() Result {
	waiting := 0
	for i := range m.viewers {
		switch v := &m.viewers[i]; v.state {
		case playing:
			m.tallyPlay(v)
		case refused, admitted:
			m.tallyWait(v)
			waiting++
		case resting:
		}
	}
	t := m.tally
	r := Result{
		Requests:      t.requests,
		Waiting:       waiting,
		MeanWait:      unit.Seconds(t.wait / float64(t.requests)),
		MaxWait:       unit.Seconds(t.maxWait.Seconds()),
		Refused:       float64(t.refused) / float64(t.requests),
		Satisfaction:  t.satisfaction / t.viewings,
		PSNR:          t.psnr / t.viewings,
		Layers:        t.layers / t.viewings,
		EdgeLoad:      t.sent / (float64(m.edgeRate) * float64(len(m.edges)) * (m.now - m.WarmUp).Seconds()),
		OriginTraffic: unit.Level(t.copied),
		Copies:        t.copies,
		Deletions:     t.deletions,
		Downgrades:    t.downgrades,
		Failovers:     t.failovers,
		Interruptions: t.interruptions,

		OverallSatisfaction: t.satisfied / (t.watching + t.pictureless),
		NoPicture:           t.pictureless / (t.watching + t.pictureless),
	}
	if t.requests == 0 {
		r.MaxWait = unit.Seconds(math.NaN())
	}
	if m.lacksPSNR() {
		r.PSNR = math.NaN()
	}
	return r
}
