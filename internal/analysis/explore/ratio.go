package explore

import (
	"math"
	"sort"

	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A Share is what two videos spend on the same stretch of time.
type Share struct {
	Start, Duration unit.Seconds
	Size, Base      unit.Bits
}

// Ratio returns Size over Base, or NaN where the base spends nothing.
func (s Share) Ratio() float64 {
	if s.Base == 0 {
		return math.NaN()
	}
	return float64(s.Size) / float64(s.Base)
}

// Factor returns how many times the larger is the smaller, or 0 where either is nothing.
func (s Share) Factor() float64 {
	if s.Size == 0 || s.Base == 0 {
		return 0
	}
	return float64(max(s.Size, s.Base)) / float64(min(s.Size, s.Base))
}

// A Ratio is one video against another, over the time that both have.
type Ratio struct {
	Whole     Share
	Partial   bool    // one of them has over a second more
	Stretches []Share // in order; none if they share no time

	// Furthest is the stretch with the greatest Factor. Its
	// Duration is 0 if there is none in which both spend something.
	Furthest Share
}

// RatioWidth returns a round length of stretch that cuts a duration into at most
// about a hundred. None is under a second, where frame types would be all that shows.
func RatioWidth(duration unit.Seconds) unit.Seconds {
	const most = 100
	for _, width := range []unit.Seconds{1, 2, 5, 10, 20, 30} {
		if duration <= most*width {
			return width
		}
	}
	return 60 * unit.Seconds(math.Ceil(float64(duration)/60/most))
}

// Against compares t with base in stretches of the given width. The last takes
// in any remainder, since a few frames would make a ratio of their types alone.
func Against(t, base *trace.Trace, width unit.Seconds) Ratio {
	start, end := max(t.Time(0), base.Time(0)), min(t.Time(t.Len()), base.Time(base.Len()))
	if end <= start {
		return Ratio{}
	}
	n := max(int((end-start+instant)/width), 1)
	r := Ratio{Whole: Share{Start: start, Duration: end - start}, Stretches: make([]Share, n)}
	r.Partial = max(t.Duration(), base.Duration()) > r.Whole.Duration+1
	for i := range r.Stretches {
		from, to := start+unit.Seconds(i)*width, start+unit.Seconds(i+1)*width
		if i == n-1 {
			to = end
		}
		s := Share{from, to - from, dueBetween(t, from, to), dueBetween(base, from, to)}
		r.Stretches[i], r.Whole.Size, r.Whole.Base = s, r.Whole.Size+s.Size, r.Whole.Base+s.Base
		if s.Factor() > r.Furthest.Factor() {
			r.Furthest = s
		}
	}
	return r
}

func dueBetween(t *trace.Trace, from, to unit.Seconds) (size unit.Bits) {
	first := sort.Search(t.Len(), func(k int) bool { return t.Time(k) >= from-instant })
	for k := first; k < t.Len() && t.Time(k) < to-instant; k++ {
		size += t.Sizes[k]
	}
	return size
}
