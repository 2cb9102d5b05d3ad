package smoothing

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/vbrtui/vbrtui/internal/cbr"
	"github.com/vbrtui/vbrtui/internal/wide"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A Manifest is the figures that a playlist must declare. They count the
// trace's bytes alone: no audio and no container.
type Manifest struct {
	Segments    int
	CutAnywhere bool // no key frames are known, so any frame was allowed to start a segment

	TargetDuration unit.Seconds // HLS: the longest segment, to the nearest second
	HLSPeak        unit.Rate    // the highest over runs of segments lasting 0.5 to 1.5 target durations
	HLSAverage     unit.Rate

	MinBuffer     unit.Seconds
	DASHBandwidth unit.Rate // the least that plays from any segment after MinBuffer of download
}

// NewManifest cuts t at the first key frame at or after each multiple of
// segment, and works out its playlist's figures.
func NewManifest(ctx context.Context, t *trace.Trace, segment, minBuffer unit.Span) (Manifest, error) {
	m := Manifest{CutAnywhere: !slices.Contains(t.Types, trace.TypeI), MinBuffer: minBuffer.Seconds(t.FrameRate)}
	starts, err := cut(t, segment, m.CutAnywhere)
	if err != nil {
		return Manifest{}, err
	}
	sent := cbr.Sums(t.Sizes, 0)
	if m.DASHBandwidth, err = dashBandwidth(t, sent, starts, minBuffer); err != nil {
		return Manifest{}, err
	}
	m.Segments = len(starts)
	m.HLSAverage = unit.Rate(float64(sent[t.Len()]) / float64(t.Duration()))
	m.TargetDuration, m.HLSPeak, err = hlsPeak(ctx, t, sent, append(starts, t.Len()))
	// Only a clip under half a second has no run that is long enough.
	if t.Duration() < m.TargetDuration/2 {
		m.HLSPeak = m.HLSAverage
	}
	return m, err
}

// cut returns the first frame of each segment.
func cut(t *trace.Trace, segment unit.Span, anywhere bool) ([]int, error) {
	line, err := cbr.Timeline(t, segment)
	if err != nil {
		return nil, err
	}
	if line.Lead == 0 {
		return nil, errors.New("a segment must last some time")
	}
	starts, next := []int{0}, line.Lead
	for k, due := range line.Due {
		if due-line.Lead >= next && (anywhere || t.Types[k] == trace.TypeI) {
			starts, next = append(starts, k), due/line.Lead*line.Lead
		}
	}
	return starts, nil
}

// hlsPeak follows RFC 8216, section 4.1. Segment i is the frames from edges[i]
// up to edges[i+1].
func hlsPeak(ctx context.Context, t *trace.Trace, sent []int64, edges []int) (target unit.Seconds, peak unit.Rate, err error) {
	const rounding = 1e-9 // a run that is exactly at a limit counts
	target = 1
	for i, from := range edges[:len(edges)-1] {
		target = max(target, unit.Seconds(math.Round(float64(t.Time(edges[i+1])-t.Time(from))+rounding)))
	}
	for i, from := range edges {
		if err := ctx.Err(); err != nil {
			return 0, 0, err
		}
		for _, to := range edges[i+1:] {
			lasts := t.Time(to) - t.Time(from)
			if lasts > 1.5*target+rounding {
				break
			}
			if lasts >= 0.5*target-rounding {
				peak = max(peak, unit.Rate(float64(sent[to]-sent[from])/float64(lasts)))
			}
		}
	}
	return target, peak, nil
}

// dashBandwidth returns the greatest CBR rate, at a delay of minBuffer, of the
// film from any of the starts. Each pass finds the start and frame that fall
// furthest behind at the rate so far and takes theirs, which converges like
// Newton's method.
func dashBandwidth(t *trace.Trace, sent []int64, starts []int, minBuffer unit.Span) (unit.Rate, error) {
	line, err := cbr.Timeline(t, minBuffer)
	if err != nil {
		return 0, err
	}
	if line.Lead == 0 {
		return 0, errors.New("no finite bandwidth plays with a minimum buffer of 0")
	}
	rate := cbr.Slope{Bits: 0, Ticks: 1}
	behind := func(s cbr.Slope) wide.Int { return wide.Mul(s.Bits, rate.Ticks).Sub(wide.Mul(rate.Bits, s.Ticks)) }
	between := func(start, k int) cbr.Slope {
		return cbr.Slope{Bits: sent[k+1] - sent[start], Ticks: line.Lead + line.Due[k] - line.Due[start]}
	}
	for {
		worst, start, pending := rate, 0, starts
		for k := range t.Len() {
			if len(pending) > 0 && pending[0] == k {
				if pending = pending[1:]; behind(between(start, k)).Less(behind(between(k, k))) {
					start = k
				}
			}
			if s := between(start, k); behind(worst).Less(behind(s)) {
				worst = s
			}
		}
		if worst == rate {
			return line.Rate(rate.Bits, rate.Ticks), nil
		}
		rate = worst
	}
}
