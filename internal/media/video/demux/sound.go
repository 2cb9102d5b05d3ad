package demux

import (
	"math/big"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/wide"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// addSound adds each packet of sound to the last frame that is decoded at or
// before it, or else to the first. Where clips were joined and the clocks go
// back, each clip's sound goes to its own frames.
func (s *Stream) addSound(f *media.Frames, sound *Stream) {
	f.Sound = true
	seen, heard := s.ownTimes(), sound.ownTimes()
	ratio := big.NewRat(1, 1)
	if min(s.Tick.Num, s.Tick.Den, sound.Tick.Num, sound.Tick.Den) > 0 {
		ratio.Mul(big.NewRat(s.Tick.Num, s.Tick.Den), big.NewRat(sound.Tick.Den, sound.Tick.Num))
	}
	num, den := ratio.Num().Int64(), ratio.Denom().Int64()
	k, end := 0, s.clipEnd(seen, 0)
	for i, p := range sound.packets() {
		if i > 0 && end < len(seen) && sound.goesBack(heard, i) {
			k, end = end, s.clipEnd(seen, end)
		}
		at := wide.Mul(int64(heard[i])+sound.Shift, den)
		for k+1 < end && !at.Less(wide.Mul(int64(seen[k+1])+s.Shift, num)) {
			k++
		}
		size := unit.Bits(p.Size) * unit.Byte
		if f.Sizes[k] += size; f.Encoded != nil {
			f.Encoded[k] += size
		}
	}
}

// goesBack reports whether the clock is set back at packet k, by more than jitter.
func (s *Stream) goesBack(times []unit.Ticks, k int) bool {
	const jitter = 0.2 // seconds
	return (float64(times[k-1])-float64(times[k]))*float64(s.Tick.Num) > jitter*float64(s.Tick.Den)
}

func (s *Stream) clipEnd(times []unit.Ticks, from int) int {
	end := from + 1
	for end < len(times) && !s.goesBack(times, end) {
		end++
	}
	return end
}
