package cdn

import "slices"

// fail takes an edge down. Its viewers move to other edges as far as they can;
// copies on their way to it are lost, but what it stores is not.
func (m *simulation) fail(e *edge) {
	if e.outages++; e.outages > 1 {
		return
	}
	// Below zero until its transfers are released, so that nothing picks it.
	e.spare -= m.edgeRate
	m.changes++
	var hit, stalled []*viewer
	for i := range m.viewers {
		switch v := &m.viewers[i]; {
		case v.state == playing && v.ends == m.now:
			m.finish(v) // it has nothing left to lose
		case slices.ContainsFunc(v.transfers, func(t transfer) bool { return t.replica.edge == e }):
			hit = append(hit, v)
		}
	}
	for _, v := range hit {
		m.tally.failovers++
		switch m.moveOff(v, e); {
		case v.layers == 0:
			m.interrupt(v)
			stalled = append(stalled, v)
		case v.state == admitted:
			m.awaitPieces(v)
		}
	}
	for _, r := range e.stored {
		if r != nil && r.ready > m.now {
			m.remove(r)
		}
	}
	e.copiesDone = m.now
	// Only now is there nothing left on e for a handover to find.
	for _, v := range stalled {
		m.enter(v)
	}
}

// moveOff finds another edge for each piece that v gets from e. Playback cannot
// wait for a copy, so the first piece that no edge has at hand costs v that
// layer and those above.
func (m *simulation) moveOff(v *viewer, e *edge) {
	for i, t := range v.transfers {
		if t.replica.edge != e {
			continue
		}
		other, _ := m.bestHolders(t.replica.piece, m.now)
		if other == nil {
			m.cutTo(v, t.replica.piece.layer)
			return
		}
		v.release(i)
		v.transfers[i] = reserve(other)
		other.countDownload()
	}
}

// interrupt makes a viewer who has lost the base layer wait for the rest of its
// video.
func (m *simulation) interrupt(v *viewer) {
	if v.state == playing {
		v.left = v.ends - m.now
		m.playing[v.video.id].Remove(v.entry)
		m.tally.interruptions++
	}
	v.state = refused
	v.ticket++
}

func (m *simulation) restore(e *edge) {
	if e.outages--; e.outages == 0 {
		e.spare += m.edgeRate
		m.changes++
	}
}
