package engine

import (
	"math"
	"time"

	"github.com/vbrtui/vbrtui/caching/workload"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A meter adds up deliveries.
type meter struct {
	proxy    *Proxy
	workload *workload.Workload

	requests, hits, transcodedHits, blocked int
	asked, sent, cached, cachedExactly      unit.Level
	layersAsked, layersSent, layersCached   float64
	versionsSent                            bool

	// A delay depends only on whether the origin was used and on what was
	// transcoded into what, so counts give an exact percentile.
	routes [2][MaxLevels][MaxLevels]int

	viewers []viewer // by playback
}

// A viewer is the record of one playback.
type viewer struct {
	started bool
	refused bool // at its first segment
	start   time.Duration
	path    unit.Rate
	fetched unit.Bits
	wait    float64 // the least, at the start, that prevents every stall

	layers                int // in the latest segment
	changes, sum, squares int // of the layer counts at which it changed
}

func newMeter(p *Proxy, w *workload.Workload) *meter {
	m := &meter{proxy: p, workload: w}
	if p.Timed {
		m.viewers = make([]viewer, len(w.Playbacks))
	}
	return m
}

func (m *meter) record(r *Request, layered bool, d *Delivery) {
	m.requests++
	m.asked += unit.Level(d.Asked)
	m.sent += unit.Level(d.Sent)
	m.cached += unit.Level(d.Cached)
	m.layersAsked += float64(m.proxy.Versions - r.Version)
	m.layersSent += d.Layers
	m.layersCached += d.CachedLayers
	m.versionsSent = m.versionsSent || !layered
	switch {
	case d.Blocked:
		m.blocked++
	case d.Fetched > 0:
		m.routes[1][d.Source][d.Version]++
	default:
		m.routes[0][d.Source][d.Version]++
	}
	if d.Hit {
		m.hits++
		if d.Source != d.Version {
			m.transcodedHits++
		}
	}
	if layered || d.Source == r.Version {
		m.cachedExactly += unit.Level(d.Cached)
	}
	if m.proxy.Timed {
		m.viewers[r.Playback].watch(m.proxy, r, d)
	}
}

func (v *viewer) watch(p *Proxy, r *Request, d *Delivery) {
	layers := int(math.Round(d.Layers))
	if r.Start {
		*v = viewer{started: true, refused: d.Blocked, start: r.Time, path: p.PathRate(r.Video), layers: layers}
	}
	wait := (v.start - r.Time).Seconds()
	if d.Fetched > 0 {
		wait = p.Wait(v.path, v.fetched, d.Fetched, r.Time-v.start)
		v.fetched += d.Fetched
	}
	v.wait = max(v.wait, wait+p.Graph[d.Source][d.Version])
	if layers != v.layers {
		v.layers, v.changes, v.sum, v.squares = layers, v.changes+1, v.sum+layers, v.squares+layers*layers
	}
}

// spectrum returns the sum of squared deviations of the layer counts at the
// points of change.
func (v *viewer) spectrum() float64 {
	return float64(v.squares) - float64(v.sum*v.sum)/float64(max(v.changes, 1))
}
