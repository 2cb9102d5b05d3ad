package knapsack

// maxTable bounds the memory of the table, in bytes, where very many groups tie.
const maxTable = 1 << 25

// fill shares space among the open groups by dynamic programming, and changes
// chosen for those that get some. A group has fewer than 256 rivals.
func fill(open [][]rival, space, cells int64, chosen []int) {
	cells = max(min(cells, maxTable/int64(len(open)+1)), 1)
	var divisor int64
	for _, rivals := range open {
		for _, r := range rivals {
			divisor = gcd(divisor, r.extra.Size)
		}
	}
	divisor = max(divisor, 1)
	cell := max((space/divisor+cells-1)/cells, 1) * divisor
	width := int(space/cell) + 1
	weight := func(r rival) int { return int(min((r.extra.Size+cell-1)/cell, int64(width))) }

	best, before := make([]float64, width), make([]float64, width)
	taken := make([]uint8, len(open)*width) // 1 + the rival that is best in so many cells
	for g, rivals := range open {
		copy(before, best)
		for i, r := range rivals {
			w := weight(r)
			for z := w; z < width; z++ {
				if p := before[z-w] + r.extra.Profit; p > best[z] {
					best[z], taken[g*width+z] = p, uint8(i+1)
				}
			}
		}
	}
	for g, z := len(open)-1, width-1; g >= 0; g-- {
		if i := taken[g*width+z]; i > 0 {
			r := open[g][i-1]
			chosen[r.group], z = r.option, z-weight(r)
		}
	}
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
