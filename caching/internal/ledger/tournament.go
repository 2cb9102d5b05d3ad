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
	fetched int64   // keeps the compiler from dropping the fetching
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

// meet makes m the result between left, which may be m, and the match that follows
// it. A draw goes to the one that a steeper line would favour, so a result holds at
// its limit.
func (t *tournament) meet(m, left, right *match) {
	winner, due, sum, holds := left.winner, left.due, left.sum, left.holds
	chord := cbr.Slope{Bits: left.total + right.sum - sum, Ticks: right.due - due}
	settled := t.slope.Less(chord) // a shallower line would only confirm it
	if settled == (t.side == above) {
		winner, due, sum = right.winner, right.due, sum+chord.Bits
	}
	if !settled && holds.Less(chord) {
		holds = chord
	}
	if holds.Less(right.holds) {
		holds = right.holds
	}
	m.winner, m.due, m.sum, m.total, m.holds = winner, due, sum, left.total+right.total, holds
}

// play settles match m from its points, or from the two matches under it.
func (t *tournament) play(m int) {
	result := &t.matches[m]
	if m < t.heats() {
		if left, right := &t.matches[2*m], &t.matches[2*m+1]; right.winner >= 0 {
			t.meet(result, left, right)
		} else {
			*result = *left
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
	var point match
	for i := from; i < min(from+heatSize, len(t.due)); i++ {
		size := t.sum(i) - before
		if before += size; i == from {
			result.winner, result.due, result.sum, result.total, result.holds = i, t.due[i], size, size, always
		} else {
			point.winner, point.due, point.sum, point.total, point.holds = i, t.due[i], size, size, always
			t.meet(result, result, &point)
		}
	}
}

// fetch brings into the cache what [tournament.moved] will need. Asked for together,
// it comes in the time of one match.
func (t *tournament) fetch(first int) {
	var sum int64
	for m := t.heats() + min(max(first, 0), len(t.due)-1)/heatSize; m > 1; m /= 2 {
		left, right := &t.matches[m&^1], &t.matches[m|1]
		sum += int64(left.winner) + right.due + right.holds.Ticks
	}
	t.fetched = sum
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
