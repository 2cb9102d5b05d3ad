package normalized

import (
	"cmp"
	"math"
	"slices"

	"github.com/vbrtui/vbrtui/internal/cbr"
)

// slack is more than the relative rounding error of one step with a slope.
// Slopes in floating point only rule boxes out; frames are compared exactly.
const slack = 1e-15

// A ceiling is a slope that no candidate in a box exceeded when the box was last
// searched. Whatever has been cached ahead of the box since then has come off
// all of them, so the ceiling sinks without being touched.
type ceiling struct {
	slope  float64
	perBit float64 // how far it sinks for each bit cached ahead
	taken  int64   // what had then been cached ahead of the anchor
	anchor int32   // the box's first instant at the time
}

// A suspect is a box that may hold ties, with its ceiling.
type suspect struct {
	slope float64
	box   int32
}

// breakTie moves o.best to the candidate with the greatest slope, and then the
// lowest number, among those that tie with the greatest B_norm. The search takes
// the witnesses' word, so its find is checked; a wrong find adds the witnesses
// that rule it out.
func (o *Order) breakTie() {
	o.suspects = o.suspects[:0]
	for _, l := range slices.Backward(o.leads) {
		if l.promise < o.greatest-tie {
			break
		}
		o.suspects = append(o.suspects, suspect{o.steepest(l.box), l.box})
	}
	slices.SortFunc(o.suspects, func(a, b suspect) int { return cmp.Compare(b.slope, a.slope) })
	for sure := o.best; ; {
		o.prefer(sure)
		for _, s := range o.suspects {
			if s.slope < o.bestSlope {
				break
			}
			o.seekTied(s.box)
		}
		if o.best == sure || o.exact(o.best) >= o.greatest-tie {
			return
		}
		o.ruleOut(o.best, o.greatest-tie)
	}
}

func (o *Order) prefer(c candidate) { o.best, o.bestSlope = c, o.roughSlope(c)*(1-slack) }

func (o *Order) slope(c candidate) cbr.Slope {
	return cbr.Slope{Bits: o.stream.Sent(int(c.frame)), Ticks: o.stream.Due(int(c.instant))}
}

func (o *Order) roughSlope(c candidate) float64 {
	s := o.slope(c)
	return float64(s.Bits) / float64(s.Ticks)
}

func (o *Order) beatsBest(c candidate) bool {
	own, best := o.slope(c), o.slope(o.best)
	return best.Less(own) || c.frame < o.best.frame && !own.Less(best)
}

// steepest returns a slope that no candidate in box i exceeds.
func (o *Order) steepest(i int32) float64 {
	b := &o.tree.boxes[i]
	if b.first > b.last {
		return math.Inf(-1)
	}
	return b.slope*(1+slack) - float64(o.stream.TakenAhead(int(b.anchor))-b.taken)*b.perBit
}

// survey sets the ceiling of box i from its candidates, or from its children.
func (o *Order) survey(i int32) {
	b, slope := &o.tree.boxes[i], 0.0
	if b.first > b.last {
		return
	}
	if b.isLeaf() {
		for _, c := range o.tree.leaf(i) {
			if s := o.roughSlope(c); s > slope {
				slope = s
			}
		}
	} else {
		slope = max(o.steepest(b.start), o.steepest(b.start+1))
	}
	b.ceiling = ceiling{slope, 1 / float64(o.stream.Due(int(b.last))), o.stream.TakenAhead(int(b.first)), b.first}
}

func (o *Order) seekTied(i int32) {
	enough := o.greatest - tie
	if o.promise(i) < enough {
		return
	}
	if b := &o.tree.boxes[i]; b.isLeaf() {
		for _, c := range o.tree.leaf(i) {
			if c.frame <= o.peakFrame && o.beatsBest(c) && o.bound(c.extent()) >= enough {
				o.prefer(c)
			}
		}
	} else {
		first, second := b.start, b.start+1
		firstSlope, secondSlope := o.steepest(first), o.steepest(second)
		if secondSlope > firstSlope {
			first, second, firstSlope, secondSlope = second, first, secondSlope, firstSlope
		}
		if firstSlope >= o.bestSlope {
			o.seekTied(first)
		}
		if secondSlope >= o.bestSlope {
			o.seekTied(second)
		}
	}
	o.survey(i)
}
