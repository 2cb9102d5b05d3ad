package policy

import (
	"math"

	"github.com/vbrtui/vbrtui/caching/proxy/internal/engine"
)

// lazy is adaptive and lazy segmentation. A new video is cached whole. Only when
// it must give up space is it cut into equal parts, each as long as its viewers
// have watched on average; it keeps two, and later loses them from the end.
type lazy struct {
	plain
	runs
	videos  []viewing
	watched heat    // in bits
	idle    ranking // of cached videos that nobody is playing, by utility
}

type viewing struct {
	sessions, segments int // begun, and watched in all
	playing            int
	part               int32 // the segments in one part; 0 until the video is cut
}

func (v *viewing) meanLength() float64 { return float64(v.segments) / float64(max(v.sessions, 1)) }

func newLazy(p *engine.Proxy, parameters *Parameters) engine.Policy {
	return &lazy{runs: newRuns(p, 0), videos: make([]viewing, p.Videos()), watched: newHeat(p.Videos(), parameters.HalfLife)}
}

func (c *lazy) Ended(_, video int32) {
	c.videos[video].playing--
	c.rank(video)
}

func (c *lazy) rank(video int32) {
	c.idle.setIf(c.videos[video].playing == 0 && c.sizes[video] > 0, video, c.watched.per(video, float64(c.sizes[video])))
}

func (c *lazy) Served(r *engine.Request, _ *engine.Delivery) {
	v, k := &c.videos[r.Video], position(c.Proxy, r)
	if r.Start {
		v.playing++
		c.idle.remove(r.Video)
		if k == 0 {
			v.sessions++
		}
	}
	v.segments++
	c.watched.add(r.Video, r.Time, float64(r.Size))
	size, ok := c.offered(r)
	// A video that has been cut wins a part back only if viewers get, on average,
	// half way to that part's end, and only from videos of less utility.
	if !ok || v.part > 0 && v.meanLength() < float64((k/v.part+1)*v.part)/2 {
		return
	}
	for c.Free() < size {
		if c.idle.empty() {
			return
		}
		victim, utility := c.idle.least()
		if v.part > 0 && utility >= c.watched.per(r.Video, float64(c.sizes[r.Video]+size)) {
			return
		}
		c.shorten(victim)
	}
	c.extend(r, size)
}

func (c *lazy) shorten(video int32) {
	if v := &c.videos[video]; v.part == 0 {
		v.part = max(int32(math.Round(v.meanLength())), 1)
		c.cut(video, 2*v.part)
	} else {
		c.cut(video, (c.ends[video]-1)/v.part*v.part)
	}
	c.rank(video)
}
