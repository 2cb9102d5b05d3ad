package smoothing

import (
	"context"
	"errors"
	"math"

	"github.com/vbrtui/vbrtui/internal/bandwidth"
	"github.com/vbrtui/vbrtui/internal/cbr"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A Manifest is the figures that a playlist must declare. They count the
// trace's bytes alone: no container, and no sound unless it was loaded with some.
type Manifest struct {
	Segments    int
	CutAnywhere bool // no key frames are known, so any frame was allowed to start a segment

	TargetDuration unit.Seconds // HLS: the longest segment, to the nearest second
	HLSPeak        unit.Rate    // the highest over runs of segments lasting 0.5 to 1.5 target durations
	HLSAverage     unit.Rate

	MinBuffer     unit.Seconds
	DASHBandwidth unit.Rate // the least that plays from any segment after MinBuffer of download
}

// NewManifest cuts t as [trace.Trace.Segments] does, and works out its
// playlist's figures.
func NewManifest(ctx context.Context, t *trace.Trace, segment, minBuffer unit.Span) (Manifest, error) {
	const rounding = 1e-9 // a segment of exactly 2.5 s has a target of 3
	segments, anywhere, err := t.Segments(segment)
	if err != nil {
		return Manifest{}, err
	}
	line, err := cbr.Timeline(t, minBuffer)
	if err != nil {
		return Manifest{}, err
	}
	if line.Lead == 0 {
		return Manifest{}, errors.New("no finite bandwidth plays with a minimum buffer of 0")
	}
	m := Manifest{Segments: len(segments), CutAnywhere: anywhere, TargetDuration: 1, MinBuffer: minBuffer.Seconds(t.FrameRate)}
	sent := cbr.Sums(t.Sizes, 0)
	var starts []bandwidth.Start
	before, edges := []int64{0}, []unit.Seconds{segments[0].Start}
	for _, s := range segments {
		starts = append(starts, bandwidth.Start{Sample: s.First, Sent: sent[s.First]})
		before, edges = append(before, sent[s.First+s.Frames]), append(edges, s.Start+s.Duration)
		m.TargetDuration = max(m.TargetDuration, unit.Seconds(math.Round(float64(s.Duration)+rounding)))
	}
	m.HLSAverage = unit.Rate(float64(sent[t.Len()]) / float64(t.Duration()))
	m.HLSPeak = m.HLSAverage
	if run, found := bandwidth.HLSPeak(before, edges, m.TargetDuration); found {
		m.HLSPeak = run.Rate
	}
	need := bandwidth.DASH(sent[1:], line.Due, starts, line.Lead)
	m.DASHBandwidth = line.Rate(need.Bits, need.Ticks)
	return m, ctx.Err()
}
