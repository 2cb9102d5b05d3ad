package ledger

import "github.com/vbrtui/vbrtui/internal/large"

// Sums holds running sums that are read far more often than they are changed.
// A sum is split over three levels, so that reading one takes three loads and
// lowering all from some point on touches a few hundred words.
type Sums struct{ fine, middle, coarse []int64 }

const (
	levelBits = 7
	levelMask = 1<<levelBits - 1
)

// NewSums returns sums that start as a copy of values.
func NewSums(values []int64) *Sums {
	fine := large.Slice[int64](len(values))
	copy(fine, values)
	return &Sums{
		fine:   fine,
		middle: make([]int64, len(values)>>levelBits+1),
		coarse: make([]int64, len(values)>>(2*levelBits)+1),
	}
}

// At returns sum i.
func (s *Sums) At(i int) int64 {
	return s.fine[i] + s.middle[i>>levelBits] + s.coarse[i>>(2*levelBits)]
}

// Lowered returns how much, at least, has been taken from sum i. It overlooks
// changes that began near i, and so reads only the two levels that stay in cache.
func (s *Sums) Lowered(i int) int64 { return -s.middle[i>>levelBits] - s.coarse[i>>(2*levelBits)] }

// Lower takes amount from sum i and from all after it.
func (s *Sums) Lower(i int, amount int64) {
	block := i >> levelBits
	lower(s.fine[i:min(i|levelMask+1, len(s.fine))], amount)
	lower(s.middle[block+1:min(block|levelMask+1, len(s.middle))], amount)
	lower(s.coarse[block>>levelBits+1:], amount)
}

func lower(values []int64, amount int64) {
	for i := range values {
		values[i] -= amount
	}
}
