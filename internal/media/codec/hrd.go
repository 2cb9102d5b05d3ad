package codec

import "github.com/vbrtui/vbrtui/trace/unit"

// An hrd is the first schedule of a stream's hypothetical reference decoder:
// that of the NAL parameters or, with none, of the VCL ones.
type hrd struct {
	Limits
	vclOnly bool

	// How to read a buffering period and a picture's timing.
	initialBits, removalBits, outputBits int
	subPictures                          bool
}

// readSchedule reads a rate and a buffer, which both codecs scale alike.
func readSchedule(r *bitReader, rateScale, bufferScale int64) Limits {
	rate := (r.golomb() + 1) << (6 + rateScale)
	return Limits{unit.Rate(rate), unit.Bits((r.golomb() + 1) << (4 + bufferScale))}
}

// readH264HRD reads hrd_parameters (H.264, E.1.2).
func readH264HRD(r *bitReader) hrd {
	var h hrd
	schedules := r.upTo(31) + 1
	rateScale, bufferScale := r.bits(4), r.bits(4)
	for i := range schedules {
		if limits := readSchedule(r, rateScale, bufferScale); i == 0 {
			h.Limits = limits
		}
		r.skip(1) // cbr_flag
	}
	h.initialBits, h.removalBits, h.outputBits = int(r.bits(5))+1, int(r.bits(5))+1, int(r.bits(5))+1
	r.skip(5)
	return h
}

// readHEVCHRD reads hrd_parameters (H.265, E.2.2), and keeps those of the
// highest sub-layer, which is the whole stream.
func readHEVCHRD(r *bitReader, subLayers int) hrd {
	var h hrd
	var rateScale, bufferScale int64
	nal, vcl := r.flag(), r.flag()
	if !nal && !vcl {
		return h
	}
	if h.subPictures = r.flag(); h.subPictures {
		r.skip(19)
	}
	rateScale, bufferScale = r.bits(4), r.bits(4)
	if h.subPictures {
		r.skip(4)
	}
	h.initialBits, h.removalBits, h.outputBits = int(r.bits(5))+1, int(r.bits(5))+1, int(r.bits(5))+1
	h.vclOnly = !nal
	for range subLayers {
		schedules := readHEVCScheduleCount(r)
		if nal && vcl {
			schedules *= 2
		}
		for i := range schedules {
			if limits := readSchedule(r, rateScale, bufferScale); i == 0 {
				h.Limits = limits
			}
			if h.subPictures {
				r.skipGolombs(2)
			}
			r.skip(1) // cbr_flag
		}
	}
	return h
}

func readHEVCScheduleCount(r *bitReader) int {
	fixedRate := r.flag()
	if !fixedRate {
		fixedRate = r.flag() // within this sequence
	}
	if fixedRate {
		r.golomb()
	} else if lowDelay := r.flag(); lowDelay {
		return 1
	}
	return r.upTo(31) + 1
}

// initialDelay reads a buffering period (D.1.2 and D.2.2): how long the first
// schedule fills the buffer before this picture is decoded. It is 0 on a fault.
func (h hrd) initialDelay(k Kind, message []byte) unit.Seconds {
	const clock = 90_000
	r := &bitReader{data: message}
	r.golomb() // the parameter set
	if k == HEVC {
		if !h.subPictures {
			r.skipIf(h.removalBits + h.outputBits)
		}
		r.skip(1 + h.removalBits)
	}
	return unit.Seconds(r.bits(h.initialBits)) / clock
}

// skipDisplayHints skips the start of the VUI, which both codecs share.
func skipDisplayHints(r *bitReader) {
	const statedRatio = 255
	if r.flag() && r.bits(8) == statedRatio {
		r.skip(32)
	}
	r.skipIf(1) // overscan
	if r.flag() {
		r.skip(4) // format and range
		r.skipIf(24)
	}
	if r.flag() {
		r.skipGolombs(2) // where chroma is sampled
	}
}

// readFrameRate reads a clock tick, of which a frame lasts so many.
func readFrameRate(r *bitReader, ticks int64) unit.FrameRate {
	units, scale := r.bits(32), r.bits(32)
	if units == 0 || scale == 0 {
		return unit.FrameRate{}
	}
	return unit.FrameRate{Num: scale, Den: ticks * units}
}

// cropped reads an optional window, whose offsets count so many samples.
func cropped(r *bitReader, width, height, stepX, stepY int) (_, _ int) {
	if r.flag() {
		width -= stepX * (r.upTo(largestSide) + r.upTo(largestSide))
		height -= stepY * (r.upTo(largestSide) + r.upTo(largestSide))
	}
	r.bad = r.bad || width <= 0 || height <= 0
	return width, height
}

const largestSide = 1 << 16

// chromaSteps returns how many samples share one of chroma, across and down.
func chromaSteps(format int) (x, y int) {
	return [...]int{1, 2, 2, 1}[format], [...]int{1, 2, 1, 1}[format]
}
