package synth

import (
	"context"
	"math"
	"slices"
)

// fit maps sizes onto the film's range, keeping their order. With z a size's
// place from 0 (least) to 1 (greatest), the map is z^power / (z^power +
// bend·(1 − z^power)): bend sets the mean, and power the deviation.
func (f film) fit(ctx context.Context, sizes []float64) ([]float64, error) {
	least, greatest := slices.Min(sizes), slices.Max(sizes)
	if least == greatest {
		return []float64{f.mean}, nil
	}
	raised, fitted := make([]float64, len(sizes)), make([]float64, len(sizes))
	n := float64(len(sizes))
	crossing(0.01, 10, func(power float64) bool {
		for k, size := range sizes {
			raised[k] = math.Pow((size-least)/(greatest-least), power)
		}
		var mean, square float64
		crossing(1e-9, 1e4, func(bend float64) bool {
			if ctx.Err() != nil {
				return true
			}
			mean, square = 0, 0
			for k, z := range raised {
				size := f.least + (f.greatest-f.least)*z/(z+bend*(1-z))
				fitted[k], mean, square = size, mean+size, square+size*size
			}
			mean, square = mean/n, square/n
			return mean < f.mean
		})
		return square-mean*mean > f.deviation*f.deviation
	})
	return fitted, ctx.Err()
}

// crossing homes in, by ratios, on where past turns true between lo and hi. Its
// last call of past is the nearest.
func crossing(lo, hi float64, past func(float64) bool) {
	for hi/lo > 1.0001 {
		if middle := math.Sqrt(lo * hi); past(middle) {
			hi = middle
		} else {
			lo = middle
		}
	}
}
