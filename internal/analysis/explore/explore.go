// Package explore describes a stretch of a trace: how its frame sizes are
// spread, how long its GOPs are, where it is busiest and where it is cached.
//
// Every function takes the frames from from up to, but not including, to, as
// [trace.Trace.Stats] does, so that a view can follow its zoom. An empty range
// gives an empty answer.
package explore

import (
	"slices"
	"sort"

	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// FrameAt returns the last frame that is due at or before a time, or frame 0.
func FrameAt(t *trace.Trace, at unit.Seconds) int {
	return max(0, sort.Search(t.Len(), func(k int) bool { return t.Time(k) > at })-1)
}

// Types returns the frame types that occur, in the order I, P, B, unknown.
func Types(t *trace.Trace, from, to int) []trace.FrameType {
	var seen [256]bool
	for _, kind := range t.Types[from:to] {
		seen[kind] = true
	}
	var kinds []trace.FrameType
	for _, kind := range []trace.FrameType{trace.TypeI, trace.TypeP, trace.TypeB, trace.TypeUnknown} {
		if seen[kind] {
			kinds = append(kinds, kind)
		}
	}
	return kinds
}

// TypeName is what people are shown for a frame type.
func TypeName(kind trace.FrameType) string {
	if kind == trace.TypeUnknown {
		return "untyped"
	}
	return kind.String()
}

// TypeStats describes the frames of one type.
type TypeStats struct {
	Type trace.FrameType
	trace.Stats
	FrameShare, SizeShare float64 // of all the frames in the range; 0 to 1
}

// ByType describes each type that occurs, in the order of [Types].
func ByType(t *trace.Trace, from, to int) []TypeStats {
	var all []TypeStats
	var total unit.Bits
	for _, kind := range Types(t, from, to) {
		s := t.StatsOfType(from, to, kind)
		all = append(all, TypeStats{Type: kind, Stats: s, FrameShare: float64(s.Frames) / float64(to-from)})
		total += s.Total
	}
	for i := range all {
		all[i].SizeShare = share(all[i].Total, total)
	}
	return all
}

// share is 0 where there is no whole.
func share(part, whole unit.Bits) float64 { return float64(part) / float64(max(whole, 1)) }

// Merge joins every n bins that follow one another into one.
func Merge(bins []trace.Bin, n int) []trace.Bin {
	var merged []trace.Bin
	for group := range slices.Chunk(bins, n) {
		whole := trace.Bin{Start: group[0].Start, First: group[0].First}
		for _, b := range group {
			whole.Duration += b.Duration
			whole.Frames += b.Frames
			whole.Size += b.Size
		}
		merged = append(merged, whole)
	}
	return merged
}
