package check

import (
	"math"
	"slices"

	"github.com/vbrtui/vbrtui/internal/media/codec"
	"github.com/vbrtui/vbrtui/smoothing"
)

// startFill returns how full the buffer is when playback starts, and whether
// that is the HRD's word. Otherwise it is where x264 and x265 start.
func (e encode) startFill(l smoothing.Link, from Origin) (share float64, byHRD bool) {
	share = 0.9
	if from == Encoder {
		share = max(share, e.facts.Settings.Fill)
	}
	share = max(share, float64(l.Rate)/e.trace.FrameRate.PerSecond()/float64(l.Buffer))
	if from == HRD {
		share, byHRD = e.declaredFill(l, share)
	}
	return min(share, 1), byHRD
}

// declaredFill returns the share that the next buffering period asks for. A
// recording or a part may start before it, and then needs enough to get there.
func (e encode) declaredFill(l smoothing.Link, usual float64) (share float64, byHRD bool) {
	t, periods := e.trace, e.facts.Periods
	first := t.Number(0)
	i, _ := slices.BinarySearchFunc(periods, first, func(p codec.Period, k int) int { return p.Picture - k })
	if i == len(periods) || periods[i].Picture-first >= t.Len() {
		return usual, false
	}
	rate, buffer, lead := float64(l.Rate), float64(l.Buffer), periods[i].Picture-first
	declared := float64(periods[i].Delay) * rate
	if lead == 0 {
		return declared / buffer, true
	}
	need := declared
	for k := lead - 1; k >= 0; k-- {
		need = math.Ceil(max(need-rate*float64(t.Time(k+1)-t.Time(k)), 0)) + float64(t.Sizes[k])
	}
	if first == 0 {
		return max(need, declared) / buffer, true
	}
	return max(need/buffer, usual), need/buffer > usual
}
