package trace

import (
	"errors"
	"fmt"

	"github.com/vbrtui/vbrtui/internal/timeline"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A Bin is a run of frames and the stretch of time that they stand for. The
// bins of a trace cover every frame and the whole duration once.
type Bin struct {
	Start, Duration unit.Seconds
	First, Frames   int
	Size            unit.Bits
}

// Rate returns the bin's bitrate.
func (b Bin) Rate() unit.Rate { return rateOver(b.Size, b.Duration) }

// ErrNoKeyFrames is returned by [Trace.GOPs] for a trace with no key frame.
var ErrNoKeyFrames = errors.New("no frame is known to be a key frame")

// Bins groups the frames by decode time into bins of the given width. A
// partial last bin starts at its first frame: it may hold so few that the
// tail of the frame before would show as a dip.
func (t *Trace) Bins(width unit.Span) ([]Bin, error) {
	const limit = 20_000_000
	line, err := timeline.New(t.Times, t.TicksPerSecond, t.FrameRate, width)
	if err != nil {
		return nil, err
	}
	if line.Lead == 0 {
		return nil, errors.New("a bin must last some time")
	}
	count := line.Due[t.Len()-1] / line.Lead
	if count > limit {
		return nil, fmt.Errorf("that makes %d bins, and the limit is %d", count, limit)
	}
	bins := make([]Bin, count)
	k := 0
	for i := range bins {
		b := Bin{Start: t.Time(0) + line.Seconds(int64(i)*line.Lead), Duration: line.Seconds(line.Lead), First: k}
		for ; k < t.Len() && line.Due[k]/line.Lead == int64(i)+1; k++ {
			b.Frames++
			b.Size += t.Sizes[k]
		}
		bins[i] = b
	}
	last, end := &bins[count-1], t.Time(t.Len())
	if first := t.Time(last.First); count > 1 && first > last.Start && end-last.Start < last.Duration {
		bins[count-2].Duration += first - last.Start
		last.Start = first
	}
	last.Duration = end - last.Start
	return bins, nil
}

// GOPs returns a bin for each group of pictures: a key frame and what follows
// it. Any frames before the first key frame make a bin of their own.
func (t *Trace) GOPs() ([]Bin, error) {
	if !t.hasKeys() {
		return nil, ErrNoKeyFrames
	}
	var bins []Bin
	current := Bin{Start: t.Time(0)}
	for k, size := range t.Sizes {
		if t.IsKey(k) && t.Time(k) > current.Start {
			current.Duration = t.seconds(t.Times[k] - t.Times[current.First])
			bins = append(bins, current)
			current = Bin{Start: t.Time(k), First: k}
		}
		current.Frames++
		current.Size += size
	}
	current.Duration = t.Time(t.Len()) - current.Start
	return append(bins, current), nil
}
