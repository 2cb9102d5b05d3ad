package explore

import (
	"cmp"
	"slices"

	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A GOPLength sums up the groups of pictures that have one length.
type GOPLength struct {
	Frames       int
	Count        int
	Share        float64 // of all the GOPs counted
	MeanDuration unit.Seconds
	MeanSize     unit.Level
}

// GOPLengths counts the GOPs that have a frame in the range, each at its whole
// length, the commonest length first. Frames before the first key frame are no
// GOP, so a trace without key frames has none.
func GOPLengths(t *trace.Trace, from, to int) []GOPLength {
	gops, err := t.GOPs()
	if err != nil {
		return nil
	}
	sums := map[int]GOPLength{}
	counted := 0
	for _, g := range gops {
		end := g.First + g.Frames
		if max(g.First, from) >= min(end, to) || !hasKey(t, g.First, end) {
			continue
		}
		sum := sums[g.Frames]
		sum.Count++
		sum.MeanDuration += g.Duration
		sum.MeanSize += unit.Level(g.Size)
		sums[g.Frames] = sum
		counted++
	}
	var lengths []GOPLength
	for frames, sum := range sums {
		lengths = append(lengths, GOPLength{
			Frames: frames, Count: sum.Count, Share: float64(sum.Count) / float64(counted),
			MeanDuration: sum.MeanDuration / unit.Seconds(sum.Count), MeanSize: sum.MeanSize / unit.Level(sum.Count),
		})
	}
	slices.SortFunc(lengths, func(a, b GOPLength) int { return cmp.Or(b.Count-a.Count, b.Frames-a.Frames) })
	return lengths
}

func hasKey(t *trace.Trace, from, to int) bool {
	for k := from; k < to; k++ {
		if t.IsKey(k) {
			return true
		}
	}
	return false
}
