package bandwidth

import "github.com/vbrtui/vbrtui/internal/wide"

// A Start is a place where fetching may begin.
type Start struct {
	Sample int   // the first that is then played
	Sent   int64 // the bits before it, which are not fetched
}

// A Need is the rate, Bits in Ticks, that a player which begins at starts[Start]
// needs in order to have a Sample on time.
type Need struct {
	Bits, Ticks   int64
	Start, Sample int
}

// DASH returns the greatest need of any sample from any start: the least rate
// that plays from each of them, lead ticks after fetching begins (ISO/IEC
// 23009-1, @bandwidth). Sample k is whole once sent[k] bits have come, and is
// decoded at due[k], no sooner than the sample of any start before it. The starts
// are in order, the first is at sample 0, and lead is above 0.
func DASH(sent, due []int64, starts []Start, lead int64) Need {
	rate := Need{Ticks: 1}
	behind := func(n Need) wide.Int { return wide.Mul(n.Bits, rate.Ticks).Sub(wide.Mul(rate.Bits, n.Ticks)) }
	need := func(start, k int) Need {
		from := starts[start]
		return Need{Bits: sent[k] - from.Sent, Ticks: lead + due[k] - due[from.Sample], Start: start, Sample: k}
	}
	for {
		worst, most, start, next := rate, wide.Int{}, 0, 0
		for k := range due {
			// Of two starts, the one that is further behind here is so ever after.
			for ; next < len(starts) && starts[next].Sample == k; next++ {
				if behind(need(start, k)).Less(behind(need(next, k))) {
					start = next
				}
			}
			n := need(start, k)
			if by := behind(n); most.Less(by) {
				worst, most = n, by
			}
		}
		if worst == rate {
			return rate
		}
		rate = worst
	}
}
