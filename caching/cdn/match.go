package cdn

import "time"

// A transfer is one piece on its way from an edge to a viewer.
type transfer struct {
	replica *replica
	ready   time.Duration // when it can begin

	// In a handover two viewers share one reservation, the one after the
	// other. Whichever lets go first leaves it to its partner.
	partner *viewer
}

// reserve takes the bandwidth for a transfer from r.
func reserve(r *replica) transfer {
	r.edge.spare -= r.piece.rate
	r.transfers++
	return transfer{replica: r, ready: r.ready}
}

// release lets go of the transfer of a viewer's piece i.
func (v *viewer) release(i int) {
	t := v.transfers[i]
	t.replica.transfers--
	if t.partner != nil {
		t.partner.transfers[i].partner = nil
	} else {
		t.replica.edge.spare += t.replica.piece.rate
	}
}

func (v *viewer) releaseFrom(first int) {
	for i := first; i < len(v.transfers); i++ {
		v.release(i)
	}
	v.transfers = v.transfers[:first]
}

// match gives a viewer as many whole layers as can be found (the paper's
// section 2.1), and reports whether the base layer is among them.
func (m *simulation) match(v *viewer) bool {
	if m.refusedAt[v.video.id] == m.changes {
		return false
	}
	if need := v.video.layers[v.wanted].pieces; cap(v.transfers) < need {
		v.transfers = make([]transfer, 0, need)
	}
	for v.layers < v.wanted && m.matchLayer(v) {
		v.layers++
	}
	if v.layers == 0 {
		m.refusedAt[v.video.id] = m.changes
		return false
	}
	m.changes++
	return true
}

// matchLayer finds every piece of a viewer's next layer, or changes nothing.
func (m *simulation) matchLayer(v *viewer) bool {
	first, end := len(v.transfers), v.video.layers[v.layers+1].pieces
	for i := first; i < end; i++ {
		t, ok := m.matchPiece(v, i)
		if !ok {
			for _, t := range v.transfers[first:] {
				if t.replica.unordered {
					m.remove(t.replica)
				}
			}
			v.releaseFrom(first)
			return false
		}
		v.transfers = append(v.transfers, t)
	}
	for i := first; i < end; i++ {
		t := &v.transfers[i]
		if t.replica.unordered {
			m.order(t.replica)
			t.ready = t.replica.ready
		}
		t.replica.countDownload()
	}
	return true
}

func (m *simulation) matchPiece(v *viewer, i int) (transfer, bool) {
	p := v.video.pieces[i]
	arrived, coming := m.bestHolders(p, m.now)
	switch {
	case arrived != nil:
		return reserve(arrived), true
	case coming != nil:
		return reserve(coming), true
	case !m.place || p.layer == 0:
		return transfer{}, false
	}
	if r := m.add(p); r != nil {
		return reserve(r), true
	}
	return m.handOver(v, i)
}
