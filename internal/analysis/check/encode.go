package check

import (
	"errors"
	"fmt"
	"strings"

	"github.com/vbrtui/vbrtui/internal/media/codec"
	"github.com/vbrtui/vbrtui/trace"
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
	why := "they are read from H.264 and HEVC alone"
	switch {
	case t.Unit != "":
		why = "a text trace states none"
	case facts.Kind != 0:
		why = "the stream has no HRD parameters, no encoder's settings and no level that sets any"
	case strings.HasSuffix(t.Format, "(H.264)"), strings.HasSuffix(t.Format, "(HEVC)"):
		why = "in this format they are read only from a plain file, with ffmpeg installed"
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
