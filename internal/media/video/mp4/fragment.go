package mp4

import "math/bits"

// The flags of tfhd, which say what it holds.
const (
	hasBase            = 0x01
	hasDescription     = 0x02
	hasDefaultDuration = 0x08
	hasDefaultSize     = 0x10
	hasDefaultFlags    = 0x20
	baseIsMoof         = 0x020000
)

// The flags of trun.
const (
	hasOffset     = 0x001
	hasFirstFlags = 0x004
	hasDurations  = 0x100
	hasSizes      = 0x200
	hasFlags      = 0x400
	hasDelays     = 0x800
	perSample     = hasDurations | hasSizes | hasFlags | hasDelays
)

// isKey reads a sample's flags.
func isKey(flags uint32) bool {
	const notSync, dependsOnOthers = 0x00010000, 0x01000000
	return flags&(notSync|dependsOnOthers) == 0
}

// trackDefaults reads what a track's fragments need not say.
func (r *reader) trackDefaults(b box) error {
	if !b.is("trex") {
		return nil
	}
	f := r.fields(b)
	f.take(4)
	if t := r.tracks[f.word()]; t != nil {
		t.fragmented = true
		t.defaults = sample{entry: int64(f.word()), duration: int64(f.word()), size: int64(f.word()), key: isKey(f.word())}
	}
	return r.check(b, f)
}

// A fragment is a moof box being read. Tracks that are not wanted are followed
// too, since by default one track's data starts where the last one's ends.
type fragment struct {
	*reader
	moof         box
	track        *track // nil for one that the moov does not list
	defaults     sample
	accessPoints runs
	base         int64 // what a run's offset counts from
	offset       int64 // of the next sample
}

func (r *reader) fragment(moof box) error {
	f := fragment{reader: r, moof: moof, offset: moof.start}
	return r.within(moof, "traf", func(traf box) error {
		f.track, f.accessPoints = nil, runs{}
		// The clock may be set after the runs that it applies to.
		if err := r.children(traf, f.header); err != nil || f.track == nil {
			return err
		}
		return r.within(traf, "trun", f.run)
	})
}

func (f *fragment) header(b box) error {
	switch {
	case b.is("tfhd"):
		return f.trackHeader(b)
	case b.is("tfdt") && f.track != nil:
		h := f.fields(b)
		width, _ := h.version()
		f.track.clock = int64(h.take(width))
		return f.check(b, h)
	case b.is("sbgp") && f.listsAccessPoints(b):
		f.accessPoints = f.reader.accessPoints(b)
	}
	return nil
}

func (f *fragment) trackHeader(b box) error {
	h := f.fields(b)
	_, flags := h.version()
	if f.track = f.tracks[h.word()]; f.track == nil {
		return f.check(b, h)
	}
	f.defaults = f.track.defaults
	if flags&hasBase != 0 {
		f.offset = int64(h.take(8))
	} else if flags&baseIsMoof != 0 {
		f.offset = f.moof.start
	}
	f.base = f.offset
	if flags&hasDescription != 0 {
		f.defaults.entry = int64(h.word())
	}
	h.override(&f.defaults, flags&hasDefaultDuration != 0, flags&hasDefaultSize != 0, flags&hasDefaultFlags != 0)
	return f.check(b, h)
}

// override reads those of a sample's duration, size and flags that are given.
func (f *fields) override(s *sample, duration, size, flags bool) {
	if duration {
		s.duration = int64(int32(f.word()))
	}
	if size {
		s.size = int64(f.word())
	}
	if flags {
		s.key = isKey(f.word())
	}
}

// run reads one trun: samples that lie end to end.
func (f *fragment) run(b box) error {
	h := f.fields(b)
	_, flags := h.version()
	count := int64(h.word())
	if flags&hasOffset != 0 {
		f.offset = f.base + int64(int32(h.word()))
	}
	s := f.defaults
	h.override(&s, false, false, flags&hasFirstFlags != 0)
	if err := f.check(b, h); err != nil {
		return err
	}
	first := b.body + 8 + 4*int64(bits.OnesCount32(flags&(hasOffset|hasFirstFlags)))
	rowSize := 4 * bits.OnesCount32(flags&perSample)
	if count*int64(rowSize) > b.end-first {
		return b.flawf("it is too short for its %d entries", count)
	}
	wanted := f.track.Wanted()
	if !wanted && flags&hasSizes == 0 {
		f.offset += count * s.size
		return nil
	}
	if err := checkCount(b, count); err != nil {
		return err
	}
	f.in.MoveTo(first)
	for range count {
		row := fields{rest: f.in.Take(rowSize)}
		row.override(&s, flags&hasDurations != 0, flags&hasSizes != 0, flags&hasFlags != 0)
		if flags&hasDelays != 0 {
			s.delay = int64(int32(row.word()))
		}
		if row.short {
			return errCut
		}
		s.offset, f.offset = f.offset, f.offset+s.size
		if s.key = f.accessPoints.member() || s.key; wanted {
			if err := f.add(f.track, &s, &b); err != nil {
				return err
			}
		}
		s = f.defaults
	}
	return nil
}
