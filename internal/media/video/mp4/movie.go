package mp4

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"slices"

	"github.com/vbrtui/vbrtui/internal/media/video/demux"
)

var handlers = map[string]demux.Kind{
	"vide": demux.Video, "soun": demux.Audio,
	"sbtl": demux.Subtitles, "subt": demux.Subtitles, "clcp": demux.Subtitles, "subp": demux.Subtitles,
}

// trackLayout lists, for each box on the way to a track's tables, those in it
// that matter. Following it bounds the nesting.
var trackLayout = map[string][]string{
	"trak": {"tkhd", "tref", "edts", "mdia"},
	"tref": {"chap"},
	"edts": {"elst"},
	"mdia": {"mdhd", "hdlr", "minf"},
	"minf": {"stbl"},
	"stbl": {"stsd", "stts", "ctts", "stss", "stps", "stsc", "stsz", "stz2", "stco", "co64"},
}

type track struct {
	*demux.Stream
	boxes map[string]box

	fragmented bool
	defaults   sample // for fragments
	clock      int64  // the next sample's decode time
	bytes      int64  // of the samples so far

	firstShown int64 // the display time at which the edit list starts
	hidden     int   // samples before that
}

// A movie is a moov box being read.
type movie struct {
	*reader
	added    []*track
	chapters []uint32 // tracks that hold a picture or a name for each chapter
	extends  box
	repeated bool
}

// movie reads the index. It may come again, before each of several segments.
func (r *reader) movie(moov box) error {
	m := movie{reader: r, repeated: r.indexed}
	r.indexed = true
	listErr := r.children(moov, m.child)
	if m.extends.present() && listErr == nil {
		listErr = r.children(m.extends, r.trackDefaults)
	}
	for _, id := range m.chapters {
		if t := r.tracks[id]; t != nil && t.Kind == demux.Video {
			t.Kind = demux.Cover
		}
	}
	// Damage late in the index spares the tracks before it.
	for _, t := range m.added {
		if t.Wanted() {
			if err := r.samples(t); err != nil {
				return err
			}
		}
	}
	return listErr
}

func (m *movie) child(b box) error {
	switch b.kind() {
	case "trak":
		return m.track(b)
	case "mvex":
		m.extends = b
	case "udta":
		// Tags are often malformed, and the frames do not depend on them.
		_ = m.children(b, m.userData)
	case "cmov":
		return errors.New("this MOV has a compressed index (cmov box); unpack it with: ffmpeg -i IN -c copy OUT.mov")
	}
	return nil
}

func (m *movie) track(trak box) error {
	t := &track{boxes: map[string]box{}, firstShown: demux.NoTime}
	if err := m.collect(trak, t.boxes); err != nil {
		return err
	}
	for _, kind := range []string{"tkhd", "mdhd", "hdlr"} {
		if !t.boxes[kind].present() {
			return trak.flawf("it has no %s", kind)
		}
	}
	id, scale := m.afterDates(t.boxes["tkhd"]), int64(m.afterDates(t.boxes["mdhd"]))
	if old := m.tracks[id]; old != nil && m.repeated {
		if old.Wanted() && old.Tick.Den != scale {
			return t.boxes["mdhd"].flawf("a movie with another timescale was joined on")
		}
		return nil
	}
	handler := m.fields(t.boxes["hdlr"])
	handler.take(8)
	kind, known := handlers[handler.name()]
	if !known {
		kind = demux.Data
	}
	if kind == demux.Video && scale == 0 {
		return t.boxes["mdhd"].flawf("the timescale is 0")
	}
	var err error
	if t.Stream, err = m.file.Declare(kind, ""); err != nil {
		return err
	}
	t.Tick = demux.Tick{Num: 1, Den: scale}
	if kind == demux.Video {
		m.describe(t)
		m.firstEdit(t)
	}
	for f := m.fields(t.boxes["chap"]); len(f.rest) >= 4; {
		m.chapters = append(m.chapters, f.word())
	}
	m.tracks[id], m.added = t, append(m.added, t)
	return nil
}

