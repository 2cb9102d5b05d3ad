package ledger

import (
	"github.com/vbrtui/vbrtui/internal/cbr"
	"github.com/vbrtui/vbrtui/internal/large"
	"github.com/vbrtui/vbrtui/internal/wide"
)

// heatSize is how many points meet in a leaf of a tournament.
const heatSize = 8

// A side is the direction in which a tournament measures height. Its value is
// what a point gains when its sum grows by one.
type side int64

const (
	above side = 1  // the point furthest above a line: the link is most behind there
	below side = -1 // the point furthest below it: the client is most ahead there
)

// A tournament finds which of the points (due[i], sum i) stands furthest to one
// side of a line whose slope only ever falls. It is a kinetic tournament: each
// match keeps its winner at the present slope, and how far the slope can fall
// before any result under it changes. Lowering all sums from some point on
// changes only the matches that straddle that point.
type tournament struct {
	due   []int64
	sums  *Sums
	shift int // point i has sum i+shift
	side  side
	slope cbr.Slope

	matches []match // 1 is the final, and m is between the winners of 2m and 2m+1
}

// A match measures its sums from that of the point before its first, so that it
// is played without reading any, and is untouched by what is cached before it.
type match struct {
	winner   int       // -1 in a match that is wholly past the last point
	due, sum int64     // the winner's
	total    int64     // the last point's sum
	holds    cbr.Slope // the result, down to this slope
}

var always = cbr.Slope{Bits: 0, Ticks: 1}

func newTournament(due []int64, sums *Sums, shift int, side side, slope cbr.Slope) *tournament {
	heats := 1
	for heats*heatSize < len(due) {
		heats *= 2
	}
	t := &tournament{due: due, sums: sums, shift: shift, side: side, slope: slope, matches: large.Slice[match](2 * heats)}
	for m := len(t.matches) - 1; m > 0; m-- {
		t.play(m)
	}
	return t
}

func (t *tournament) sum(i int) int64 { return t.sums.At(i + t.shift) }

func (t *tournament) heats() int { return len(t.matches) / 2 }

// meet makes m the result between itself and the match that follows it. A draw
// goes to the one that a steeper line would favour, so a result holds at its limit.
func (t *tournament) meet(m, next *match) {
	sum := m.total + next.sum
	chord := cbr.Slope{Bits: sum - m.sum, Ticks: next.due - m.due}
	settled := t.slope.Less(chord) // a shallower line would only confirm it
	if settled == (t.side == above) {
		m.winner, m.due, m.sum = next.winner, next.due, sum
	}
	if !settled && m.holds.Less(chord) {
		m.holds = chord
	}
	m.total += next.total
}

// play settles match m from its points, or from the two matches under it.
func (t *tournament) play(m int) {
	result := &t.matches[m]
	if m < t.heats() {
		*result = t.matches[2*m]
		if right := &t.matches[2*m+1]; right.winner >= 0 {
			if t.meet(result, right); result.holds.Less(right.holds) {
				result.holds = right.holds
			}
		}
		return
	}
	from, before := (m-t.heats())*heatSize, int64(0)
	if from >= len(t.due) {
		result.winner, result.holds = -1, always
		return
	}
	if from > 0 {
		before = t.sum(from - 1)
	}
	for i := from; i < min(from+heatSize, len(t.due)); i++ {
		size := t.sum(i) - before
		if point := (match{i, t.due[i], size, size, always}); i == from {
			*result = point
		} else {
			t.meet(result, &point)
		}
		before += size
	}
}

// moved replays what changed when the sums of the points from first on were lowered.
func (t *tournament) moved(first int) {
	if first < len(t.due) {
		for m := t.heats() + first/heatSize; m > 0; m /= 2 {
			t.play(m)
		}
	}
}

// tilt lowers the line's slope, and returns the overall winner.
func (t *tournament) tilt(slope cbr.Slope) int {
	t.slope = slope
	t.replay(1)
	return t.matches[1].winner
}

func (t *tournament) replay(m int) {
	if !t.slope.Less(t.matches[m].holds) {
		return
	}
	if m < t.heats() {
		t.replay(2 * m)
		t.replay(2*m + 1)
	}
	t.play(m)
}

// height returns how far (due, sum) stands to t's side of the line with the given
// slope through the origin, multiplied by slope.Ticks.
func (t *tournament) height(slope cbr.Slope, due, sum int64) wide.Int {
	return wide.Mul(int64(t.side)*sum, slope.Ticks).Sub(wide.Mul(slope.Bits, int64(t.side)*due))
}
