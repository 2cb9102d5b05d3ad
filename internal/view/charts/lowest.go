package charts

import (
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// LowestFill is [Fill] just after each frame is decoded, where the buffer is at
// its lowest: the curve meets zero where playback stalls or leans on the proxy.
func LowestFill(t *trace.Trace, l smoothing.Link, played *smoothing.Playback) figure.Chart {
	c := Fill(t, l, played)
	c.Y.Label = "lowest fill"
	c.Series[0] = perFrame(t, "fill", figure.Line, func(k int) float64 {
		if k < l.Prefix {
			return played.Fill[k].Bytes()
		}
		return max(played.Fill[k]-unit.Level(t.Sizes[k]), 0).Bytes()
	})
	return c
}
