package demux_test

import (
	"slices"
	"testing"

	"github.com/vbrtui/vbrtui/internal/media/video/demux"
	"github.com/vbrtui/vbrtui/internal/testing/cliptest"
	"github.com/vbrtui/vbrtui/trace/unit"
)

const none = demux.NoTime

func TestTimesAndTypes(t *testing.T) {
	type ticks = []unit.Ticks
	for _, c := range []struct {
		name       string
		dts, pts   []int64 // at 10 ticks a second; nil for none at all
		keys       []int   // besides frame 0
		broadcast  bool
		reordering demux.Reordering
		want       cliptest.Case
	}{
		{name: "negative", dts: []int64{-2, -1, 0, 1}, pts: []int64{0, 3, 1, 2}, want: cliptest.Case{Times: ticks{0, 1, 2, 3}, Types: "IPBB"}},
		{name: "display times alone", pts: []int64{50, 59, 52, 54}, want: cliptest.Case{Times: ticks{0, 2, 4, 9}, Types: "IPBB"}},
		{name: "display times given as both", dts: []int64{0, 3, 1, 2}, pts: []int64{0, 3, 1, 2}, want: cliptest.Case{Times: ticks{0, 1, 2, 3}}},
		{name: "open GOP", pts: []int64{0, 1, 4, 2, 3}, keys: []int{2}, want: cliptest.Case{Times: ticks{0, 1, 2, 3, 4}, Types: "IPIBB"}},
		{name: "every frame flagged as key", pts: []int64{0, 3, 1, 2}, keys: []int{1, 2, 3}, want: cliptest.Case{Times: ticks{0, 1, 2, 3}}},
		{name: "first ones missing", dts: []int64{none, none, 0, 2}, want: cliptest.Case{Times: ticks{0, 2, 4, 6}}},
		{name: "later ones missing", dts: []int64{0, 2, none, none, 11, none}, want: cliptest.Case{Times: ticks{0, 2, 5, 8, 11, 13}, Warns: []string{"for 3 frames"}}},
		{name: "one damaged", dts: []int64{0, 1, 999, 3, 4}, want: cliptest.Case{Times: ticks{0, 1, 2, 3, 4}, Warns: []string{"for 1 frame;"}}},
		{name: "two share a time", dts: []int64{0, 1, 1, 2}, want: cliptest.Case{Times: ticks{0, 1, 1, 2}}},
		{name: "a picture held", dts: []int64{0, 1, 500, 501}, want: cliptest.Case{Times: ticks{0, 1, 500, 501}}},
		{name: "a splice", dts: []int64{0, 1, 500, 501}, broadcast: true, want: cliptest.Case{Times: ticks{0, 1, 2, 3}, Warns: []string{"first at frame 2"}}},
		{name: "a slow slide show", dts: []int64{0, 200, 500}, broadcast: true, want: cliptest.Case{Times: ticks{0, 200, 500}}},
		{
			name: "a jump back in mid GOP", dts: []int64{70, 71, 0, 1}, pts: []int64{71, 72, 1, 2},
			want: cliptest.Case{Times: ticks{0, 1, 2, 3}, Types: "IPPP", Warns: []string{"jumps"}},
		},
		{name: "B frames that cannot be seen", dts: []int64{0, 1, 2}, reordering: demux.FreeReordering, want: cliptest.Case{Types: "I??"}},
		{name: "only B frames have display times", dts: []int64{0, 1, 2}, pts: []int64{none, none, 2}, reordering: demux.SimpleReordering, want: cliptest.Case{Types: "IPB"}},
		{name: "too long", dts: []int64{0, 1, 2, 1 << 61}, want: cliptest.Case{Err: "span too long"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			file := demux.NewFile("test", cliptest.File(nil))
			s, _ := file.Declare(demux.Video, "")
			s.Tick, s.Broadcast, s.Reordering = demux.Tick{Num: 1, Den: 10}, c.broadcast, c.reordering
			c.want.Sizes = make([]int, max(len(c.dts), len(c.pts)))
			for k := range c.want.Sizes {
				p := demux.Packet{DTS: timeOf(c.dts, k), PTS: timeOf(c.pts, k)}
				if k == 0 || slices.Contains(c.keys, k) {
					p.Key = true
				}
				if err := s.Add(&p); err != nil {
					t.Fatal(err)
				}
			}
			frames, err := file.Frames()
			c.want.Check(t, frames, err)
		})
	}
}

func timeOf(times []int64, k int) int64 {
	if times == nil {
		return none
	}
	return times[k]
}

func TestStreamLimit(t *testing.T) {
	file := demux.NewFile("test", cliptest.File(nil))
	for i := range demux.MaxStreams + 1 {
		if _, err := file.Declare(demux.Audio, ""); (err != nil) != (i == demux.MaxStreams) {
			t.Fatalf("stream %d: %v", i, err)
		}
	}
}

func TestDisplayTimesAreSortedHoweverFarTheyStray(t *testing.T) {
	const frames = 400
	file := demux.NewFile("test", cliptest.File(nil))
	s, _ := file.Declare(demux.Video, "")
	s.Tick = demux.Tick{Num: 1, Den: 10}
	want := cliptest.Case{Sizes: make([]int, frames)}
	for k := range int64(frames) {
		// The second half of the film alternates with the first.
		if err := s.Add(&demux.Packet{DTS: none, PTS: k/2 + k%2*frames/2, Key: k == 0}); err != nil {
			t.Fatal(err)
		}
		want.Times = append(want.Times, unit.Ticks(k))
	}
	got, err := file.Frames()
	want.Check(t, got, err)
}
