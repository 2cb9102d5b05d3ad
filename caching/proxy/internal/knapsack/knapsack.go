// Package knapsack solves the multiple-choice knapsack problem: take at most one
// option from each group, for the greatest profit within a capacity. With one
// option in each group it is the 0-1 problem.
//
// A table over all groups and all bytes would be too large to fill between two
// requests. So the greedy solution is found first, and its distance from the
// fractional optimum rules out every option that cannot be part of a better
// one. That step is exact, and settles most groups. Dynamic programming then
// shares the space that is left among the rest.
package knapsack

import (
	"cmp"
	"iter"
	"slices"
)

// An Option is one thing that a group offers.
type Option struct {
	Size   int64   // above zero
	Profit float64 // an option worth 0 is never taken
}

// None is the choice of a group from which nothing is taken.
const None = -1

// Solve returns the option to take from each group. The open space is cut into
// at most the given number of cells, and sizes are rounded up to whole cells.
// The result always fits, is no worse than the greedy one, and is the optimum
// if no size had to be rounded.
func Solve(groups [][]Option, capacity int64, cells int) []int {
	chosen, price := greedy(groups, capacity)
	slack := bound(groups, capacity, price) - profit(groups, chosen)
	if slack <= 0 {
		return chosen
	}
	exact, open, left := reduce(groups, capacity, price, slack)
	if left >= 0 {
		fill(open, left, int64(cells), exact)
		if profit(groups, exact) > profit(groups, chosen) {
			return exact
		}
	}
	return chosen
}

// Hull yields the options on a group's upper hull, the smallest first, each with
// what it adds to the one before.
func Hull(group []Option, capacity int64) iter.Seq2[int, Option] {
	return func(yield func(int, Option) bool) {
		for u := steepest(group, 0, None, capacity); u.density > 0; u = steepest(group, 0, u.to, capacity) {
			if from, to := at(group, u.from), group[u.to]; !yield(u.to, Option{to.Size - from.Size, to.Profit - from.Profit}) {
				return
			}
		}
	}
}

func at(group []Option, i int) Option {
	if i == None {
		return Option{}
	}
	return group[i]
}

func profit(groups [][]Option, chosen []int) float64 {
	sum := 0.0
	for g, i := range chosen {
		sum += at(groups[g], i).Profit
	}
	return sum
}

// An upgrade moves a group from one option to the next on its upper hull.
type upgrade struct {
	group, from, to int
	density         float64
}

// greedy takes upgrades in order of profit for each byte. It also returns the
// price of space: the density of the first that did not fit.
func greedy(groups [][]Option, capacity int64) (chosen []int, price float64) {
	chosen = slices.Repeat([]int{None}, len(groups))
	upgrades := make([]upgrade, 0, len(groups))
	for g, group := range groups {
		for u := steepest(group, g, None, capacity); u.density > 0; u = steepest(group, g, u.to, capacity) {
			upgrades = append(upgrades, u)
		}
	}
	slices.SortFunc(upgrades, func(a, b upgrade) int {
		if a.density != b.density {
			return cmp.Compare(b.density, a.density)
		}
		return cmp.Or(a.group-b.group, cmp.Compare(groups[a.group][a.to].Size, groups[b.group][b.to].Size))
	})
	for _, u := range upgrades {
		more := groups[u.group][u.to].Size - at(groups[u.group], u.from).Size
		if chosen[u.group] == u.from && more <= capacity {
			chosen[u.group], capacity = u.to, capacity-more
		} else {
			price = max(price, u.density)
		}
	}
	return chosen, price
}

func steepest(group []Option, g, from int, capacity int64) upgrade {
	best, base := upgrade{group: g, from: from}, at(group, from)
	for i, o := range group {
		if o.Size > base.Size && o.Size <= capacity {
			if density := (o.Profit - base.Profit) / float64(o.Size-base.Size); density > best.density {
				best.to, best.density = i, density
			}
		}
	}
	return best
}

// surplus returns the most that a group gains if it must pay for its space.
func surplus(group []Option, capacity int64, price float64) float64 {
	best := 0.0
	for _, o := range group {
		if o.Size <= capacity {
			best = max(best, o.Profit-price*float64(o.Size))
		}
	}
	return best
}

// bound returns a profit that no solution exceeds, whatever the price.
func bound(groups [][]Option, capacity int64, price float64) float64 {
	sum := price * float64(capacity)
	for _, group := range groups {
		sum += surplus(group, capacity, price)
	}
	return sum
}

// A rival is an option still in the running, measured against its group's smallest.
type rival struct {
	group, option int
	extra         Option
}

// reduce gives each group the smallest of its options that lose less than slack
// against the bound, and returns the others, by group, and the space left.
func reduce(groups [][]Option, capacity int64, price, slack float64) (chosen []int, open [][]rival, left int64) {
	const rounding = 1e-9
	chosen, left = make([]int, len(groups)), capacity
	var alive []int
	for g, group := range groups {
		floor := surplus(group, capacity, price)*(1-rounding) - slack*(1+rounding)
		alive = alive[:0]
		for i := None; i < len(group); i++ {
			if o := at(group, i); o.Size <= capacity && o.Profit-price*float64(o.Size) >= floor {
				alive = append(alive, i)
			}
		}
		chosen[g] = slices.MinFunc(alive, func(a, b int) int { return cmp.Compare(at(group, a).Size, at(group, b).Size) })
		base := at(group, chosen[g])
		left -= base.Size
		var rivals []rival
		for _, i := range alive {
			if o := at(group, i); o.Profit > base.Profit {
				rivals = append(rivals, rival{g, i, Option{o.Size - base.Size, o.Profit - base.Profit}})
			}
		}
		if rivals != nil {
			open = append(open, rivals)
		}
	}
	return chosen, open, left
}
