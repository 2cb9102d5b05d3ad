package policy

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/vbrtui/vbrtui/caching/proxy/internal/engine"
	"github.com/vbrtui/vbrtui/caching/workload"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A step is a request such as "a2", for version 2 of object a, how it is served,
// and what is cached afterwards. Requests are a second apart.
type step struct{ request, served, cached string }

// Versions 1, 2 and 3 take 4, 2 and 1 bytes. The origin is 10 s away, and
// transcoding takes 4 s from 1 to 2, 3 s from 1 to 3, and 1 s from 2 to 3. So a
// cached 1 saves any request 10 s, a 2 saves 14 s or (for a 3) 12 s, and a 3 saves 13 s.
var objectCases = []struct {
	policies []string
	capacity unit.Bits // in bytes
	steps    []step
}{
	{[]string{"lru"}, 8, []step{
		{"a1", "fetch 1", "a1"}, {"b1", "fetch 1", "a1 b1"}, {"a1", "read 1", "a1 b1"},
		{"c1", "fetch 1", "a1 c1"}, // the hit saved a
	}},
	{[]string{"fifo"}, 8, []step{
		{"a1", "fetch 1", "a1"}, {"b1", "fetch 1", "a1 b1"}, {"a1", "read 1", "a1 b1"},
		{"c1", "fetch 1", "b1 c1"}, // it did not
	}},
	{[]string{"lfu"}, 8, []step{
		{"a1", "fetch 1", "a1"}, {"a1", "read 1", "a1"}, {"b1", "fetch 1", "a1 b1"},
		{"c1", "fetch 1", "a1 c1"}, // a is older, but has two uses
	}},
	{[]string{"gdsf"}, 6, []step{
		{"a2", "fetch 1", "a2"},    // 1/2
		{"b1", "fetch 1", "a2 b1"}, // 1/4
		{"c1", "fetch 1", "a2 c1"}, // b goes, though a is older; c has 1/4 + 1/4
		{"d1", "fetch 1", "d1"},    // a is now no better than c, and goes first
	}},
	{[]string{"s3fifo"}, 12, []step{
		{"a1", "fetch 1", "a1"}, {"a1", "read 1", "a1"}, {"a1", "read 1", "a1"},
		{"b1", "fetch 1", "a1 b1"}, {"c1", "fetch 1", "a1 b1 c1"},
		{"d1", "fetch 1", "a1 c1 d1"}, // a moves to the main queue, and b becomes a ghost
		{"b1", "fetch 1", "a1 b1 d1"}, // the ghost goes straight to the main queue
		{"e1", "fetch 1", "a1 b1 e1"},
		{"f1", "fetch 1", "a1 b1 f1"}, // a scan churns only the small queue
	}},
	{[]string{"belady"}, 8, []step{
		{"a1", "fetch 1", "a1"}, {"b1", "fetch 1", "a1 b1"},
		{"c2", "fetch 1", "a1 c1"}, // b is needed last, and it is c's source that will be asked for
		{"a1", "read 1", "a1 c1"}, {"c1", "read 1", "a1 c1"},
		{"b1", "fetch 1", "a1 c1"}, // never needed again
	}},

	{[]string{"lru"}, 9, []step{
		{"a1", "fetch 1", "a1"}, {"b1", "fetch 1", "a1 b1"}, {"a3", "read 1", "a1 a3 b1"},
		{"c1", "fetch 1", "a3 b1 c1"}, // being transcoded from was no use of a1
	}},
	{[]string{"demand", "tec-2"}, 9, []step{
		{"a1", "fetch 1", "a1"}, {"b1", "fetch 1", "a1 b1"}, {"a3", "read 1", "a1 a3 b1"},
		{"c1", "fetch 1", "a1 a3 c1"}, // here it was
	}},
	{[]string{"lru-plain"}, 9, []step{
		{"a1", "fetch 1", "a1"}, {"a3", "fetch 1", "a1 a3"}, // the cached source is of no use
		{"a1", "read 1", "a1 a3"}, {"a1", "read 1", "a1 a3"}, {"a3", "read 3", "a1 a3"},
		{"b1", "fetch 1", "a1 a3 b1"}, {"c1", "fetch 1", "a3 b1 c1"},
	}},
	{[]string{"lfu-plain"}, 9, []step{
		{"a1", "fetch 1", "a1"}, {"a3", "fetch 1", "a1 a3"},
		{"a1", "read 1", "a1 a3"}, {"a1", "read 1", "a1 a3"}, {"a3", "read 3", "a1 a3"},
		{"b1", "fetch 1", "a1 a3 b1"}, {"c1", "fetch 1", "a1 a3 c1"},
	}},
	{[]string{"coverage", "fvo"}, 9, []step{{"a3", "fetch 1", "a1"}, {"a2", "read 1", "a1"}, {"a3", "read 1", "a1"}}},
	{[]string{"tvo"}, 9, []step{{"a1", "fetch 1", "a1"}, {"a2", "fetch 2", "a1 a2"}, {"a2", "read 2", "a1 a2"}}},
	{[]string{"tec-11"}, 9, []step{{"a2", "fetch 1", "a2"}, {"a3", "read 2", "a2"}, {"a1", "fetch 1", "a1"}}},
	{[]string{"tec-12"}, 9, []step{{"a2", "fetch 1", "a2"}, {"a3", "read 2", "a3"}, {"a1", "fetch 1", "a3"}}},
	{[]string{"qa-max"}, 4, []step{{"a2", "fetch 1", "a1"}, {"b1", "fetch 1", "b1"}, {"a3", "fetch 1", "a1"}}},
	{[]string{"qa-same"}, 4, []step{
		{"a2", "fetch 2", "a2"}, {"b1", "fetch 1", "b1"}, {"a3", "fetch 3", "a3"},
		{"a2", "fetch 2", "a2"}, // the better copy replaces the other
	}},
	{[]string{"qa-avg"}, 4, []step{
		{"a2", "fetch 2", "a2"}, {"b1", "fetch 1", "b1"},
		{"a3", "fetch 2", "a2"}, // a2 was asked for within the window of 3 s
		{"b1", "fetch 1", "b1"},
		{"a3", "fetch 3", "a3"}, // and now was not
	}},
	{[]string{"adaptive"}, 99, []step{ // the link takes 1 s for a source
		{"a2", "fetch 1", "a1"},       // CPU 4 s, link 1 s
		{"b2", "fetch 2", "a1 b2"},    // link 1.5 s
		{"a2", "fetch 2", "a1 a2 b2"}, // 2 s: it spares the CPU even with the source at hand
		{"c1", "fetch 1", "a1 a2 b2 c1"}, {"d1", "fetch 1", "a1 a2 b2 c1 d1"}, {"e1", "fetch 1", "a1 a2 b2 c1 d1 e1"},
		{"f2", "fetch 1", "a1 a2 b2 c1 d1 e1 f1"}, // at 5 s the link is the busier
	}},

	{[]string{"cacheprofit", "cacheprofit-2"}, 6, []step{
		{"a1", "fetch 1", "a1"}, {"a2", "read 1", "a1 a2"},
		{"b2", "fetch 1", "a2 b2"}, // a1 earns 10/4, and a2 all of 14/2
	}},
	{[]string{"ae"}, 6, []step{
		{"a1", "fetch 1", "a1"}, {"a2", "read 1", "a1 a2"},
		{"b2", "fetch 1", "a1 b2"}, // a2 adds only (14 - 10)/2
	}},
	{[]string{"ae"}, 4, []step{
		{"a1", "fetch 1", "a1"}, {"a1", "read 1", "a1"}, {"a1", "read 1", "a1"},
		{"b3", "fetch 1", "b3"}, // gives up 30 s for 13 s
	}},
	{[]string{"mpr"}, 4, []step{
		{"a1", "fetch 1", "a1"}, {"a1", "read 1", "a1"}, {"a1", "read 1", "a1"},
		{"b3", "fetch 1", "a1"}, // 30 beats b3 and b2, at 13 + 12
		{"b3", "fetch 1", "b3"}, // but not 26 + 24, which count the same two requests twice
	}},
	{[]string{"mpr-exact"}, 4, []step{
		{"a1", "fetch 1", "a1"}, {"a1", "read 1", "a1"}, {"a1", "read 1", "a1"},
		{"b3", "fetch 1", "a1"},
		{"b3", "fetch 1", "a1"}, // together they are worth 26
		{"b3", "fetch 1", "b3"}, // 39
	}},
}

