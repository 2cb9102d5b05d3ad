package explore

import (
	"github.com/vbrtui/vbrtui/caching"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A Slice is a stretch of a film, and how much of it the proxy holds.
type Slice struct {
	trace.Bin // the frames that are due in it
	Held      unit.Bits

	// Share is Held over Size. Where slices are shorter than frames, one in which
	// no frame is due has the share of the frame that is still showing.
	Share float64
}

// Coverage cuts the range into n slices of equal duration, and says how much
// of each the picks hold.
func Coverage(t *trace.Trace, picks []caching.Pick, from, to, n int) []Slice {
	if from >= to || n <= 0 {
		return nil
	}
	held := make([]unit.Bits, to-from)
	for _, p := range picks {
		if from <= p.Frame && p.Frame < to {
			held[p.Frame-from] += p.Held
		}
	}
	start := t.Time(from)
	width := (t.Time(to) - start) / unit.Seconds(n)
	all := make([]Slice, n)
	k := from
	for i := range all {
		s := Slice{Bin: trace.Bin{Start: start + unit.Seconds(i)*width, Duration: width, First: k}}
		for end := s.Start + width - instant; k < to && (i == n-1 || k == from || t.Time(k) < end); k++ {
			s.Frames++
			s.Size += t.Sizes[k]
			s.Held += held[k-from]
		}
		if s.Share = share(s.Held, s.Size); s.Frames == 0 {
			s.Share = share(held[k-1-from], t.Sizes[k-1])
		}
		all[i] = s
	}
	return all
}
