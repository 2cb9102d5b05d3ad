package policy

import (
	"github.com/vbrtui/vbrtui/caching/proxy/internal/engine"
)

// A versionSet has a bit for each version of a segment.
type versionSet uint

func (s versionSet) has(version int) bool           { return s>>version&1 == 1 }
func (s versionSet) with(version int) versionSet    { return s | 1<<version }
func (s versionSet) without(version int) versionSet { return s &^ (1 << version) }

// A ledger is what the profit policies share: the count of requests for every
// version, cached or not, and the cached versions ranked by a priority.
//
// Slots are numbered by video, then segment, then version, so the slice of
// counts is the tree of those three laid flat, and a version's relatives lie
// beside it. Only their priorities change when it is asked for, kept or dropped.
type ledger struct {
	plain
	*engine.Proxy
	requests   []int32
	savings    engine.Graph // the seconds that one version saves a request for another
	priorities ranking
	priority   func(segment int32, version int) float64
	changed    func(segment int32) // if set, told when a segment's profits change
}

func newLedger(p *engine.Proxy) ledger {
	l := ledger{Proxy: p, requests: make([]int32, len(p.Sizes))}
	for from := range p.Versions {
		for wanted := range p.Versions {
			l.savings[from][wanted] = max(p.OriginDelay.Seconds()+p.Graph[0][wanted]-p.Graph[from][wanted], 0)
		}
	}
	return l
}

// earned returns the seconds that requests for one version would have saved, had
// they been served from another and not from the origin's source.
func (l *ledger) earned(segment int32, from, wanted int) float64 {
	return float64(l.requests[l.Version(segment, wanted)]) * l.savings[from][wanted]
}

func (l *ledger) cached(segment int32) (set versionSet) {
	for v := range l.Versions {
		if l.Has(l.Version(segment, v)) {
			set = set.with(v)
		}
	}
	return set
}

// aggregate returns the profit of some versions together, each request being
// served from the nearest. For one version it is the singular profit.
func (l *ledger) aggregate(segment int32, set versionSet) float64 {
	sum := 0.0
	for wanted := range l.Versions {
		best := 0.0
		for from := 0; from <= wanted; from++ {
			if set.has(from) {
				best = max(best, l.earned(segment, from, wanted))
			}
		}
		sum += best
	}
	return sum
}

// marginal returns what a version adds to the others that are cached.
func (l *ledger) marginal(segment int32, version int) float64 {
	others := l.cached(segment).without(version)
	return l.aggregate(segment, others.with(version)) - l.aggregate(segment, others)
}

func (l *ledger) marginalPerByte(segment int32, version int) float64 {
	return l.marginal(segment, version) / l.Held(l.Version(segment, version)).Bytes()
}

// count records a request, and returns the slot that it offers to the cache, if any.
func (l *ledger) count(r *engine.Request, d *engine.Delivery) (s engine.Slot, offered bool) {
	l.requests[l.Version(r.Segment, r.Version)]++
	l.rerank(r.Segment)
	s = delivered(l.Proxy, r, d)
	return s, !d.Blocked && !l.Has(s) && l.CanWrite(l.Passing(s))
}

// admit keeps a slot, evicting in order of priority.
func (l *ledger) admit(s engine.Slot) {
	for l.Free() < l.Passing(s) {
		victim := l.priorities.pop().item
		l.Drop(victim)
		bereft, _ := l.Locate(victim)
		l.rerank(bereft)
	}
	l.Keep(s, l.Passing(s))
	l.priorities.set(s, 0)
	segment, _ := l.Locate(s)
	l.rerank(segment)
}

func (l *ledger) rerank(segment int32) {
	if l.changed != nil {
		l.changed(segment)
	}
	for v := range l.Versions {
		if s := l.Version(segment, v); l.Has(s) {
			l.priorities.rekey(s, l.priority(segment, v))
		}
	}
}

// Served admits whatever is delivered.
func (l *ledger) Served(r *engine.Request, d *engine.Delivery) {
	if s, offered := l.count(r, d); offered {
		l.admit(s)
	}
}
