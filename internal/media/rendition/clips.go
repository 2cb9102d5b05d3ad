package rendition

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/media/playlist"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A clip is the frames of one run.
type clip struct {
	*run
	*media.Frames

	period   int
	clock    *big.Rat     // the second at which the container starts it, less its period's origin
	declared unit.Seconds // and at which the manifest does
	placed   unit.Ticks   // where it starts among the joined frames
}

// finest is the clock for clips whose own clocks have no common multiple below it.
const finest = 27_000_000_000

// join puts the clips' frames on one clock.
func (t *track) join(clips []*clip) (*media.Frames, error) {
	perSecond := int64(1)
	for _, c := range clips {
		c.settle(t.segments)
		perSecond = commonClock(perSecond, c.TicksPerSecond)
	}
	first := clips[0]
	all := &media.Frames{
		Format: fmt.Sprintf("%s, %s", t.format, first.Format), Title: first.Title,
		TicksPerSecond: perSecond, Rate: first.Rate, RateAssumed: first.RateAssumed, Facts: first.Facts,
	}
	for i, c := range clips {
		if i > 0 {
			c.placed = all.Times[len(all.Times)-1] + unit.Ticks(math.Round(t.step(clips[i-1], c)*float64(perSecond)))
		}
		end := float64(c.placed) + c.span()*float64(perSecond)
		if len(all.Sizes)+len(c.Sizes) > media.MaxFrames || c.placed < 0 || end > media.MaxTicks {
			return nil, errors.New("its segments hold too many frames, or span too long, to count")
		}
		c.appendTo(all)
		t.passOn(c, all, len(clips) > 1)
	}
	if len(clips) > 1 { // the mean interval of the whole would count the holes
		all.LastLength = unit.Ticks(math.Round(clips[len(clips)-1].lastLength() * float64(perSecond)))
	}
	if len(all.Encoded) != len(all.Sizes) {
		all.Encoded = nil
	}
	t.warn(all, "")
	return all, nil
}

func commonClock(a, b int64) int64 {
	ratio := big.NewRat(b, a).Num().Int64()
	if ratio > finest/a {
		return finest
	}
	return a * ratio
}

// settle fills in what the reader may leave open, so that clips can be joined.
func (c *clip) settle(segments []playlist.Segment) {
	first := segments[c.first]
	c.period, c.declared = first.Period, first.Start
	c.clock = clockOf(first, int64(c.Start+c.Shift), max(c.TicksPerSecond, 1))
	if c.Times == nil || c.TicksPerSecond <= 0 {
		// One frame has no interval to measure.
		const micro = 1_000_000
		length := declaredLength(segments[c.first:c.end]) / float64(len(c.Sizes))
		switch {
		case c.LastLength > 0 && c.TicksPerSecond > 0:
		case c.Rate.Num > 0 && c.Rate.Den > 0 && !c.RateAssumed:
			c.TicksPerSecond, c.LastLength = c.Rate.Num, unit.Ticks(c.Rate.Den)
		default:
			c.TicksPerSecond, c.LastLength = micro, unit.Ticks(math.Round(min(length, micro)*micro))
		}
		c.Times, c.Shown = make([]unit.Ticks, len(c.Sizes)), nil
		for k := range c.Times {
			c.Times[k] = unit.Ticks(k) * c.LastLength
		}
	}
	if c.Shown == nil {
		c.Shown = c.Times
	}
	if c.Types == nil {
		c.Types = make([]byte, len(c.Sizes))
	}
	if c.Keys == nil {
		for _, kind := range c.Types {
			c.Keys = append(c.Keys, kind == 'I')
		}
	}
}

// clockOf returns a time of a segment's media in seconds, on the clock that the
// renditions of its period share.
func clockOf(s playlist.Segment, ticks, perSecond int64) *big.Rat {
	clock := big.NewRat(ticks, perSecond)
	if s.Origin != nil {
		clock.Sub(clock, s.Origin)
	}
	return clock
}

func declaredLength(segments []playlist.Segment) (seconds float64) {
	for _, s := range segments {
		seconds += float64(s.Duration)
	}
	return seconds
}

// span returns the seconds from c's first frame to its last.
func (c *clip) span() float64 {
	return float64(c.Times[len(c.Times)-1]-c.Times[0]) / float64(c.TicksPerSecond)
}

// lastLength returns the seconds that c's last frame lasts: as stated, or else the mean.
func (c *clip) lastLength() float64 {
	if c.LastLength > 0 {
		return float64(c.LastLength) / float64(c.TicksPerSecond)
	}
	return c.span() / float64(max(len(c.Times)-1, 1))
}

// step returns the seconds from the last frame of a to the first of b.
func (t *track) step(a, b *clip) float64 {
	lastLength := a.lastLength()
	expected := lastLength + declaredLength(t.segments[a.end:b.first])
	if a.flaw != "" {
		expected += max(0, declaredLength(t.segments[a.first:a.end])-a.span()-lastLength)
	}
	if slices.ContainsFunc(t.segments[a.end:b.first+1], func(s playlist.Segment) bool { return s.Discontinuity }) {
		return expected
	}
	// The container's clock is the more exact, unless it was reset unannounced.
	const slack = 10 // seconds
	apart, _ := new(big.Rat).Sub(b.clock, a.clock).Float64()
	if stated := apart - a.span(); stated > 0 && stated < 2*expected+slack {
		return stated
	}
	return expected
}

func (c *clip) appendTo(all *media.Frames) {
	scale := func(ticks unit.Ticks) unit.Ticks {
		if all.TicksPerSecond%c.TicksPerSecond == 0 {
			return ticks * unit.Ticks(all.TicksPerSecond/c.TicksPerSecond)
		}
		return unit.Ticks(math.Round(float64(ticks) * float64(all.TicksPerSecond) / float64(c.TicksPerSecond)))
	}
	for k, at := range c.Times {
		all.Times = append(all.Times, c.placed+scale(at-c.Times[0]))
		all.Shown = append(all.Shown, c.placed+scale(c.Shown[k]-c.Times[0]))
	}
	all.Sizes, all.Encoded = append(all.Sizes, c.Sizes...), append(all.Encoded, c.Encoded...)
	all.Types, all.Keys = append(all.Types, c.Types...), append(all.Keys, c.Keys...)
	all.LastLength = scale(c.LastLength)
	all.Sound, all.TypesInferred, all.Damaged = all.Sound || c.Sound, all.TypesInferred || c.TypesInferred, all.Damaged || c.Damaged
}

// passOn copies a clip's warnings, which count frames and bytes from its start.
func (t *track) passOn(c *clip, all *media.Frames, several bool) {
	const most = 8
	for _, warning := range c.Warnings {
		isNew := !slices.ContainsFunc(all.Warnings, func(w string) bool { return strings.HasSuffix(w, warning) })
		if c.flaw != "" || !isNew || len(all.Warnings) >= most {
			continue
		}
		if several && c.first > 0 {
			warning = "counting from " + describe(t.segments[c.first]) + ": " + warning
		}
		all.Warnings = append(all.Warnings, warning)
	}
}
