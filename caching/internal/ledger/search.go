package ledger

import (
	"github.com/vbrtui/vbrtui/internal/cbr"
	"github.com/vbrtui/vbrtui/internal/wide"
)

// A search asks a tournament what would stand furthest from a shallower line if
// some sums were lowered, and changes nothing in it.
type search struct {
	*tournament
	line    cbr.Slope
	from    int   // the sums of the points from here on
	lowered int64 // are less by this much
	end     int   // the points from here on do not count

	earliest bool // take the first point that beats the record, and not the highest

	found  int // -1 until a point beats the record
	record wide.Int
}

// beat returns the point that stands highest, if that is higher than record; or -1.
func (s search) beat(record wide.Int) int {
	s.found, s.record = -1, record
	s.visit(1, 0, s.heats()*heatSize, 0)
	return s.found
}

// heightAt returns the height of a point, lowered if point i is.
func (s *search) heightAt(i int, due, sum int64) wide.Int {
	if i >= s.from {
		sum -= s.lowered
	}
	return s.height(s.line, due, sum)
}

func (s *search) offer(i int, due, sum int64) {
	if height := s.heightAt(i, due, sum); i < s.end && s.record.Less(height) {
		if s.found = i; s.earliest {
			s.end = i
		} else {
			s.record = height
		}
	}
}

// visit searches match m, which is among the points [lo, hi) and starts from the sum before.
func (s *search) visit(m, lo, hi int, before int64) {
	if lo >= s.end {
		return
	}
	// The lowering and the tilt are each granted at the end where they help most.
	last := min(hi, len(s.due)) - 1
	match, bestLowered, bestTilted := &s.matches[m], lo, last
	if s.side == below {
		bestLowered, bestTilted = last, lo
	}
	ceiling, stale := s.heightAt(bestLowered, match.due, before+match.sum), s.line.Less(match.holds)
	if stale {
		const rounding = 1 + 1e-12
		tilt := wide.Mul(match.holds.Bits, s.line.Ticks).Sub(wide.Mul(s.line.Bits, match.holds.Ticks)).Float() / float64(match.holds.Ticks)
		if tilt*float64(int64(s.side)*(s.due[bestTilted]-match.due))*rounding < s.record.Sub(ceiling).Float() {
			return
		}
	} else if !s.record.Less(ceiling) {
		return
	}
	if m >= s.heats() {
		for i := lo; i <= last; i++ {
			s.offer(i, s.due[i], s.sum(i))
		}
		return
	}
	if s.offer(match.winner, match.due, before+match.sum); !stale && !s.record.Less(ceiling) {
		return
	}
	mid, between := (lo+hi)/2, before+s.matches[2*m].total
	if s.side == above && !s.earliest {
		s.visit(2*m+1, mid, hi, between)
		s.visit(2*m, lo, mid, before)
	} else {
		s.visit(2*m, lo, mid, before)
		s.visit(2*m+1, mid, hi, between)
	}
}
