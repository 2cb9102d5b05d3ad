package cdn

import (
	"slices"
	"time"

	"github.com/vbrtui/vbrtui/caching/internal/sim"
	"github.com/vbrtui/vbrtui/trace/unit"
)

type edge struct {
	spare    bandwidth // zero while it is down
	free     unit.Bits
	stored   []*replica // by piece; nil where it has none
	requests int        // for a piece, since the start
	outages  int        // in force now

	copiesDone time.Duration // when the origin will have sent all that it owes
}

// A replica is a piece on an edge, or on its way there.
type replica struct {
	edge  *edge
	piece *piece
	ready time.Duration // when it arrives

	unordered bool // its room is set aside, but the origin has not been asked
	transfers int  // that use it now

	downloads       int
	earlierRequests int // the edge's count when it was added
}

// A network is the edges and what they hold.
type network struct {
	edges   []edge
	holders [][]*replica // by piece, the oldest first
}

// newNetwork puts each base piece on every edge, and each other piece on one.
func newNetwork(s *settings, c *catalogue, rate bandwidth, seed uint64) network {
	n := network{edges: make([]edge, s.Edges.Count), holders: make([][]*replica, len(c.pieces))}
	for i := range n.edges {
		n.edges[i] = edge{spare: rate, free: s.Edges.Storage, stored: make([]*replica, len(c.pieces))}
	}
	rng, turn := sim.Stream(seed, placementStream), 0
	for _, p := range c.pieces {
		if p.layer == 0 {
			for i := range n.edges {
				n.store(&n.edges[i], p)
			}
			continue
		}
		if s.Edges.Placement == "random" {
			turn = rng.IntN(len(n.edges))
		}
		for range n.edges {
			e := &n.edges[turn%len(n.edges)]
			turn++
			if e.free >= p.size {
				n.store(e, p)
				break
			}
		}
	}
	return n
}

// unplaced returns how many pieces are on no edge.
func (n network) unplaced() int {
	count := 0
	for _, replicas := range n.holders {
		if len(replicas) == 0 {
			count++
		}
	}
	return count
}

func (n network) store(e *edge, p *piece) *replica {
	r := &replica{edge: e, piece: p, earlierRequests: e.requests}
	e.stored[p.id] = r
	e.free -= p.size
	n.holders[p.id] = append(n.holders[p.id], r)
	return r
}

func (n network) remove(r *replica) {
	id := r.piece.id
	r.edge.stored[id] = nil
	r.edge.free += r.piece.size
	n.holders[id] = slices.DeleteFunc(n.holders[id], func(other *replica) bool { return other == r })
}

// bestHolders returns, among the replicas of p whose edge has the bandwidth to
// send it, the one with most to spare that has arrived and the one with most
// that has not. Either may be nil.
func (n network) bestHolders(p *piece, now time.Duration) (arrived, coming *replica) {
	mostArrived, mostComing := p.rate-1, p.rate-1
	for _, r := range n.holders[p.id] {
		if spare := r.edge.spare; r.ready <= now {
			if spare > mostArrived {
				arrived, mostArrived = r, spare
			}
		} else if spare > mostComing {
			coming, mostComing = r, spare
		}
	}
	return arrived, coming
}