// collect finds the boxes of trackLayout in parent.
func (r *reader) collect(parent box, found map[string]box) error {
	wanted := trackLayout[parent.kind()]
	if wanted == nil {
		return nil
	}
	return r.children(parent, func(b box) error {
		if !slices.Contains(wanted, b.kind()) {
			return nil
		}
		found[b.kind()] = b
		return r.collect(b, found)
	})
}

// afterDates returns the word that follows a header's two dates: the track's ID
// in tkhd, and the timescale in mdhd.
func (r *reader) afterDates(b box) uint32 {
	f := r.fields(b)
	width, _ := f.version()
	f.take(2 * width)
	return f.word()
}

// describe reads the codec and picture size from the first sample entry.
func (r *reader) describe(t *track) {
	f := r.fields(t.boxes["stsd"])
	f.take(12)
	codec := f.name()
	f.take(24)
	width, height := f.take(2), f.take(2)
	if f.short {
		return
	}
	if _, descriptor, ok := bytes.Cut(f.rest, []byte("esds")); ok && codec == "mp4v" {
		codec = cmp.Or(objectTypes[objectType(fields{rest: descriptor})], codec)
	}
	t.Codec, t.Width, t.Height = demux.CodecName(codec), int(width), int(height)
}

// objectTypes names what else than MPEG-4 an mp4v sample entry may hold.
var objectTypes = map[uint64]string{
	0x60: "mp2v", 0x61: "mp2v", 0x62: "mp2v", 0x63: "mp2v", 0x64: "mp2v", 0x65: "mp2v",
	0x6A: "m1v1", 0x6C: "jpeg", 0x6D: "png",
}

// objectType reads the body of an esds box as far as the codec's number.
func objectType(f fields) uint64 {
	for _, before := range [...]int{4, 3} { // the version; then the stream's ID and flags
		f.take(before + 1) // and a descriptor's tag
		for more := true; more; {
			more = f.take(1)&0x80 != 0 // its length, seven bits at a time
		}
	}
	return f.take(1)
}

// firstEdit notes where playing starts. An edit at -1 is only a pause.
func (r *reader) firstEdit(t *track) {
	f := r.fields(t.boxes["elst"])
	width, _ := f.version()
	for range f.word() {
		f.take(width)
		start := int64(f.take(width)) << (64 - 8*width) >> (64 - 8*width)
		if f.take(4); f.short {
			return
		}
		if start >= 0 {
			t.firstShown = start
			return
		}
	}
}

const titleTag = "\xA9nam"

// userData reads the title, and counts each cover as a stream as ffprobe does.
func (m *movie) userData(b box) error {
	switch {
	case b.is(titleTag):
		f := m.fields(b)
		size := int(f.take(2))
		f.take(2)
		m.file.Title = string(f.rest[:min(size, len(f.rest))])
	case b.is("meta") && !m.repeated:
		// MP4's meta has a version before its boxes, and QuickTime's has none.
		if f := m.fields(b); len(f.rest) >= 4 && binary.BigEndian.Uint32(f.rest) == 0 {
			b.body += 4
		}
		return m.within(b, "ilst", func(list box) error { return m.children(list, m.tag) })
	}
	return nil
}

func (m *movie) tag(tag box) error {
	return m.within(tag, "data", func(data box) (err error) {
		switch tag.kind() {
		case "covr":
			_, err = m.file.Declare(demux.Cover, "")
		case titleTag:
			f := m.fields(data)
			f.take(8)
			m.file.Title = string(f.rest)
		}
		return err
	})
}

// within calls visit for each box of one kind in parent.
func (r *reader) within(parent box, kind string, visit func(box) error) error {
	return r.children(parent, func(b box) error {
		if !b.is(kind) {
			return nil
		}
		return visit(b)
	})
}
