package demux

// A Layout is where and when every sample of a file is.
type Layout struct {
	Container string
	Tracks    []Track
	Damage    string // why the file is not whole, or ""
}

// A Track is a stream of video, sound or subtitles.
type Track struct {
	Index          int // as ffprobe counts
	Kind           Kind
	Video          bool
	Codec          string // of a video
	Width, Height  int
	TicksPerSecond int64
	Shift          int64 // what an edit list adds to the times, to line them up with other tracks'
	Samples        []Sample
}

// A Sample is one packet, with its times on the file's own clock. Those that
// the file leaves out are worked out from the ones around.
type Sample struct {
	End, Size          int64 // in bytes; End is the offset after the last
	DTS, PTS, Duration int64
	Key                bool
}

type place struct{ end, duration int64 }

// Tracks returns the samples of a file that was read with [media.Source].List.
func (f *File) Tracks() *Layout {
	l := &Layout{Container: f.Container, Damage: f.damage}
	if l.Damage == "" && f.flawed {
		l.Damage = f.warnings[len(f.warnings)-1]
	}
	for _, s := range f.Streams {
		if s.Wanted() && s.Tick.Num > 0 && s.Tick.Den > 0 {
			l.Tracks = append(l.Tracks, Track{
				Index: s.index, Kind: s.Kind, Video: s.Kind == Video, Codec: s.Codec, Width: s.Width, Height: s.Height,
				TicksPerSecond: s.Tick.Den, Shift: s.Shift * s.Tick.Num, Samples: s.samples(),
			})
		}
	}
	return l
}

func (s *Stream) samples() []Sample {
	times, tick := s.ownTimes(), s.Tick.Num
	samples := make([]Sample, s.count)
	for k, p := range s.packets() {
		at, shown, duration := int64(times[k]), p.PTS, s.places[k].duration
		if shown == NoTime {
			shown = at
		}
		switch {
		case duration > 0:
		case k+1 < s.count:
			duration = max(0, int64(times[k+1])-at)
		case s.LastLength > 0:
			duration = s.LastLength
		case k > 0:
			duration = samples[k-1].Duration / tick
		}
		samples[k] = Sample{End: s.places[k].end, Size: int64(p.Size), DTS: at * tick, PTS: shown * tick, Duration: duration * tick, Key: p.Key}
	}
	return samples
}
