package check

import (
	"errors"
	"fmt"
	"slices"

	"github.com/vbrtui/vbrtui/internal/media/codec"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// An Origin is where a rate and a buffer came from.
type Origin string

// The origins. Of a stream's own, the first that it has is taken.
const (
	Flags   Origin = "flags"
	HRD     Origin = "hrd"
	Encoder Origin = "encoder"
	Level   Origin = "level"
)

// ErrNoLimits is returned where a stream's own limits are asked for in vain.
var ErrNoLimits = errors.New("found no limits to check")

func noLimits(t *trace.Trace, facts codec.Facts) error {
	why := "they are read from H.264 and HEVC alone, bare or in MP4, Matroska or MPEG-TS"
	switch {
	case t.Unit != "":
		why = "a text trace states none"
	case facts.Kind != 0:
		why = "the stream has no HRD parameters, no encoder's settings and no level that sets any"
	}
	return fmt.Errorf("%w: %s", ErrNoLimits, why)
}

// An encode is a video as its encoder saw it, as far as that is known.
type encode struct {
	trace *trace.Trace
	facts codec.Facts
}

func newEncode(t *trace.Trace, asStored bool) encode {
	counted, facts := t.Encoded()
	if counted == nil || asStored {
		return encode{t, facts}
	}
	return encode{retimed(counted, facts), facts}
}

// limits returns the stream's own, or no origin.
func (e encode) limits() (codec.Limits, Origin) {
	switch f := e.facts; {
	case f.HRD.Rate > 0:
		return f.HRD, HRD
	case f.Settings.Rate > 0:
		return f.Settings.Limits, Encoder
	case f.Level.Rate > 0:
		return f.Level.Limits, Level
	}
	return codec.Limits{}, ""
}

// OwnLimits returns those that the stream declares, or no origin.
func (r *Result) OwnLimits() (codec.Limits, Origin) { return r.encode.limits() }

// startFill returns how full the buffer is when playback starts, and whether
// that is the HRD's word. Otherwise it is where x264 and x265 start.
func (e encode) startFill(l smoothing.Link, from Origin) (share float64, byHRD bool) {
	if delay := e.initialDelay(); from == HRD && delay > 0 {
		return min(float64(delay)*float64(l.Rate)/float64(l.Buffer), 1), true
	}
	share = 0.9
	if from == Encoder {
		share = max(share, e.facts.Settings.Fill)
	}
	if frame := float64(l.Rate) / e.trace.FrameRate.PerSecond(); frame > share*float64(l.Buffer) {
		share = min(frame/float64(l.Buffer), 1)
	}
	return share, false
}

// initialDelay returns the HRD's delay before the first frame, or 0. A part
// that starts later has one only where a buffering period starts with it.
func (e encode) initialDelay() unit.Seconds {
	periods, first := e.facts.Periods, e.trace.Number(0)
	if first == 0 && len(periods) > 0 {
		return periods[0].Delay
	}
	i, found := slices.BinarySearchFunc(periods, first, func(p codec.Period, k int) int { return p.Picture - k })
	if !found || !e.picturesAreFrames() {
		return 0
	}
	return periods[i].Delay
}

// picturesAreFrames reports whether the facts number pictures as the trace
// does frames. x264 codes an interlaced frame as one picture.
func (e encode) picturesAreFrames() bool {
	return !e.facts.Fields || e.facts.Kind == codec.H264 && e.facts.Settings.Encoder != ""
}
