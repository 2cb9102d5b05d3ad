package policy

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/vbrtui/vbrtui/caching/proxy/internal/engine"
	"github.com/vbrtui/vbrtui/caching/workload"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A view is one playback. Its texts have a digit of base 36 for each segment.
type view struct {
	what  string  // "a2" is version 2 of video a
	start float64 // seconds
	sent  string  // the bytes that it gets; dots stand for the segments that it seeks past
	read  string  // how many of them come from the cache
	then  string  // the bytes cached, by video, after its last request; "" is not checked
}

// A viewingCase is in bytes and seconds; segments last one.
type viewingCase struct {
	policy, shows      string
	segments           int32
	sizes              []unit.Bits
	capacity           unit.Bits
	origin, disk, path unit.Rate
	overhead           float64
	window             int
	views              []view
}

func (c viewingCase) workload() *workload.Workload {
	w := &workload.Workload{Catalogue: testCatalogue(c.segments, c.sizes...), Clocked: true}
	for i, v := range c.views {
		r := workload.Request{Video: int32(v.what[0] - 'a'), Version: v.what[1] - '1', Playback: int32(i)}
		skipped := strings.Count(v.sent, ".")
		for k := skipped; k < len(v.sent); k++ {
			r.Time = time.Duration(v.start*1000)*time.Millisecond + time.Duration(k-skipped)*time.Second
			r.Segment, r.Last = w.First[r.Video]+int32(k), k == len(v.sent)-1
			r.Size = w.Size(r.Segment, int(r.Version))
			w.Requests = append(w.Requests, r)
		}
		w.Playbacks = append(w.Playbacks, workload.Playback{Session: int32(i)})
	}
	slices.SortStableFunc(w.Requests, func(a, b workload.Request) int { return cmp.Compare(a.Time, b.Time) })
	return w
}

func digit(size unit.Bits) string { return strconv.FormatInt(int64(size/unit.Byte), 36) }

func picture(p *engine.Proxy) string {
	bySegment := make([]unit.Bits, p.First[p.Videos()])
	for s := range int32(p.Slots()) {
		segment, _ := p.Locate(s)
		bySegment[segment] += p.Held(s)
	}
	var videos []string
	for v, name := range p.Names {
		row := ""
		for _, size := range bySegment[p.First[v]:p.First[v+1]] {
			row += digit(size)
		}
		if strings.Trim(row, "0") != "" {
			videos = append(videos, name+":"+row)
		}
	}
	return cmp.Or(strings.Join(videos, " "), "nothing")
}

func (c viewingCase) check(t *testing.T) {
	config := engine.Config{
		Capacity: c.capacity * unit.Byte, OriginRate: c.origin * 8, DiskRate: c.disk * 8, OriginDelay: time.Millisecond,
		Graph: testGraph(), StartupTarget: time.Second, Layered: len(c.sizes) > 1, Overhead: c.overhead,
	}
	if c.path > 0 {
		config.PathRates = []unit.Rate{c.path * 8}
	}
	parameters := testParameters()
	parameters.Layer.Window = c.window
	got := make([]view, len(c.views))
	for i, v := range c.views {
		dots := strings.Repeat(".", strings.Count(v.sent, "."))
		got[i] = view{what: v.what, start: v.start, sent: dots, read: dots}
	}
	replay(t, c.policy, c.workload(), config, parameters, func(p *engine.Proxy, r *engine.Request, d *engine.Delivery) {
		v := &got[r.Playback]
		v.sent, v.read = v.sent+digit(d.Sent), v.read+digit(d.Cached)
		if c.views[r.Playback].then != "" {
			v.then = picture(p)
		}
	})
	for i := range got {
		if got[i] != c.views[i] {
			t.Errorf("view %d:\n got %+v\nwant %+v", i+1, got[i], c.views[i])
		}
	}
}

func TestViewingsStepByStep(t *testing.T) {
	for _, c := range slices.Concat(streamingCases, layeredCases) {
		t.Run(c.policy+" "+c.shows, c.check)
	}
}
