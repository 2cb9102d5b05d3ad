package audit

import (
	"cmp"
	"slices"

	"github.com/vbrtui/vbrtui/internal/media/playlist"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// soundSlack is how far a boundary of sound may be from the video's. Sound is
// cut between its own frames, and often several of them are packed together.
const soundSlack unit.Seconds = 0.25

// checkBoundaries holds renditions that a player switches between to the
// boundaries of one video among them: in HLS all, in DASH an adaptation set.
func checkBoundaries(tracks []*track) {
	sets := map[int][]*track{}
	for _, t := range tracks {
		if len(t.Segments) > 0 && !t.isText() && !t.Trick && !t.IFrames {
			sets[t.Set] = append(sets[t.Set], t)
		}
	}
	for _, set := range sets {
		model := commonest(set)
		for _, t := range set {
			if model != nil && t != model {
				t.compareBoundaries(model)
			}
		}
	}
}

// commonest returns the first video with as many segments as most have, so that
// the odd one out is the one blamed. It is nil if there is no video.
func commonest(set []*track) (model *track) {
	alike := map[int]int{}
	videos := slices.DeleteFunc(slices.Clone(set), func(t *track) bool { return !t.hasVideo() })
	for _, t := range videos {
		alike[len(t.Segments)]++
	}
	for _, t := range videos {
		if model == nil || alike[len(t.Segments)] > alike[len(model.Segments)] {
			model = t
		}
	}
	return model
}

// starts returns when each segment starts, and then when the last one ends.
func (t *track) starts() []unit.Seconds {
	starts := make([]unit.Seconds, len(t.Segments)+1)
	for i := range t.Segments {
		if s := &t.Segments[i]; i == 0 || !s.Nominal || s.Discontinuity {
			starts[i] = s.Start
		}
		starts[i+1] = starts[i] + t.duration(i)
	}
	return starts
}

func (t *track) compareBoundaries(model *track) {
	own, other := t.starts(), model.starts()
	if t.format == playlist.HLS && t.Live {
		// Each playlist was read at its own moment, so they are laid side by side
		// by their numbers. Sound is numbered apart.
		lag := t.Segments[0].Number - model.Segments[0].Number
		if !t.hasVideo() || lag >= int64(len(other)) || -lag >= int64(len(own)) {
			return
		}
		shift := own[max(-lag, 0)] - other[max(lag, 0)]
		for i := range other {
			other[i] += shift
		}
	}
	slack := soundSlack
	if t.hasVideo() {
		// At one frame rate a single frame is a real difference; at two it may not be.
		slack = cmp.Or(max(t.frame, model.frame), usualFrame)
		if abs(t.frame-model.frame) < slack/10 {
			slack *= 0.75
		}
	}
	from, to := max(own[0], other[0])+slack, min(own[len(own)-1], other[len(other)-1])-slack
	lone := append(unmatched(own, other, slack), unmatched(other, own, slack)...)
	lone = slices.DeleteFunc(lone, func(at unit.Seconds) bool { return at <= from || at >= to })
	if len(lone) == 0 {
		return
	}
	first := slices.Min(lone)
	i, exact := slices.BinarySearch(own, first)
	if !exact {
		i--
	}
	place := t.place(min(max(i, 0), len(t.Segments)-1))
	place.Time = t.time(first)
	t.add(Finding{Rule: Boundaries, Place: place, Other: model.Name, Count: len(lone)})
}

// unmatched returns the times in a that have none near them in b.
func unmatched(a, b []unit.Seconds, slack unit.Seconds) (lone []unit.Seconds) {
	for _, at := range a {
		for len(b) > 0 && b[0] < at-slack {
			b = b[1:]
		}
		if len(b) == 0 || b[0] > at+slack {
			lone = append(lone, at)
		}
	}
	return lone
}
