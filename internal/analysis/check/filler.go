package check

import (
	"math"
	"slices"

	"github.com/vbrtui/vbrtui/internal/media/codec"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// x264 and x265 write filler after a picture, and charge it to what the link
// brings before the next. With a buffer of one frame, some of it can lie past
// the buffer's end: the smallest filler is several bytes, and the buffer is
// rounded down to a kilobit. The picture itself is on time, and the encoder's
// own account has no underflow.

// fitted returns the encode without that filler, and the limits that it was
// written for; or nil where there is none.
func (e encode) fitted() (*trace.Trace, codec.Limits, error) {
	own, from := e.limits()
	if from == Level || from == "" || len(e.facts.Filler) == 0 {
		return nil, own, nil
	}
	link := smoothing.Link{Rate: own.Rate, Buffer: own.Buffer}
	link.StartFill, _ = e.startFill(link, from)
	played, err := link.Play(e.trace)
	if err != nil || len(played.Late) == 0 {
		return nil, own, err
	}
	fitted := *e.trace
	fitted.Sizes = slices.Clone(fitted.Sizes)
	for _, late := range played.Late {
		k := late.Frame
		if n := fitted.Number(k); n < len(e.facts.Filler) {
			filler := min(unit.Bits(e.facts.Filler[n])*unit.Byte, fitted.Sizes[k])
			fitted.Sizes[k] -= min(unit.Bits(math.Ceil(float64(late.Short))), filler, overhang(own, fitted.Time(k+1)-fitted.Time(k)))
		}
	}
	return &fitted, own, nil
}

// overhang returns the most filler that can lie past the buffer, after a frame
// that lasts so long. Any more is a true overrun.
func overhang(own codec.Limits, lasts unit.Seconds) unit.Bits {
	const smallestFiller, tick = 7 * unit.Byte, 1.0 / 90_000 // the HRD's delay is rounded down to a tick
	return max(unit.Bits(float64(own.Rate)*float64(lasts+tick))+smallestFiller-own.Buffer, 0)
}

// excuseFiller plays the fitted encode in place of the whole, if the link has
// all that the encoder was promised. On a lesser link filler counts in full.
func (r *Result) excuseFiller() error {
	if !r.Recounted {
		return nil
	}
	fitted, own, err := r.encode.fitted()
	if fitted == nil || r.Link.Rate < own.Rate || r.Link.Buffer < own.Buffer {
		return err
	}
	played, err := r.Link.Play(fitted)
	if err == nil && len(played.Late) < len(r.Late) {
		r.Trace, r.Playback, r.Excused = fitted, played, len(r.Late)-len(played.Late)
	}
	return err
}
