package cdn

// deleteUnwanted is the manager's periodic check (the paper's section 2.3).
func (m *simulation) deleteUnwanted() {
	for i := range m.edges {
		e := &m.edges[i]
		if !m.isFull(e) {
			continue
		}
		for _, p := range m.bySize {
			if r := e.stored[p.id]; r != nil && m.isUnwanted(r) {
				m.remove(r)
				m.tally.deletions++
			}
		}
	}
}

// isFull reports whether e is up, and has no room for the smallest piece that
// it lacks.
func (m *simulation) isFull(e *edge) bool {
	for _, p := range m.bySize {
		if e.stored[p.id] == nil {
			return e.outages == 0 && e.free < p.size
		}
	}
	return false
}

func (m *simulation) isUnwanted(r *replica) bool {
	grace := r.piece.video.length
	if m.Deleting.Grace != nil {
		grace = *m.Deleting.Grace
	}
	return r.transfers == 0 && m.now-r.ready >= grace && r.downloadRate() < m.Deleting.Threshold
}

func (r *replica) countDownload() {
	r.downloads++
	r.edge.requests++
}

// downloadRate is the paper's formula 1: r's share of the requests that its
// edge has had since r was added, or zero if there were none.
func (r *replica) downloadRate() float64 {
	return float64(r.downloads) / float64(max(r.edge.requests-r.earlierRequests, 1))
}
