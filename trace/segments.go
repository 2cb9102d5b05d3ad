package trace

import (
	"errors"
	"slices"

	"github.com/vbrtui/vbrtui/internal/timeline"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// Segments cuts t for a playlist, at the first key frame at or after each
// multiple of length, or anywhere if no key frames are known.
//
// A video is cut as ffmpeg's HLS muxer cuts it. Times are those of display, and
// a multiple that a long GOP passes over is made up for at the next key frame.
// A trace from text has decode times alone, and makes up for none.
func (t *Trace) Segments(length unit.Span) (segments []Bin, anywhere bool, err error) {
	line, err := timeline.New(t.Times, t.TicksPerSecond, t.FrameRate, length)
	if err != nil {
		return nil, false, err
	}
	if line.Lead == 0 {
		return nil, false, errors.New("a segment must last some time")
	}
	anywhere = !t.hasKeys()
	at, end := t.Time, t.Time(t.Len())
	next := line.Lead
	isDue := func(k int) bool {
		due := line.Due[k]-line.Lead >= next
		if due {
			next = line.Due[k] / line.Lead * line.Lead
		}
		return due
	}
	if t.isVideo() {
		const rounding = 1e-9
		at, end = t.playedAt()
		isDue = func(k int) bool {
			return at(k) > segments[len(segments)-1].Start && at(k)-at(0)+rounding >= unit.Seconds(len(segments))*line.Seconds(line.Lead)
		}
	}
	segments = []Bin{{Start: at(0)}}
	for k, size := range t.Sizes {
		if (anywhere || t.IsKey(k)) && isDue(k) {
			last := &segments[len(segments)-1]
			last.Duration = at(k) - last.Start
			segments = append(segments, Bin{Start: at(k), First: k})
		}
		last := &segments[len(segments)-1]
		last.Frames, last.Size = last.Frames+1, last.Size+size
	}
	last := &segments[len(segments)-1]
	last.Duration = end - last.Start
	return segments, anywhere, nil
}

func (t *Trace) hasKeys() bool {
	if t.keys == nil {
		return slices.Contains(t.Types, TypeI)
	}
	return slices.Contains(t.keys, true)
}

// playedAt is [Trace.Shown] at the trace's own frame rate, and the time at which
// the last picture goes.
func (t *Trace) playedAt() (at func(k int) unit.Seconds, end unit.Seconds) {
	end = t.Time(t.Len())
	switch shown := t.shown.times; {
	case shown == nil:
		return t.Time, end
	case t.shown.replaced:
		inOrder := slices.Sorted(slices.Values(shown))
		return func(k int) unit.Seconds {
			place, _ := slices.BinarySearch(inOrder, shown[k])
			return t.Time(place)
		}, end
	default:
		return t.Shown, t.Shown(slices.Index(shown, slices.Max(shown))) + end - t.Time(t.Len()-1)
	}
}
