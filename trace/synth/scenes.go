package synth

import (
	"math"
	"math/rand/v2"
)

// A level is a random value that holds for a Pareto-distributed number of
// frames. A shape below 2 gives the long memory that film traces are known for.
type level struct {
	shortest, longest, shape, spread float64

	value float64
	left  int
}

// next moves on by one frame, and reports whether the value changed.
func (l *level) next(random *rand.Rand) bool {
	if l.left--; l.left > 0 {
		return false
	}
	l.left = int(min(l.shortest*math.Pow(1-random.Float64(), -1/l.shape), l.longest))
	l.value = l.spread * random.NormFloat64()
	return true
}

// draw returns frame sizes on an arbitrary scale. The levels are logarithms.
func (f film) draw(frames int, seed, stream uint64) []float64 {
	const (
		opening = 0.55 // how much busier the opening is than the rest
		memory  = 0.97 // of the drift within a scene, from frame to frame
	)
	random := rand.New(rand.NewPCG(seed, stream))
	act := level{shortest: 15 * fps, longest: 240 * fps, shape: 1.4, spread: 0.18}
	scene := level{shortest: 1.5 * fps, longest: 120 * fps, shape: 1.4, spread: 0.3}
	var motion, drift float64

	sizes := make([]float64, frames)
	for k := range sizes {
		act.next(random)
		cut := scene.next(random)
		if cut {
			motion = 0.35 * random.NormFloat64()
		}
		drift = memory*drift + 0.035*random.NormFloat64()
		detail := act.value + scene.value
		if k >= f.openingEnds/8 && k <= f.openingEnds {
			detail = opening + scene.value/2
		}
		weight, noise := math.Exp(motion+2*drift), 0.12
		switch kind := gop[k%len(gop)]; {
		case kind == 'I':
			weight, noise = f.iWeight*math.Exp(drift/2), 0.04
		case cut: // little can be predicted across it
			weight += f.iWeight / 2
		case kind == 'P':
			weight *= f.pWeight
		}
		sizes[k] = weight * math.Exp(detail+noise*random.NormFloat64())
	}
	return sizes
}
