package playlist

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/vbrtui/vbrtui/trace/unit"
)

// A period is where one lies on the presentation's clock.
type period struct {
	*node
	index           int
	followed        bool         // by another
	start, duration unit.Seconds // duration is negative where it is unknown
}

// periods works out each one's start and duration from the others'.
func (m *mpd) periods() ([]period, error) {
	var all []period
	var next unit.Seconds
	for i, n := range m.root.all("Period") {
		start, errStart := n.duration("start")
		duration, errDuration := n.duration("duration")
		if err := cmp.Or(errStart, errDuration); err != nil {
			return nil, err
		}
		if i > 0 {
			all[i-1].followed = true
		}
		if start < 0 {
			start = next
		} else if i > 0 && start >= all[i-1].start {
			all[i-1].endBy(start)
		}
		all, next = append(all, period{n, i, false, start, duration}), start+max(duration, 0)
	}
	total, err := m.root.duration("mediaPresentationDuration")
	if last := len(all) - 1; last >= 0 && total > all[last].start && all[last].duration < 0 {
		all[last].endBy(total)
	}
	return all, err
}

func (p *period) endBy(end unit.Seconds) {
	if p.duration < 0 || p.start+p.duration > end {
		p.duration = end - p.start
	}
}

// played returns those of a period's segments that have some of it in them. Where
// an advertisement splits a film, each part often lists all of the film. The
// stated end of the last period is too often rough to go by, as is any that
// would leave nothing.
func (p *period) played(segments []Segment) []Segment {
	const rounding, sliver = 1e-6, 0.5
	from := slices.IndexFunc(segments, func(s Segment) bool { return s.Start >= 0 || s.Start+s.Duration > rounding })
	if from < 0 {
		return segments
	}
	last := segments[len(segments)-1]
	to := slices.IndexFunc(segments, func(s Segment) bool { return s.Start > p.duration-rounding })
	if !p.followed || p.duration < 0 || to <= from || last.Start+last.Duration < p.duration+sliver {
		to = len(segments)
	}
	return segments[from:to]
}

// originOf returns @presentationTimeOffset in seconds, or nil.
func originOf(info lineage) *big.Rat {
	ticks, ok := whole(info.get("presentationTimeOffset"))
	if !ok {
		return nil
	}
	scale, _ := number(info.get("timescale"), maxTicks)
	return big.NewRat(ticks, max(int64(scale), 1))
}
