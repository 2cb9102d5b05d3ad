package trials

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"
)

// An Estimate is the mean of independent runs.
type Estimate struct {
	Mean   float64 // NaN without a sample
	Margin float64 // half the 95% confidence interval, by Student's t; NaN without two samples
}

// Mean estimates from the samples that are finite numbers.
func Mean(samples []float64) Estimate {
	samples = slices.DeleteFunc(slices.Clone(samples), func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
	n := float64(len(samples))
	switch {
	case n == 0:
		return Estimate{math.NaN(), math.NaN()}
	case n == 1:
		return Estimate{samples[0], math.NaN()}
	case slices.Min(samples) == slices.Max(samples):
		return Estimate{samples[0], 0} // free of the rounding of a sum
	}
	var sum, squares float64
	for _, v := range samples {
		sum += v
	}
	mean := sum / n
	for _, v := range samples {
		squares += (v - mean) * (v - mean)
	}
	return Estimate{mean, studentsT(n-1) * math.Sqrt(squares/(n-1)/n)}
}

// studentsT returns the value that t exceeds, either way, one time in twenty.
// gonum's distuv has it too, but brings its matrices into the program.
func studentsT(freedom float64) float64 {
	x := mathext.InvRegIncBeta(freedom/2, 0.5, 0.05)
	return math.Sqrt(freedom * (1 - x) / x)
}
