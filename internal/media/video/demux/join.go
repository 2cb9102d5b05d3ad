package demux

import (
	"math/bits"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/trace/unit"
)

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
	return s.Broadcast && step/4 > usual && float64(step)*float64(s.Tick.Num)/float64(s.Tick.Den) > longestGap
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

// ownTimes returns a decode time for each packet on the container's own clock,
// with whatever jumps that has.
func (s *Stream) ownTimes() []unit.Ticks {
	times := s.statedTimes()
	dropStrays(times)
	interval := min(typicalInterval(times), media.MaxTicks/unit.Ticks(len(times)+1))
	last := -1
	for k, t := range times {
		steps := unit.Ticks(k - last)
		switch {
		case t == NoTime && last >= 0:
			times[k] = times[k-1] + interval
			continue
		case t == NoTime:
			times[k] = 0
			continue
		case last < 0:
			for i := range k {
				times[i] = t - unit.Ticks(k-i)*interval
			}
		case steps > 1 && t >= times[last] && (t-times[last])/steps/4 <= interval:
			spread(times[last:k+1], t-times[last])
		}
		last = k
	}
	return times
}
