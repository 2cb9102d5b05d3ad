package codec

// readH264Sequence reads seq_parameter_set_data (H.264, 7.3.2.1.1).
func readH264Sequence(r *bitReader) (Sequence, error) {
	var s Sequence
	profile, constraints, level := r.bits(8), r.bits(8), r.bits(8)
	s.level = h264Level(int(profile), int(level), constraints&0x10 != 0)
	r.upTo(31) // its number
	chroma := 1
	switch profile {
	case 44, 83, 86, 100, 110, 118, 122, 128, 134, 135, 138, 139, 244:
		lists := 8
		if chroma = r.upTo(3); chroma == 3 {
			s.SeparatePlanes, lists = r.flag(), 12
		}
		r.skipGolombs(2) // bit depths
		r.skip(1)
		if r.flag() {
			skipH264ScalingLists(r, lists)
		}
	}
	s.FrameNumBits = r.upTo(12) + 4
	switch r.upTo(2) { // how the display order is coded
	case 0:
		r.golomb()
	case 1:
		r.skip(1)
		r.skipGolombs(2)
		r.skipGolombs(r.upTo(255))
	}
	r.golomb() // reference frames
	r.skip(1)

	const macroblock = 16
	width, height := macroblock*(r.upTo(largestSide)+1), macroblock*(r.upTo(largestSide)+1)
	stepX, stepY := chromaSteps(chroma)
	if s.Fields = !r.flag(); s.Fields {
		height, stepY = 2*height, 2*stepY
		r.skip(1)
	}
	r.skip(1)
	if s.Width, s.Height = cropped(r, width, height, stepX, stepY); r.bad {
		return Sequence{}, errSequence
	}
	if r.flag() {
		s.readH264VUI(r)
	}
	return s, nil
}

func skipH264ScalingLists(r *bitReader, lists int) {
	for i := range lists {
		if !r.flag() {
			continue
		}
		size := 16
		if i >= 6 {
			size = 64
		}
		for scale := int64(8); size > 0 && scale != 0; size-- {
			scale = (scale + r.signed()) & 0xFF
		}
	}
}

// readH264VUI reads vui_parameters (E.1.1) as far as pic_struct_present_flag.
func (s *Sequence) readH264VUI(r *bitReader) {
	skipDisplayHints(r)
	if r.flag() {
		s.FrameRate = readFrameRate(r, 2)
		r.skip(1)
	}
	for _, vcl := range []bool{false, true} {
		if !r.flag() {
			continue
		}
		if h := readH264HRD(r); !r.bad && s.hrd.Rate == 0 {
			s.hrd, s.hrd.vclOnly = h, vcl
		}
	}
	if s.hrd.Rate > 0 {
		r.skip(1) // low_delay_hrd_flag
	}
	s.statesStructure = r.flag()
}

// FieldsShown returns for how many field periods an H.264 picture is shown, by
// one of its SEI units, or 0 if that does not say (D.1.3).
func (s Sequence) FieldsShown(sei []byte) int {
	if !s.statesStructure {
		return 0
	}
	for topic, message := range messages(H264.payload(nil, sei)) {
		if topic != pictureTiming {
			continue
		}
		r := &bitReader{data: message}
		r.skip(s.hrd.removalBits + s.hrd.outputBits)
		if structure := r.bits(4); !r.bad {
			return [16]int{2, 1, 1, 2, 2, 3, 3, 4, 6}[structure]
		}
	}
	return 0
}
