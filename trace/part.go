package trace

import (
	"errors"
	"fmt"
	"math/big"
	"sort"
	"time"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// Part returns the frames from from up to, but not including, to, as a video
// of their own. Its Times start at 0, but [Trace.Time] and [Trace.Number]
// still give each frame's place in the whole. A part that has every frame is t.
func (t *Trace) Part(from, to int) (*Trace, error) {
	if from < 0 || to > t.Len() || from >= to {
		return nil, errors.New("no frames are in that range")
	}
	if to-from == t.Len() {
		return t, nil
	}
	length := new(big.Rat).Sub(t.elapsed(to), t.elapsed(from))
	if length.Sign() <= 0 {
		return nil, errors.New("the frames in that range share one instant")
	}
	p := *t
	p.isPart, p.first, p.origin = true, t.first+from, t.origin+t.Times[from]
	p.Sizes, p.Types = cut(t.Sizes, from, to), cut(t.Types, from, to)
	p.keys, p.encoded, p.shown.times = cut(t.keys, from, to), cut(t.encoded, from, to), cut(t.shown.times, from, to)
	p.Times = make([]unit.Ticks, to-from)
	for k := range p.Times {
		p.Times[k] = t.Times[from+k] - t.Times[from]
	}
	p.setDuration(length)
	return &p, nil
}

func cut[T any](perFrame []T, from, to int) []T {
	if perFrame == nil {
		return nil
	}
	return perFrame[from:to:to]
}

// IsPart reports whether t is a part of a longer trace.
func (t *Trace) IsPart() bool { return t.isPart }

// Number returns the number that frame k has in the whole trace.
func (t *Trace) Number(k int) int { return t.first + k }

// Find returns the first frame whose [Trace.Time] is at or after at, or else Len().
func (t *Trace) Find(at unit.Span) int {
	sought := new(big.Rat).Mul(big.NewRat(at.Frames, 1), big.NewRat(t.FrameRate.Den, t.FrameRate.Num))
	sought.Add(sought, big.NewRat(int64(at.Time), int64(time.Second)))
	sought.Sub(sought, big.NewRat(int64(t.origin), t.TicksPerSecond))
	return sort.Search(t.Len(), func(k int) bool { return t.elapsed(k).Cmp(sought) >= 0 })
}

// between applies [Options].From and To.
func (t *Trace) between(from, to unit.Span) (*Trace, error) {
	if from == (unit.Span{}) && to == (unit.Span{}) {
		return t, nil
	}
	clock := func(s unit.Span) string { return notation.Clock(s.Seconds(t.FrameRate), 2) }
	first, end := t.Find(from), t.Len()
	if first == end {
		return nil, fmt.Errorf("--from %s is after the last frame, which is at %s", clock(from), notation.Clock(t.Time(end-1), 2))
	}
	if to != (unit.Span{}) {
		end = t.Find(to)
	}
	if first >= end {
		return nil, fmt.Errorf("no frame is at or after --from %s and before --to %s", clock(from), clock(to))
	}
	return t.Part(first, end)
}
