package probedump

import (
	"iter"
	"slices"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/trace/internal/gop"
	"github.com/vbrtui/vbrtui/trace/internal/raw"
	"github.com/vbrtui/vbrtui/trace/internal/retime"
	"github.com/vbrtui/vbrtui/trace/internal/text/cell"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// list fills l from the stream's packets or, failing those, its frames.
func (s *stream) list(l *raw.Listing) error {
	from := &s.packets
	if l.Format = "ffprobe packets"; from.sizes.Len() == 0 {
		l.Format, from = "ffprobe frames", &s.frames
		if s.outOfOrder {
			l.Warnf("-show_frames lists display order; -show_packets would give the exact decode order")
		}
	}
	if from.sizes.Len() == 0 {
		return errNoSize
	}
	if from.sizeless > 0 {
		l.Warnf("left out %s with no size", notation.Plural(from.sizeless, "frame"))
	}
	l.Sizes = from.sizes.Slice()
	s.setTypes(l, from)
	if from.isKey.Len() == len(l.Sizes) {
		l.Keys = from.isKey.Slice()
	}
	// A frame's pkt_dts is that of the packet which flushed it, and not its own.
	byDisplay := from.shownLead > 0 || from.shownLead == 0 && from == &s.frames
	if byDisplay {
		l.Times = from.shown.Slice()
	} else {
		l.Times = from.decoded.Slice()
	}
	if l.Shown, l.LastLength = from.shown.Slice(), from.lastLength; retime.Missing(l.Shown) > 0 {
		l.Shown = nil
	}
	switch {
	case s.index != unnumbered || s.pictures:
	case looksMixed(s.media, from.keys, l.Times, byDisplay):
		l.Warnf("the dump does not name its streams, and seems to mix several: make it with -select_streams v:0")
	case s.media == "" && !l.HasTypes() && retime.Missing(l.Times) == len(l.Times):
		l.Warnf("the dump lists sizes alone, so any audio counts as video unless it was made with -select_streams v:0")
	}
	s.setClock(l, from.inSeconds)
	return nil
}

func (s *stream) setTypes(l *raw.Listing, from *series) {
	l.Types = from.types.Slice()
	if from == &s.frames && s.pictures {
		return
	}
	l.TypesInferred = true
	gop.MarkReordered(l.Types, from.shown.All())
	if s.pictures && s.frames.inSeconds == from.inSeconds {
		l.TypesInferred = s.frames.lendTypes(l.Types, from.shown.All()) < len(l.Types)
	}
}

// lendTypes gives each packet the type of the frame that is shown at its
// time, and returns how many had one.
func (s *series) lendTypes(types []byte, shown iter.Seq2[int, unit.Ticks]) (found int) {
	times, own := s.shown.Slice(), s.types.Slice()
	if !slices.IsSorted(times) {
		return 0
	}
	for k, t := range shown {
		if i, ok := slices.BinarySearch(times, t); ok && t != raw.NoTime && own[i] != 0 {
			types[k] = own[i]
			found++
		}
	}
	return found
}

// looksMixed goes by what sets audio and a second video stream apart: packets
// that are all key frames, and times that go back or come twice.
func looksMixed(media string, keys int, times []unit.Ticks, byDisplay bool) bool {
	n := len(times)
	if media == "" && keys*10 > n*3 && keys < n && n > 10 {
		return true
	}
	if byDisplay {
		times = slices.Clone(times)
		slices.Sort(times)
	}
	odd := 0
	for k := 1; k < n; k++ {
		if times[k] != raw.NoTime && times[k] <= times[k-1] {
			odd++
		}
	}
	return odd*10 > n
}

func (s *stream) setClock(l *raw.Listing, inSeconds bool) {
	l.Rate = s.rate
	if inSeconds {
		l.TicksPerSecond = cell.Seconds.TicksPerSecond
		return
	}
	// Bare pts and dts mean nothing without the stream's time base.
	retime.Rescale(l, s.timeBase.num, s.timeBase.den)
}
