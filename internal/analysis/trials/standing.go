package trials

import (
	"cmp"
	"math"
	"slices"
)

// A Standing is how one series of a sweep did on one metric.
type Standing struct {
	Series  int        // its position among those that were ranked
	Places  []Estimate // at each swept value
	Overall Estimate   // of the mean over the swept values; NaN if one is missing

	runs []float64 // that mean in each run
}

// Rank orders series by their mean over the swept values, the highest or the
// lowest first, and last those that have none. The samples are by series, then by
// swept value, then by run.
func Rank(samples [][][]float64, lowestFirst bool) []Standing {
	standings := make([]Standing, len(samples))
	for i, places := range samples {
		s := Standing{Series: i, runs: make([]float64, len(places[0]))}
		for _, runs := range places {
			s.Places = append(s.Places, Mean(runs))
			for r, v := range runs {
				s.runs[r] += v / float64(len(places))
			}
		}
		s.Overall = Mean(s.runs)
		standings[i] = s
	}
	slices.SortStableFunc(standings, func(a, b Standing) int { return Order(a.Overall.Mean, b.Overall.Mean, lowestFirst) })
	return standings
}

// Order compares two figures as [Rank] does: it is negative if a comes first.
func Order(a, b float64, lowestFirst bool) int {
	if lowestFirst {
		a, b = -a, -b
	}
	return cmp.Compare(b, a) // which takes NaN for the least
}

// Gap estimates how far apart two standings are. It pairs their runs, which had
// the same workloads, so its margin is far narrower than theirs.
func Gap(a, b Standing) Estimate {
	differences := make([]float64, len(a.runs))
	for r := range differences {
		differences[r] = a.runs[r] - b.runs[r]
	}
	gap := Mean(differences)
	gap.Mean = math.Abs(gap.Mean)
	return gap
}

// MayBeZero reports whether zero lies within the confidence interval.
func (e Estimate) MayBeZero() bool { return math.Abs(e.Mean) <= e.Margin }
