package trials

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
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
	mean, deviation := stat.MeanStdDev(samples, nil)
	t := distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(0.975)
	return Estimate{mean, t * stat.StdErr(deviation, n)}
}
