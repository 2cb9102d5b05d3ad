package smoothing

import (
	"fmt"
	"iter"
	"math"

	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A Run is a stretch of sending at one rate. Playback starts at the first frame's time.
type Run struct {
	Start, End unit.Seconds
	Rate       unit.Rate
}

// A Schedule is runs that follow one another, each at a new rate.
type Schedule []Run

// Peak returns the highest rate.
func (s Schedule) Peak() unit.Rate {
	var peak unit.Rate
	for _, r := range s {
		peak = max(peak, r.Rate)
	}
	return peak
}

// Changes returns how often the rate changes.
func (s Schedule) Changes() int { return max(len(s)-1, 0) }

// StdDev returns the deviation of the rate over time.
func (s Schedule) StdDev() unit.Rate {
	if len(s) < 2 {
		return 0
	}
	span := float64(s[len(s)-1].End - s[0].Start)
	var mean, variance float64
	for _, r := range s {
		mean += float64(r.Rate) * float64(r.End-r.Start) / span
	}
	for _, r := range s {
		off := float64(r.Rate) - mean
		variance += off * off * float64(r.End-r.Start) / span
	}
	return unit.Rate(math.Sqrt(variance))
}

// instants yields the range [first, next) of each run of frames that share a time.
func instants(t *trace.Trace) iter.Seq2[int, int] {
	return func(yield func(first, next int) bool) {
		for first, next := 0, 0; first < t.Len(); first = next {
			for next < t.Len() && t.Times[next] == t.Times[first] {
				next++
			}
			if !yield(first, next) {
				return
			}
		}
	}
}

// Unsmoothed returns the schedule that sends each frame in the time it lasts.
// Frames that share a time are sent together.
func Unsmoothed(t *trace.Trace) Schedule {
	var s Schedule
	for k, next := range instants(t) {
		var bits unit.Bits
		for _, size := range t.Sizes[k:next] {
			bits += size
		}
		perSecond := lastFrameRate(t)
		if next < t.Len() {
			perSecond = float64(t.TicksPerSecond) / float64(t.Times[next]-t.Times[k])
		}
		run := Run{Start: t.Time(k), End: t.Time(next), Rate: unit.Rate(float64(bits) * perSecond)}
		if len(s) > 0 && s[len(s)-1].Rate == run.Rate {
			s[len(s)-1].End = run.End
		} else {
			s = append(s, run)
		}
	}
	return s
}

// lastFrameRate returns one over the time that the last frame lasts. Where that
// is the mean interval it is exact, so that a steady stream has one run.
func lastFrameRate(t *trace.Trace) float64 {
	const noise = 1e-6
	mean, lasts := t.FrameRate.PerSecond(), float64(t.Time(t.Len())-t.Time(t.Len()-1))
	if lasts <= 0 || math.Abs(lasts*mean-1) < noise {
		return mean
	}
	return 1 / lasts
}

// A BufferTooSmallError says that what is due at one instant cannot be held.
type BufferTooSmallError struct {
	Frame int       // the first frame of the largest such instant
	Size  unit.Bits // all that is due then: the least buffer that works
}

func (e *BufferTooSmallError) Error() string {
	return fmt.Sprintf("the %v bytes due with frame %d do not fit in the buffer", e.Size.Bytes(), e.Frame)
}

// largestInstant returns the error for a buffer that cannot hold it.
func largestInstant(t *trace.Trace, sent []int64) *BufferTooSmallError {
	var largest BufferTooSmallError
	for first, next := range instants(t) {
		if size := unit.Bits(sent[next] - sent[first]); size > largest.Size {
			largest = BufferTooSmallError{Frame: first, Size: size}
		}
	}
	return &largest
}

// Smooth returns the schedule with the lowest peak and variance that neither
// starves nor overfills a client buffer (Salehi and others). It takes linear
// time. Beyond the model's prefix the proxy holds held[k] bits of frame k; held
// may be nil.
func Smooth(t *trace.Trace, m Model, held []unit.Bits, buffer unit.Bits) (Schedule, error) {
	line, sent, err := stream(t, m, held)
	if err != nil {
		return nil, err
	}
	if largest := largestInstant(t, sent); largest.Size > buffer {
		return nil, largest
	}
	total := sent[t.Len()]
	room := min(int64(buffer), total)
	path := newFunnel()
	for first, next := range instants(t) {
		if due := line.Due[first]; due > 0 {
			path.pass(point{due, sent[next]}, point{due, min(sent[first]+room, total)})
		}
	}
	corners := path.finish()
	s := make(Schedule, len(corners)-1)
	for i, to := range corners[1:] {
		from := corners[i]
		s[i] = Run{
			Start: t.Time(0) + line.Seconds(from.ticks-line.Lead), End: t.Time(0) + line.Seconds(to.ticks-line.Lead),
			Rate: line.Rate(to.bits-from.bits, to.ticks-from.ticks),
		}
	}
	return s, nil
}
