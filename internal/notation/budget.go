package notation

import (
	"fmt"
	"math/bits"
	"strconv"
	"strings"

	"github.com/vbrtui/vbrtui/trace/unit"
)

// A Share is a part of a whole in billionths, so that 2.7% is exact.
type Share int64

// Percent is a hundredth of the whole.
const Percent Share = 10_000_000

// A Budget is an amount of cache: a size, or a share of what is being cached.
// At most one field is set.
type Budget struct {
	Size  unit.Bits
	Share Share // 0 to 100·Percent
}

// ParseBudget reads a size or a percentage such as 2.7%.
func ParseBudget(s string) (Budget, error) {
	const hint = "a cache budget: write it as 2.7%, 4MB or 800kbit"
	if !strings.HasSuffix(strings.TrimSpace(s), "%") {
		size, err := parseSize(s, hint)
		return Budget{Size: size}, err
	}
	n, suffix, err := split(s, hint)
	if err != nil {
		return Budget{}, err
	}
	if suffix != "%" {
		return Budget{}, misspelt(s, hint)
	}
	share, err := whole(s, n, int64(Percent), int64(100*Percent))
	if err != nil {
		return Budget{}, fmt.Errorf("%q is more than 100%%", s)
	}
	return Budget{Share: Share(share)}, nil
}

// Of returns the budget for something of the given size, rounded down to a bit.
func (b Budget) Of(total unit.Bits) unit.Bits {
	hi, lo := bits.Mul64(uint64(total), uint64(b.Share))
	part, _ := bits.Div64(hi, lo, uint64(100*Percent))
	return b.Size + unit.Bits(part)
}

// String returns b as [ParseBudget] reads it.
func (b Budget) String() string {
	if b.Size > 0 {
		return SpellSize(b.Size)
	}
	return strconv.FormatFloat(float64(b.Share)/float64(Percent), 'f', -1, 64) + "%"
}
