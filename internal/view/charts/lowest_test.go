package charts_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/vbrtui/vbrtui/internal/view/charts"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

func TestLowestFillDipsToThePlaybacksLowest(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 200 {
		sizes := make([]unit.Bits, 20)
		for k := range sizes {
			sizes[k] = unit.Bits(random.IntN(800))
		}
		video, err := trace.New(sizes, unit.FrameRate{Num: 1, Den: 1})
		if err != nil {
			t.Fatal(err)
		}
		link := smoothing.Link{Model: smoothing.Model{Prefix: random.IntN(3)}, Rate: unit.Rate(300 + random.IntN(500)), Buffer: 2000, StartFill: 0.5}
		played, err := link.Play(video)
		if err != nil {
			t.Fatal(err)
		}
		curve, lowest := charts.LowestFill(video, link, played).Series[0], math.Inf(1)
		for k := range curve.Len {
			_, y := curve.At(k)
			lowest = min(lowest, y)
		}
		if lowest != played.Lowest.Bytes() {
			t.Fatalf("%v on %+v: the curve dips to %v, the playback to %v", sizes, link, lowest, played.Lowest.Bytes())
		}
	}
}
