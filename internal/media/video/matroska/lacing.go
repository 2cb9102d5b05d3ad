package matroska

// readSizes fills r.frames, and reports whether the sizes agree with the block's.
func (r *reader) readSizes(e element, lacing byte) bool {
	r.frames = r.frames[:0]
	var others, sum int64 // frames before the last, which has what is left
	if lacing != 0 {
		others = int64(bigEndian(r.head(e, 1)))
	}
	for range others {
		var size int64
		switch lacing {
		case xiphLacing:
			size = r.xiphSize(e)
		case ebmlLacing:
			size = r.ebmlSize(e)
		case evenLacing:
			size = (e.end - r.in.Offset()) / (others + 1)
		}
		if size < 0 || size > e.end {
			return false
		}
		r.frames, sum = append(r.frames, blockFrame{size: size}), min(sum+size, e.end)
	}
	last := e.end - r.in.Offset() - sum
	r.frames = append(r.frames, blockFrame{size: last})
	return last >= 0 && (lacing != evenLacing || last == r.frames[0].size)
}

// xiphSize reads a sum of bytes that ends at the first below 255, or returns -1.
func (r *reader) xiphSize(e element) (size int64) {
	for {
		b := r.head(e, 1)
		if len(b) == 0 {
			return -1
		}
		if size += int64(b[0]); b[0] < 255 {
			return size
		}
	}
}

// ebmlSize reads the first size, or a later one's difference from the size
// before. It returns -1 if there is none.
func (r *reader) ebmlSize(e element) int64 {
	value, width := vint(r.in.Peek(8))
	if width <= 0 || len(r.head(e, width)) < width {
		return -1
	}
	if len(r.frames) == 0 {
		return int64(value)
	}
	bias := int64(1)<<(7*width-1) - 1
	return r.frames[len(r.frames)-1].size + int64(value) - bias
}
