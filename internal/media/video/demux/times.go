package demux

import (
	"errors"
	"math/bits"
	"slices"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/notation"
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

// decodeTimes returns a time for each frame, in 1/Tick.Den seconds, from 0 and
// never decreasing. It returns nil where the times say nothing.
func (s *Stream) decodeTimes() ([]unit.Ticks, error) {
	if s.Tick.Num <= 0 || s.Tick.Den <= 0 {
		return nil, nil
	}
	times := s.statedTimes()
	dropStrays(times)
	interval := typicalInterval(times)
	if interval == 0 {
		return nil, nil
	}
	if err := s.join(times, interval); err != nil {
		return nil, err
	}
	if times[len(times)-1] > media.MaxTicks/unit.Ticks(s.Tick.Num) {
		return nil, errTooLong
	}
	for k := range times {
		times[k] *= unit.Ticks(s.Tick.Num)
	}
	return times, nil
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
		key := p.Type == 'I'
		if k > start && times[k] < times[k-1] {
			tooDeep := k-start >= reorderDepth && times[k] < times[k-reorderDepth]
			// Some muxers flag every frame as key, so one after another proves less.
			if tooDeep || key && (!afterKey || times[k] <= times[start]) {
				slices.Sort(times[start:k])
				start = k
			}
		}
		afterKey = key
	}
	slices.Sort(times[start:])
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
	var steps []unit.Ticks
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

// join rewrites times as one unbroken clock from 0. Frames with no time are
// spaced evenly between their neighbours, and a jump becomes the usual interval.
func (s *Stream) join(times []unit.Ticks, interval unit.Ticks) error {
	if interval > media.MaxTicks/unit.Ticks(len(times)) {
		return errTooLong
	}
	var (
		last      int                 // the latest frame that has its final time
		stated    unit.Ticks = NoTime // what the container said of that frame
		missing   int
		jumps     int
		firstJump int
	)
	for k, p := range s.packets() {
		t := times[k]
		if t == NoTime {
			// It is routine for the first frames, decoded ahead, to have none.
			if stated != NoTime || k >= reorderDepth {
				missing++
			}
			if k < len(times)-1 {
				continue
			}
		}
		step := interval * unit.Ticks(k-last)
		switch {
		case t == NoTime || stated == NoTime:
		case s.isJump(t-stated, step, p.Spliced):
			if jumps++; jumps == 1 {
				firstJump = k
			}
		default:
			step = t - stated
		}
		if stated == NoTime {
			times[0] = 0
		}
		if step > media.MaxTicks-times[last] {
			return errTooLong
		}
		spread(times[last:k+1], step)
		last, stated = k, t
	}
	if jumps > 0 {
		s.file.Warnf("the clock jumps at %s, first at frame %d; the frames are joined with no gap", notation.Plural(jumps, "place"), firstJump)
	}
	if missing > 0 {
		s.file.Warnf("no usable time is given for %s; the times around are used to space them", notation.Plural(missing, "frame"))
	}
	return nil
}

func (s *Stream) isJump(step, usual unit.Ticks, spliced bool) bool {
	if step < 0 || spliced && step/2 > usual {
		return true
	}
	seconds := float64(step) * float64(s.Tick.Num) / float64(s.Tick.Den)
	return s.Broadcast && seconds > longestGap && step/4 > usual
}

// spread makes times rise evenly from its first by span in all.
func spread(times []unit.Ticks, span unit.Ticks) {
	steps := len(times) - 1
	for k := 1; k < steps; k++ {
		hi, lo := bits.Mul64(uint64(span), uint64(k))
		share, _ := bits.Div64(hi, lo, uint64(steps))
		times[k] = times[0] + unit.Ticks(share)
	}
	times[steps] = times[0] + span
}
