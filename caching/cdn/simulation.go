package cdn

import (
	"container/list"
	"context"
	"time"

	"github.com/vbrtui/vbrtui/internal/sim"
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

type retry struct {
	at     time.Duration
	viewer *viewer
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

	now    time.Duration
	events sim.Queue[time.Duration, event]
	// In overload most events are retries. They all have the same delay, so a
	// plain queue keeps them in order at a fraction of the heap's cost.
	retries []retry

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
	for steps := 0; m.step(m.Duration); steps++ {
		if steps%256 != 0 {
			continue
		}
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
	switch {
	case len(m.retries) > 0 && m.retries[0].at < min(next, limit+1):
		r := m.retries[0]
		m.now, m.retries = r.at, m.retries[1:]
		m.enter(r.viewer)
	case next <= limit:
		var e event
		m.now, e = m.events.Pop()
		m.handle(e)
	default:
		m.now = limit
		return false
	}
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
