package demux

// A half says what part of a frame a packet holds.
type half byte

const (
	unseen half = iota // its headers were not read
	wholeFrame
	firstField // or both fields
	secondField
)

// HasFields reports whether two of the packets have been seen to be one frame.
func (s *Stream) HasFields() bool { return s.AllFields || s.coding != nil && s.coding.paired }

// pairFields makes one packet of each two that are the fields of a frame.
func (s *Stream) pairFields() {
	if !s.HasFields() {
		return
	}
	pictures := make([]packet, 0, s.count)
	for _, block := range s.blocks {
		pictures = append(pictures, block...)
	}
	guessHalves(pictures)
	frames, frameOf := pictures[:0], make([]int, len(pictures))
	for k, p := range pictures {
		if last := len(frames) - 1; p.half != secondField || p.Size > MaxFrameSize-frames[last].Size {
			frames = append(frames, p)
		} else {
			frames[last].Size += p.Size
			frames[last].Key = frames[last].Key || p.Key
		}
		frameOf[k] = len(frames) - 1
	}
	if s.Inspected() {
		s.coding.frameOf = frameOf
	}
	// Muxers give a field the length of a field or of a frame, as they please.
	s.blocks, s.count, s.LastLength = [][]packet{frames}, len(frames), 0
}

// guessHalves pairs the pictures whose headers were not read, where they come
// at the pace of fields.
func guessHalves(pictures []packet) {
	step := func(k int) int64 {
		if pictures[k].DTS == NoTime || pictures[k-1].DTS == NoTime {
			return 0
		}
		return pictures[k].DTS - pictures[k-1].DTS
	}
	// A recording may start at either field, but its first key frame starts a frame.
	first := 0
	for first < len(pictures)-1 && pictures[first].half == unseen && !pictures[first].Key {
		first++
	}
	second := first + 1
	for k := second; k < len(pictures); k++ {
		if pictures[k].half == secondField {
			second = k
			break
		}
	}
	if second >= len(pictures) {
		return
	}
	pace := step(second)
	for k := 1 + first%2; k < len(pictures); k++ {
		p, before := &pictures[k], pictures[k-1].half
		if p.half == unseen && !p.Key && (before == unseen || before == firstField) && step(k) <= pace+pace/2 {
			p.half = secondField
		}
	}
}
