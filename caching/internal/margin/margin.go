// Package margin follows how much video a client on a paced link has in hand,
// and yields the caching order (Miao and Ortega's SCB) that props up the worst
// moment.
//
// By the time frame k is due the link has delivered the least of r·τ_k and, for
// each f ≤ k, S_(f−1) + B + r·(τ_k − τ_f). The f that gives the least is the
// last frame at which the buffer was full.
package margin

import (
	"math"
	"sort"

	"github.com/vbrtui/vbrtui/caching/internal/ledger"
)

// Never is the margin once the client has everything.
const Never = math.MaxInt64

// neverFull stands for a frame before the first, when the link started empty.
const neverFull = -1

// blockSize is how many frames share one remembered margin.
const blockSize = 64

// A Link is a paced sender and its client's buffer.
type Link struct {
	PerTick   float64 // bits
	Buffer    float64 // bits
	Tolerance float64 // amounts that differ by less are equal
}

// A stream is frames sent over a Link.
type stream struct {
	Link
	sent *ledger.Sums
	due  []int64
}

// A trough is a margin in ticks, and the last full frame before it.
type trough struct {
	margin int64
	full   int
}

// Smallest returns the smallest margin of a stream, in ticks.
func Smallest(sent, due []int64, link Link) int64 {
	s := stream{link, ledger.NewSums(sent), due}
	return s.scan(0, len(due), neverFull).margin
}

// arrived returns what has been delivered when frame k is due, if the link has
// not paused since frame full.
func (s stream) arrived(k, full int) float64 {
	if full == neverFull {
		return s.PerTick * float64(s.due[k])
	}
	return float64(s.sent.At(full)) + s.Buffer + s.PerTick*float64(s.due[k]-s.due[full])
}

// fuller returns k if the buffer would be full at k, having last been so at
// the earlier frame full, and otherwise full.
func (s stream) fuller(full, k int) int {
	if float64(s.sent.At(k))+s.Buffer <= s.arrived(k, full)+s.Tolerance {
		return k
	}
	return full
}

// firstMissing returns the first frame that is not all within so many bits, or
// the number of frames.
func (s stream) firstMissing(arrived float64) int {
	return sort.Search(len(s.due), func(j int) bool { return float64(s.sent.At(j+1)) > arrived+s.Tolerance })
}

// scan returns the earliest smallest margin among frames [from, to).
func (s stream) scan(from, to, full int) trough {
	worst := trough{Never, neverFull}
	missing := s.firstMissing(s.arrived(from, s.fuller(full, from)))
	for k := from; k < to; k++ {
		full = s.fuller(full, k)
		for held := s.arrived(k, full) + s.Tolerance; missing < len(s.due) && float64(s.sent.At(missing+1)) <= held; {
			missing++
		}
		if missing == len(s.due) {
			break
		}
		if m := s.due[missing] - s.due[k]; m < worst.margin {
			worst = trough{m, full}
		}
	}
	return worst
}
