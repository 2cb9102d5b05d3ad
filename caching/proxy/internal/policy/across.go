package policy

import (
	"math"

	"github.com/vbrtui/vbrtui/caching/proxy/internal/engine"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// The across policies read the three patterns on a grid of videos, by popularity,
// and their layers, where layerSegment reads them on the grid of one video's
// segments. A layer is as popular as its video, divided by some factor for each
// layer below it, and the least popular layer goes, from its end.

// newAcrossVertical takes all of the least popular video before any of the next.
func newAcrossVertical(p *engine.Proxy, parameters *Parameters) engine.Policy {
	return acrossVideos(p, parameters, 0)
}

// newAcrossHorizontal takes the top layer of every video before a lower one of any.
func newAcrossHorizontal(p *engine.Proxy, parameters *Parameters) engine.Policy {
	const moreThanAnyHeat = 1e10
	return acrossVideos(p, parameters, moreThanAnyHeat)
}

// newAcrossCombined leaves a staircase, with a layer more for twice the popularity.
func newAcrossCombined(p *engine.Proxy, parameters *Parameters) engine.Policy {
	return acrossVideos(p, parameters, math.Ln2)
}

// acrossVideos takes the logarithm of the factor.
func acrossVideos(p *engine.Proxy, parameters *Parameters, tilt float64) engine.Policy {
	c := &layerSegment{newStacks(p, parameters, horizontal), int32(parameters.Layer.Window)}
	c.worth = func(video int32, _ unit.Bits, layer int) float64 {
		return c.watched.per(video, float64(length(p, video))) - tilt*float64(layer)
	}
	return c
}
