package cdn

import (
	"container/list"
	"context"
	"time"

	"github.com/vbrtui/vbrtui/caching/internal/sim"
)

// A seed's random streams. Viewer i has viewerStreams+i.
const (
	placementStream = iota
	viewerStreams
)

type eventKind uint8

const (
	viewerAsks eventKind = iota
	viewerStarts
	viewerFinishes
	managerChecks
	edgeFails
	edgeReturns
	warmUpEnds
)

type event struct {
	kind    eventKind
	subject int32  // a viewer or an edge
	ticket  uint32 // a viewer's event is void unless the viewer still has this ticket
}

// A simulation is one point of a scenario under one seed.
type simulation struct {
	*settings
	*catalogue
	network
	edgeRate          bandwidth
	place, reallocate bool
	popularity        sim.Choice
	viewers           []viewer

	now     time.Duration
	events  sim.Queue[time.Duration, event]
	retries retryQueue

	playing    []list.List // of viewers, by video, the first to finish first
	richest    byHolding
	admissions uint64

	// A match fails again as long as nothing has changed, which spares most
	// retries the search.
	changes   uint64
	refusedAt []uint64 // by video

	tally tally
}

func newSimulation(s *Scenario, p Point, seed uint64) *simulation {
	videos := len(s.catalogue.videos)
	m := &simulation{
		settings:   &s.settings,
		catalogue:  &s.catalogue,
		network:    newNetwork(&s.settings, &s.catalogue, whole(p.EdgeRate), seed),
		edgeRate:   whole(p.EdgeRate),
		place:      p.Mechanisms == "place" || p.Mechanisms == "all",
		reallocate: p.Mechanisms == "reallocate" || p.Mechanisms == "all",
		popularity: sim.Zipf(videos, s.settings.Users.Zipf),
		viewers:    newViewers(p.Users, s.settings.Users.LayerShares, seed),
		retries:    retryQueue{ring: make([]retry, p.Users)},
		playing:    make([]list.List, videos),
		changes:    1,
		refusedAt:  make([]uint64, videos),
	}
	if m.WarmUp > 0 {
		m.events.Push(m.WarmUp, event{kind: warmUpEnds})
	}
	for _, f := range m.Failures {
		m.events.Push(*f.At, event{kind: edgeFails, subject: int32(f.Edge - 1)})
		if f.Until != nil {
			m.events.Push(*f.Until, event{kind: edgeReturns, subject: int32(f.Edge - 1)})
		}
	}
	if m.place {
		m.events.Push(m.Deleting.Interval, event{kind: managerChecks})
	}
	return m
}

func (m *simulation) run(ctx context.Context, progress func(float64)) error {
	var reported time.Duration
	for m.step(m.Duration) {
		// With many edges one step takes milliseconds.
		if err := ctx.Err(); err != nil {
			return err
		}
		if progress != nil && m.now-reported > m.Duration/200 {
			reported = m.now
			progress(float64(m.now) / float64(m.Duration))
		}
	}
	return nil
}

// step handles the next event up to and at limit. Without one it moves the
// clock to limit and returns false. A retry yields to other events of its time.
func (m *simulation) step(limit time.Duration) bool {
	next := limit + 1
	if m.events.Len() > 0 {
		next, _ = m.events.Peek()
	}
	if r, due := m.retries.popBefore(min(next, limit+1)); due {
		m.now = r.at
		m.enter(&m.viewers[r.viewer])
		return true
	}
	if next > limit {
		m.now = limit
		return false
	}
	var e event
	m.now, e = m.events.Pop()
	m.handle(e)
	return true
}

func (m *simulation) handle(e event) {
	switch e.kind {
	case viewerAsks, viewerStarts, viewerFinishes:
		switch v := &m.viewers[e.subject]; {
		case v.ticket != e.ticket:
		case e.kind == viewerAsks:
			m.ask(v)
		case e.kind == viewerStarts:
			m.start(v)
		default:
			m.finish(v)
		}
	case managerChecks:
		m.deleteUnwanted()
		m.events.Push(m.now+m.Deleting.Interval, e)
	case edgeFails:
		m.fail(&m.edges[e.subject])
	case edgeReturns:
		m.restore(&m.edges[e.subject])
	case warmUpEnds:
		m.forgetWarmUp()
	}
}

// expect schedules a viewer's next event, in place of any other.
func (m *simulation) expect(v *viewer, kind eventKind, at time.Duration) {
	v.ticket++
	m.events.Push(at, event{kind, v.id, v.ticket})
}
