package mp4

import (
	"cmp"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/media/video/demux"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A sample is one frame.
type sample struct {
	offset, size int64
	duration     int64
	delay        int64 // from decoding to display
	entry        int64 // its description, from 1
	key          bool
}

// An index is a track's tables, which are read side by side.
type index struct {
	sizes             sizes
	durations, delays runs
	keys, openKeys    marks // QuickTime lists apart the key frames that start an open GOP
	accessPoints      runs  // and MP4 has a group for them
	places            places
}

func (r *reader) openIndex(t *track) (*index, error) {
	x := &index{places: places{width: 4}}
	offsets := t.boxes["stco"]
	if wide := t.boxes["co64"]; wide.present() {
		offsets, x.places.width = wide, 8
	}
	var err error
	open := func(b box, rowSize int) (opened table) {
		if err == nil {
			opened, err = r.table(b, 4, 8*rowSize)
		}
		return opened
	}
	x.sizes, err = r.sizes(t)
	x.durations.table, x.delays.table = open(t.boxes["stts"], 8), open(t.boxes["ctts"], 8)
	x.keys.table, x.openKeys.table = open(t.boxes["stss"], 4), open(t.boxes["stps"], 4)
	x.accessPoints = r.accessPoints(t.boxes["sbgp"])
	x.places.groups, x.places.chunks = open(t.boxes["stsc"], 12), open(offsets, x.places.width)
	return x, err
}

func (x *index) err() error {
	return cmp.Or(x.sizes.err(), x.durations.err(), x.delays.err(), x.keys.err(), x.openKeys.err(),
		x.places.groups.err(), x.places.chunks.err())
}

// samples adds the samples that the moov lists for t.
func (r *reader) samples(t *track) error {
	x, err := r.openIndex(t)
	if err != nil {
		return err
	}
	if t.Kind == demux.Audio && x.sizes.bits == 0 && x.durations.rows == 1 && x.durations.step() == 1 {
		return cmp.Or(r.soundRuns(t, x), x.err())
	}
	if err := checkCount(x.sizes.box, x.sizes.rows); err != nil {
		return err
	}
	// With no list of key frames all are, and with an empty one the first must be.
	allKeys, noKeys := !x.keys.box.present(), x.keys.rows == 0
	for number := int64(1); err == nil && x.sizes.next(); number++ {
		s := sample{size: x.sizes.step(), duration: x.durations.step(), delay: x.delays.step()}
		s.key = x.accessPoints.member() || allKeys || x.keys.has(number) || x.openKeys.has(number) || noKeys && number == 1
		var placed bool
		if s.offset, placed = x.places.step(s.size); placed {
			s.entry = x.places.entry
			err = r.add(t, &s, &x.sizes.box)
		} else {
			err = x.sizes.box.flawf("sample %d is in no chunk", number)
		}
		if number%checkEvery == 0 {
			err = cmp.Or(err, r.ctx.Err())
		}
	}
	return cmp.Or(x.err(), err)
}

// soundRuns adds uncompressed sound, whose samples are too small to be packets,
// in runs of the length that ffprobe uses.
func (r *reader) soundRuns(t *track, x *index) error {
	const longest = 1024
	size := x.sizes.current
	if size == 1 {
		size = max(1, t.soundSize)
	}
	for left := x.sizes.rows; left > 0; {
		offset, placed := x.places.step(0)
		if !placed {
			return x.sizes.box.flawf("its last samples are in no chunk")
		}
		n := min(left, longest, x.places.left+1)
		left, x.places.left, x.places.offset = left-n, x.places.left+1-n, offset+n*size
		if err := r.add(t, &sample{offset: offset, size: n * size, duration: n, key: true}, &x.sizes.box); err != nil {
			return err
		}
	}
	return nil
}

// checkEvery is how many samples pass between looks for cancellation.
const checkEvery = 1 << 14

func checkCount(b box, samples int64) error {
	if samples > media.MaxFrames {
		return b.flawf("its %d frames are more than the limit of %d", samples, media.MaxFrames)
	}
	return nil
}

// add adds a sample that is listed in box from, if the file holds it whole.
func (r *reader) add(t *track, s *sample, from *box) error {
	if s.offset < 0 || s.offset > r.src.Size-s.size {
		return errCut
	}
	// Without this a small file could list the same bytes without end.
	if t.bytes += max(1, s.size); t.bytes > r.src.Size {
		return from.flawf("its frames add up to more than the file")
	}
	if s.size > demux.MaxFrameSize {
		return from.flawf("a sample is larger than the limit of %d bytes", int64(demux.MaxFrameSize))
	}
	var p demux.Packet // a literal would be built aside and copied, which is slow
	p.DTS, p.PTS, p.Duration = t.clock, t.clock+s.delay, s.duration
	p.End, p.Size, p.Key = s.offset+s.size, uint32(s.size), s.key
	if p.PTS < t.firstShown {
		t.hidden++
	}
	if early := -s.delay; early > t.early { // it must be decoded by then
		t.Shift, t.early = t.Shift+t.early-early, early
	}
	if t.Len() == 0 && s.duration > 0 {
		t.Rate = unit.FrameRate{Num: t.Tick.Den, Den: s.duration}
	}
	if entry := max(1, s.entry); entry != t.described {
		t.useEntry(entry)
	}
	if n := t.Needs(s.size); n > 0 {
		if err := r.readPayload(s.offset, n, t.Inspected()); err != nil {
			return err
		}
		p.Payload = r.payload
	}
	t.clock += s.duration
	return t.Add(&p)
}

// readPayload fills r.payload. Where every one is read, they are read ahead.
func (r *reader) readPayload(offset, n int64, all bool) error {
	if r.media == nil {
		src := r.src
		src.Frugal, src.Progress = !all, func(int64) {}
		r.media = demux.NewInput(r.ctx, src)
	}
	r.media.Grow(r.src.Size)
	r.media.MoveTo(offset)
	r.payload = r.media.Gather(r.payload[:0], n)
	return r.media.Err()
}
