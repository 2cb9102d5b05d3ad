package cdn

import "time"

// add sets room aside for p (the paper's section 2.2): among the edges that
// lack it and have the room and the bandwidth for it, on the one with most
// bandwidth to spare. It returns nil if there is none.
func (m *simulation) add(p *piece) *replica {
	var best *edge
	most := p.rate - 1
	for i := range m.edges {
		if e := &m.edges[i]; e.spare > most && e.free >= p.size && e.stored[p.id] == nil {
			best, most = e, e.spare
		}
	}
	if best == nil {
		return nil
	}
	r := m.store(best, p)
	r.unordered = true
	return r
}

// order asks the origin for a copy. Copies to one edge come one after another.
func (m *simulation) order(r *replica) {
	// Any time past the end is as good as another, and cannot overflow.
	never := m.Duration + 1
	takes := min(float64(r.piece.size)*float64(time.Second)/float64(m.Adding.CopyRate), float64(never))
	r.edge.copiesDone = min(max(r.edge.copiesDone, m.now)+time.Duration(takes), never)
	r.ready, r.unordered = r.edge.copiesDone, false
	m.tally.copies++
	m.tally.copied += float64(r.piece.size)
}

// handOver is the fall-back where no edge can take a copy: heir follows the
// viewer whose transfer of piece i ends first, if that is soon.
func (m *simulation) handOver(heir *viewer, i int) (transfer, bool) {
	for e := m.playing[heir.video.id].Front(); e != nil; e = e.Next() {
		donor := e.Value.(*viewer)
		if donor.ends > m.now+m.Adding.Handover {
			break
		}
		if i < len(donor.transfers) && donor.transfers[i].partner == nil {
			t := &donor.transfers[i]
			t.partner = heir
			t.replica.transfers++
			return transfer{replica: t.replica, ready: donor.ends, partner: donor}, true
		}
	}
	return transfer{}, false
}
