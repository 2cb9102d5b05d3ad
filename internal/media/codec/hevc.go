package codec

import "slices"

// readHEVCSequence reads seq_parameter_set_rbsp (H.265, 7.3.2.2.1).
func readHEVCSequence(r *bitReader) (Sequence, error) {
	var s Sequence
	r.skip(4) // the video parameter set
	subLayers := int(r.bits(3)) + 1
	r.skip(1)
	s.level = readHEVCProfile(r, subLayers).level()
	r.upTo(15) // its number
	chroma := r.upTo(3)
	if chroma == 3 {
		r.skip(1)
	}
	width, height := r.upTo(largestSide), r.upTo(largestSide)
	stepX, stepY := chromaSteps(chroma)
	s.Width, s.Height = cropped(r, width, height, stepX, stepY)
	r.skipGolombs(2) // bit depths
	orderBits := r.upTo(12) + 4
	if s.Reorders = readHEVCReordering(r, subLayers); r.bad {
		return Sequence{}, errSequence
	}

	r.skipGolombs(6) // block sizes
	if scaled := r.flag(); scaled && r.flag() {
		skipHEVCScalingLists(r)
	}
	r.skip(2)
	if pcm := r.flag(); pcm {
		r.skip(8)
		r.skipGolombs(2)
		r.skip(1)
	}
	skipHEVCReferenceSets(r)
	if longTerm := r.flag(); longTerm {
		r.skip(r.upTo(32) * (orderBits + 1))
	}
	r.skip(2)
	if r.flag() {
		s.readHEVCVUI(r, subLayers)
	}
	return s, nil
}

// readHEVCProfile reads profile_tier_level (7.3.3).
func readHEVCProfile(r *bitReader, subLayers int) hevcProfile {
	var p hevcProfile
	r.skip(2)
	p.highTier, p.idc = r.flag(), int(r.bits(5))
	r.skip(32 + 4) // compatible profiles, and the source's scan
	p.depth = 16
	for _, depth := range []int{12, 10, 8} {
		if r.flag() {
			p.depth = depth
		}
	}
	p.chroma = "4:4:4"
	for _, chroma := range []string{"4:2:2", "4:2:0", "4:0:0"} {
		if r.flag() {
			p.chroma = chroma
		}
	}
	p.intra = r.flag()
	r.skip(1)
	p.lowerRate = r.flag()
	if r.flag() && p.highThroughput() {
		p.depth = min(p.depth, 14)
	}
	r.skip(34)
	p.levelIDC = int(r.bits(8))

	const profileBits, levelBits = 88, 8
	rest := 0
	for range subLayers - 1 {
		rest += profileBits*int(r.bits(1)) + levelBits*int(r.bits(1))
	}
	if subLayers > 1 {
		rest += 2 * (9 - subLayers)
	}
	r.skip(rest)
	return p
}

// readHEVCReordering reports whether the highest sub-layer reorders pictures.
func readHEVCReordering(r *bitReader, subLayers int) (reorders bool) {
	if forEach := r.flag(); !forEach {
		subLayers = 1
	}
	for range subLayers {
		r.golomb()
		reorders = r.golomb() > 0
		r.golomb()
	}
	return reorders
}

// skipHEVCScalingLists skips scaling_list_data (7.3.4).
func skipHEVCScalingLists(r *bitReader) {
	for _, size := range []struct{ lists, numbers int }{{6, 16}, {6, 64}, {6, 65}, {2, 65}} {
		for range size.lists {
			if stated := r.flag(); stated {
				r.skipGolombs(size.numbers)
			} else {
				r.golomb()
			}
		}
	}
}

// skipHEVCReferenceSets skips each st_ref_pic_set (7.3.7). One may be predicted
// from the one before, and is then as long as that has pictures, so the
// pictures must be worked out.
func skipHEVCReferenceSets(r *bitReader) {
	const mostPictures = 16
	var offsets []int64
	for i := range r.upTo(64) {
		if i > 0 && r.flag() {
			offsets = predictReferences(r, offsets)
			continue
		}
		offsets = offsets[:0]
		for side, count := range []int{r.upTo(mostPictures), r.upTo(mostPictures)} {
			var distance int64
			for range count {
				distance += r.golomb() + 1
				offsets = append(offsets, distance*int64(2*side-1))
				r.skip(1)
			}
		}
	}
}

// predictReferences returns the offsets in the order in which the next set
// refers to them: earlier pictures first, and the nearest first (7.4.8).
func predictReferences(r *bitReader, from []int64) []int64 {
	shift := (1 - 2*r.bits(1)) * (r.golomb() + 1)
	var earlier, later []int64
	for _, offset := range append(from, 0) {
		used := r.flag()
		switch offset += shift; {
		case !used && !r.flag():
		case offset < 0:
			earlier = append(earlier, offset)
		case offset > 0:
			later = append(later, offset)
		}
	}
	slices.Sort(earlier)
	slices.Reverse(earlier)
	slices.Sort(later)
	return append(earlier, later...)
}

// readHEVCVUI reads vui_parameters (E.2.1) as far as the HRD.
func (s *Sequence) readHEVCVUI(r *bitReader, subLayers int) {
	skipDisplayHints(r)
	r.skip(1)
	s.Fields = r.flag()
	r.skip(1)
	if window := r.flag(); window {
		r.skipGolombs(4)
	}
	if timed := r.flag(); !timed {
		return
	}
	s.FrameRate = readFrameRate(r, 1)
	if r.flag() {
		r.golomb()
	}
	if r.flag() {
		if h := readHEVCHRD(r, subLayers); !r.bad {
			s.hrd = h
		}
	}
}

// readVideoSetHRD returns the HRD that a video parameter set (7.3.2.1) gives
// first, if that is the base layer's.
func readVideoSetHRD(r *bitReader) hrd {
	r.skip(12)
	subLayers := int(r.bits(3)) + 1
	r.skip(17)
	readHEVCProfile(r, subLayers)
	readHEVCReordering(r, subLayers)
	layers := int(r.bits(6)) + 1
	r.skip(r.upTo(1023) * layers)
	if timed := r.flag(); !timed {
		return hrd{}
	}
	r.skip(64)
	if r.flag() {
		r.golomb()
	}
	if count, layerSet := r.golomb(), r.golomb(); count > 0 && layerSet == 0 {
		if h := readHEVCHRD(r, subLayers); !r.bad {
			return h
		}
	}
	return hrd{}
}
