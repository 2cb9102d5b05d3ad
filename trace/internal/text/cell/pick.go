package cell

import "slices"

// small bounds quantisers, layer numbers and the like.
const small = 64

// SizeCandidates returns those of the eligible columns whose values could be
// frame sizes. One alone means that the values leave no doubt.
func SizeCandidates(columns []Column, eligible func(i int) bool) []int {
	// Each test is tried only if no column has passed the ones before it.
	for _, could := range []func(Column) bool{
		Column.LooksLikeSizes,
		func(c Column) bool { return c.Whole && c.Max() >= small && (c.Distinct == 1 || c.climbsByChance()) },
		func(c Column) bool { return c.varies() && !c.Binary() },
	} {
		var found []int
		for i, c := range columns {
			if c.Kind == Number && eligible(i) && c.Median() >= 0 && could(c) {
				found = append(found, i)
			}
		}
		if len(found) > 0 {
			return slices.DeleteFunc(slices.Clone(found), func(i int) bool {
				return slices.ContainsFunc(found, func(j int) bool { return columns[i].countsPacketsOf(columns[j]) })
			})
		}
	}
	return nil
}

// LooksLikeSizes reports whether a numeric column goes up and down, and is
// neither as small as a quantiser nor as fractional as a PSNR.
func (c Column) LooksLikeSizes() bool {
	return c.varies() && c.Max() >= small && (c.Whole || c.Median() > 100)
}

func (c Column) varies() bool { return c.Distinct > 1 && !c.Rising() }

// climbsByChance reports whether there are so few values that sizes might well
// be in rising order.
func (c Column) climbsByChance() bool { return len(c.Values) < 8 && c.Min() > 0 && !c.Counts() }

// countsPacketsOf reports whether c is the number of packets, of one fixed
// size, that each of sizes needs.
func (c Column) countsPacketsOf(sizes Column) bool {
	const smallestPacket = 40
	if len(c.Values) != len(sizes.Values) || !c.Whole {
		return false
	}
	packet, proportional := 0.0, true
	for k, count := range c.Values {
		packet = max(packet, sizes.Values[k]/max(count, 1))
		proportional = proportional && sizes.Values[k]*c.Values[0] == sizes.Values[0]*count
	}
	for k, count := range c.Values {
		// Headers may travel in packets of their own.
		if count > sizes.Values[k]/packet*1.05+4 {
			return false
		}
	}
	return packet >= smallestPacket && !proportional
}
