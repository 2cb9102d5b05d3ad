package cdn

import (
	"container/list"
	"math"
	"math/rand/v2"
	"time"

	"github.com/vbrtui/vbrtui/caching/internal/sim"
)

type state uint8

const (
	resting  state = iota
	refused        // has no base layer, and retries
	admitted       // holds bandwidth, but a copy or a handover is still to come
	playing
)

type viewer struct {
	id        int32
	ticket    uint32
	rng       *rand.Rand
	maxLayers int // what its device can use

	state     state
	video     *video
	wanted    int           // layers
	layers    int           // held
	transfers []transfer    // one for each piece of the layers held, in order
	left      time.Duration // of the video, when playback starts
	ends      time.Duration // while playing

	since      time.Duration // when the wait began, or how far playback has been tallied
	waited     time.Duration // for this viewing, before since
	counted    bool          // this viewing is in the tally of requests
	wasRefused bool          // during this viewing

	admission uint64        // its turn among all admissions
	rank      int           // in the simulation's richest, or -1
	entry     *list.Element // in the simulation's playing
}

func newViewers(n int, layerShares []float64, seed uint64) []viewer {
	viewers := make([]viewer, n)
	devices := sim.Weighted(layerShares)
	for i := range viewers {
		v := &viewers[i]
		*v = viewer{id: int32(i), rng: sim.Stream(seed, viewerStreams+uint64(i)), maxLayers: math.MaxInt, rank: -1}
		if len(layerShares) > 0 {
			v.maxLayers = 1 + devices.Draw(v.rng)
		}
	}
	return viewers
}

// rest lets a viewer pause, and choose what to ask for next.
func (m *simulation) rest(v *viewer) {
	v.state = resting
	v.video = &m.videos[m.popularity.Draw(v.rng)]
	m.expect(v, viewerAsks, m.now+time.Duration(v.rng.ExpFloat64()*float64(m.Users.Pause)))
}

func (m *simulation) ask(v *viewer) {
	v.wanted, v.left = min(v.maxLayers, len(v.video.layers)-1), v.video.length
	v.since, v.waited, v.counted, v.wasRefused = m.now, 0, false, false
	m.enter(v)
}

// enter is one attempt to get in.
func (m *simulation) enter(v *viewer) {
	if !m.match(v) && (!m.reallocate || !m.takeBack() || !m.match(v)) {
		v.state, v.wasRefused = refused, true
		m.retries.push(retry{m.now + m.Users.Retry, v.id})
		return
	}
	m.admissions++
	v.state, v.admission = admitted, m.admissions
	m.rerank(v)
	m.awaitPieces(v)
}

// awaitPieces starts playback once every piece that v holds can be sent.
func (m *simulation) awaitPieces(v *viewer) {
	ready := m.now
	for _, t := range v.transfers {
		ready = max(ready, t.ready)
	}
	if ready > m.now {
		m.expect(v, viewerStarts, ready)
	} else {
		m.start(v)
	}
}

func (m *simulation) start(v *viewer) {
	m.tallyWait(v)
	v.state, v.ends = playing, m.now+v.left
	// Only a viewer who resumes belongs anywhere but at the back.
	others := &m.playing[v.video.id]
	before := others.Back()
	for before != nil && before.Value.(*viewer).ends > v.ends {
		before = before.Prev()
	}
	if before == nil {
		v.entry = others.PushFront(v)
	} else {
		v.entry = others.InsertAfter(v, before)
	}
	m.expect(v, viewerFinishes, v.ends)
}

func (m *simulation) finish(v *viewer) {
	m.cutTo(v, 0)
	m.playing[v.video.id].Remove(v.entry)
	m.rest(v)
}

// cutTo leaves a viewer with its lowest layers, and frees the rest.
func (m *simulation) cutTo(v *viewer, layers int) {
	m.tallyPlay(v)
	v.layers = layers
	v.releaseFrom(v.video.layers[layers].pieces)
	m.rerank(v)
	m.changes++
}
