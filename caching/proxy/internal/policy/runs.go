package policy

import (
	"github.com/vbrtui/vbrtui/caching/proxy/internal/engine"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A runs store holds one unbroken run of each video's segments, which grows as
// they pass on the way to a viewer and is cut from its end.
type runs struct {
	*engine.Proxy
	from  int32       // where every run starts, counted within the video
	ends  []int32     // by video: where its run ends
	sizes []unit.Bits // by video
	total unit.Bits
}

func newRuns(p *engine.Proxy, from int32) runs {
	s := runs{Proxy: p, from: from, ends: make([]int32, p.Videos()), sizes: make([]unit.Bits, p.Videos())}
	for v := range s.ends {
		s.ends[v] = from
	}
	return s
}

// offered returns the size of the requested segment, if it could extend its run.
func (s *runs) offered(r *engine.Request) (size unit.Bits, ok bool) {
	size = s.Passing(s.Version(r.Segment, 0))
	return size, position(s.Proxy, r) == s.ends[r.Video] && size > 0 && s.CanWrite(size)
}

func (s *runs) extend(r *engine.Request, size unit.Bits) {
	s.Keep(s.Version(r.Segment, 0), size)
	s.ends[r.Video]++
	s.sizes[r.Video] += size
	s.total += size
}

// cut drops what a video's run has from some position on.
func (s *runs) cut(video, end int32) {
	for ; s.ends[video] > max(end, s.from); s.ends[video]-- {
		slot := s.Version(s.First[video]+s.ends[video]-1, 0)
		s.sizes[video] -= s.Held(slot)
		s.total -= s.Held(slot)
		s.Drop(slot)
	}
}

// position returns the requested segment's number within its video, from 0.
func position(p *engine.Proxy, r *engine.Request) int32 { return r.Segment - p.First[r.Video] }

// length returns the number of segments in a video.
func length(p *engine.Proxy, video int32) int32 { return p.First[video+1] - p.First[video] }

// sizeOfStart returns the size of a video's first segments.
func sizeOfStart(p *engine.Proxy, video, segments int32) (size unit.Bits) {
	for k := range segments {
		size += p.Size(p.First[video]+k, 0)
	}
	return size
}
