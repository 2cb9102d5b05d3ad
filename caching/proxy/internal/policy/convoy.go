package policy

import (
	"time"

	"github.com/vbrtui/vbrtui/caching/proxy/internal/engine"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// convoys lines up the viewers of each video by their place in it. All play at
// one speed, so the line changes only when one joins or leaves. The stretch
// between a viewer and the one ahead is an interval. While it is granted, what
// the leader plays is kept until the follower has played it too.
//
// Which intervals are granted is for the embedding policy to settle.
type convoys struct {
	plain
	*engine.Proxy
	viewers map[int32]*viewer // by playback
	rears   []*viewer         // by video: the last in its line
	sizes   []unit.Bits       // by video
	rates   []unit.Bits       // by video: the mean size of a segment
	owners  []*viewer         // by segment: for whom it is kept

	granted  ranking // of followers, longest interval first
	waiting  ranking // the same, shortest first
	reserved unit.Bits

	// changed is called after a viewer's interval or its grant has changed.
	changed func(*viewer)
}

type viewer struct {
	playback, video  int32
	phase            time.Duration // when it would have begun the video, had it never sought
	leader, follower *viewer

	gap     float64   // seconds of video in its interval
	size    unit.Bits // of its interval; 0 for none
	granted bool
	owed    []int32   // segments kept for it, some perhaps since handed on
	charge  unit.Bits // on the disk, for rbc
}

func (v *viewer) isGranted() bool { return v != nil && v.granted }

func newConvoys(p *engine.Proxy) convoys {
	c := convoys{
		Proxy: p, viewers: map[int32]*viewer{}, rears: make([]*viewer, p.Videos()),
		owners: make([]*viewer, p.First[p.Videos()]), changed: func(*viewer) {},
	}
	for v := range int32(p.Videos()) {
		size := sizeOfStart(p, v, length(p, v))
		c.sizes, c.rates = append(c.sizes, size), append(c.rates, size/unit.Bits(length(p, v)))
	}
	return c
}

// join puts a new playback in its line. It has no interval until it is measured.
func (c *convoys) join(r *engine.Request) *viewer {
	v := &viewer{playback: r.Playback, video: r.Video, phase: r.Time - time.Duration(position(c.Proxy, r))*c.Segment}
	for v.leader = c.rears[r.Video]; v.leader != nil && v.leader.phase > v.phase; {
		v.follower, v.leader = v.leader, v.leader.leader
	}
	c.link(v.video, v.leader, v)
	c.link(v.video, v, v.follower)
	c.viewers[r.Playback] = v
	return v
}

// leave takes a playback out of its line. What was kept for it passes to its
// follower, which is returned and has to be measured again.
func (c *convoys) leave(playback int32) (follower *viewer) {
	v := c.viewers[playback]
	for _, segment := range v.owed {
		if c.owners[segment] == v && v.follower.isGranted() {
			c.owe(v.follower, segment)
		}
	}
	c.revoke(v)
	c.waiting.remove(playback)
	delete(c.viewers, playback)
	c.link(v.video, v.leader, v.follower)
	return v.follower
}

func (c *convoys) link(video int32, leader, follower *viewer) {
	if leader != nil {
		leader.follower = follower
	}
	if follower != nil {
		follower.leader = leader
	} else {
		c.rears[video] = leader
	}
}

// measure sizes a viewer's interval afresh. With nobody ahead, it is what has
// been kept for the viewer and not yet played.
func (c *convoys) measure(v *viewer) {
	if v == nil {
		return
	}
	segments := len(v.owed)
	v.gap = float64(segments) * c.Segment.Seconds()
	if v.leader != nil {
		gap := v.phase - v.leader.phase
		segments, v.gap = int(gap/c.Segment)+1, gap.Seconds()
	}
	size := unit.Bits(segments) * c.rates[v.video]
	if v.granted {
		c.reserved += size - v.size
		c.granted.set(v.playback, -v.gap)
	}
	if v.size = size; size == 0 || !v.granted {
		c.revoke(v)
	}
	c.changed(v)
}

func (c *convoys) grant(v *viewer) {
	v.granted = true
	c.reserved += v.size
	c.waiting.remove(v.playback)
	c.granted.set(v.playback, -v.gap)
	c.changed(v)
}

// revoke drops what was kept for a viewer, and has its interval wait.
func (c *convoys) revoke(v *viewer) {
	for _, segment := range v.owed {
		if c.owners[segment] == v {
			c.release(segment)
		}
	}
	if v.granted {
		c.reserved -= v.size
	}
	v.granted, v.owed = false, nil
	c.granted.remove(v.playback)
	c.waiting.setIf(v.leader != nil, v.playback, v.gap)
	c.changed(v)
}

// displace revokes longer intervals than some gap, if that frees enough space.
func (c *convoys) displace(gap float64, need unit.Bits) bool {
	losers, won := outbid(&c.granted, -gap, need, func(playback int32) unit.Bits { return c.viewers[playback].size })
	for _, loser := range losers {
		c.revoke(c.viewers[loser.item])
	}
	return won
}

func (c *convoys) shortestWaiting() *viewer {
	playback, _ := c.waiting.least()
	return c.viewers[playback]
}

func (c *convoys) longestGranted() *viewer {
	playback, _ := c.granted.least()
	return c.viewers[playback]
}

func (c *convoys) owe(v *viewer, segment int32) {
	c.owners[segment], v.owed = v, append(v.owed, segment)
}

func (c *convoys) release(segment int32) {
	c.owners[segment] = nil
	c.Drop(c.Version(segment, 0))
}

// pass hands a segment that a viewer has played on to its follower, or drops it.
// It reports whether that made an interval smaller.
func (c *convoys) pass(v *viewer, segment int32) (shrank bool) {
	s := c.Version(segment, 0)
	if size := c.Passing(s); v.follower.isGranted() && !c.Has(s) && size > 0 && size <= c.Free() && c.CanWrite(size) {
		c.Keep(s, size)
	}
	if v.follower.isGranted() && c.Has(s) {
		c.owe(v.follower, segment)
	} else if c.owners[segment] == v {
		c.release(segment)
	}
	for len(v.owed) > 0 && c.owners[v.owed[0]] != v {
		v.owed, shrank = v.owed[1:], v.leader == nil
	}
	if shrank {
		c.measure(v)
	}
	return shrank
}
