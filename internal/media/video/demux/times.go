package demux

import (
	"errors"
	"slices"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/trace/unit"
)

const (
	// reorderDepth is well above the number of frames that any codec may decode
	// between two that are shown together.
	reorderDepth = 64
	// longestGap, in seconds, is what a broadcast may leave between frames.
	longestGap = 10
)

var errTooLong = errors.New("the frame times span too long to count")

// setTimes gives f its times, from 0 and never decreasing. It gives none where
// those of s say nothing.
func (s *Stream) setTimes(f *media.Frames) error {
	if s.Tick.Num <= 0 || s.Tick.Den <= 0 {
		return nil
	}
	tick := unit.Ticks(s.Tick.Num)
	longest := media.MaxTicks / tick
	scaled := func(t unit.Ticks) unit.Ticks { return max(-longest, min(t, longest)) * tick }
	f.TicksPerSecond, f.Shift = s.Tick.Den, scaled(unit.Ticks(s.Shift))
	times := s.statedTimes()
	dropStrays(times)
	interval := typicalInterval(times)
	first := slices.IndexFunc(times, func(t unit.Ticks) bool { return t != NoTime })
	if first < 0 {
		return nil
	}
	if f.Start = scaled(times[first]); interval == 0 {
		return nil
	}
	lags := s.lags(times)
	if err := s.join(times, interval); err != nil {
		return err
	}
	if times[len(times)-1] > longest {
		return errTooLong
	}
	f.Times, f.Shown = times, showAfter(lags, times, f.Types, interval)
	f.Start, f.LastLength = f.Start-scaled(times[first]), max(0, scaled(unit.Ticks(s.LastLength)))
	if tick > 1 {
		for _, all := range [...][]unit.Ticks{f.Times, f.Shown} {
			for k, t := range all {
				all[k] = scaled(t)
			}
		}
	}
	if s.Rounded {
		unround(f, tick)
	}
	return nil
}

// statedTimes returns the decode times or, where the container has display
// times alone, those in rising order.
func (s *Stream) statedTimes() []unit.Ticks {
	times := make([]unit.Ticks, s.count)
	displayOnly := true
	for k, p := range s.packets() {
		times[k] = unit.Ticks(p.DTS)
		displayOnly = displayOnly && (p.DTS == NoTime || p.DTS == p.PTS)
	}
	if !displayOnly {
		return times
	}
	for k, p := range s.packets() {
		times[k] = unit.Ticks(p.PTS)
	}
	if !slices.Contains(times, NoTime) {
		s.sortRuns(times)
	}
	return times
}

// sortRuns sorts display times, but not across a point where the clock goes
// back further than reordering explains: that would shuffle two clips together.
func (s *Stream) sortRuns(times []unit.Ticks) {
	start, afterKey := 0, false
	for k, p := range s.packets() {
		key := p.Key
		if k > start && times[k] < times[k-1] {
			tooDeep := k-start >= reorderDepth && times[k] < times[k-reorderDepth]
			// Some muxers flag every frame as key, so one after another proves less.
			if tooDeep || key && (!afterKey || times[k] <= times[start]) {
				sortReordered(times[start:k])
				start = k
			}
		}
		afterKey = key
	}
	sortReordered(times[start:])
}

// sortReordered is a sort that is quick where no time is far from its place.
func sortReordered(times []unit.Ticks) {
	for k, t := range times {
		at := k
		for ; at > 0 && times[at-1] > t; at-- {
			times[at] = times[at-1]
		}
		if times[at] = t; k-at > reorderDepth {
			slices.Sort(times)
			return
		}
	}
}

// dropStrays forgets each time that lies outside neighbours which agree with
// each other, so that one damaged stamp does not shift all that follows.
func dropStrays(times []unit.Ticks) {
	for k := 1; k < len(times)-1; k++ {
		before, after := times[k-1], times[k+1]
		if before != NoTime && before < after && (times[k] < before || times[k] > after) {
			times[k] = NoTime
		}
	}
}

// typicalInterval returns the median of the first rising steps, or 0 if there are none.
func typicalInterval(times []unit.Ticks) unit.Ticks {
	const enough = 1001
	steps := make([]unit.Ticks, 0, min(len(times), enough))
	last := -1
	for k := 0; k < len(times) && len(steps) < enough; k++ {
		if times[k] == NoTime {
			continue
		}
		if last >= 0 && times[k] > times[last] {
			steps = append(steps, max(1, (times[k]-times[last])/unit.Ticks(k-last)))
		}
		last = k
	}
	if len(steps) == 0 {
		return 0
	}
	slices.Sort(steps)
	return steps[(len(steps)-1)/2]
}