func objectWorkload(steps []step) *workload.Workload {
	w := &workload.Workload{Catalogue: testCatalogue(1, 4, 2, 1), Clocked: true}
	w.Segment, w.Lengths = 0, nil
	for i, s := range steps {
		video, version := int32(s.request[0]-'a'), s.request[1]-'1'
		w.Requests = append(w.Requests, workload.Request{
			Time: time.Duration(i) * time.Second, Video: video, Segment: video, Version: version, Size: w.Size(video, int(version)),
		})
	}
	return w
}

func cachedVersions(p *engine.Proxy) string {
	var names []string
	for s := range int32(p.Slots()) {
		if video, version := p.Locate(s); p.Has(s) {
			names = append(names, fmt.Sprint(p.Names[video], version+1))
		}
	}
	return strings.Join(names, " ")
}

func TestObjectsStepByStep(t *testing.T) {
	for _, c := range objectCases {
		for _, name := range c.policies {
			t.Run(name, func(t *testing.T) {
				config := engine.Config{Capacity: c.capacity * unit.Byte, OriginDelay: 10 * time.Second, Graph: testGraph()}
				i := 0
				replay(t, name, objectWorkload(c.steps), config, testParameters(), func(p *engine.Proxy, _ *engine.Request, d *engine.Delivery) {
					how := map[bool]string{true: "read", false: "fetch"}[d.Hit]
					if got := (step{c.steps[i].request, fmt.Sprint(how, " ", d.Source+1), cachedVersions(p)}); got != c.steps[i] {
						t.Errorf("step %d: got %q, want %q", i+1, got, c.steps[i])
					}
					i++
				})
			})
		}
	}
}
