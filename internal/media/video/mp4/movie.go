package mp4

import (
	"errors"
	"math"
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
	"stbl": {"stsd", "stts", "ctts", "stss", "stps", "sbgp", "stsc", "stsz", "stz2", "stco", "co64"},
}

type track struct {
	*demux.Stream
	boxes map[string]box

	records   [][]byte // the avcC or hvcC of each sample entry
	described int64    // the entry in force, from 1
	soundSize int64    // of one sample of uncompressed sound, where the index gives 1
	early     int64    // the furthest that a sample is shown before its stated decode time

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
	case "mvhd":
		m.scale = int64(m.afterDates(b))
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
		if old.Kind == demux.Video {
			m.describe(old, t.boxes["stsd"])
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
	switch m.firstEdit(t); kind {
	case demux.Video:
		m.describe(t, t.boxes["stsd"])
	case demux.Audio:
		m.describeSound(t)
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
		if !slices.Contains(wanted, b.kind()) || b.is("sbgp") && !r.listsAccessPoints(b) {
			return nil
		}
		found[b.kind()] = b
		return r.collect(b, found)
	})
}

// afterDates returns the word that follows a header's two dates: the track's ID
// in tkhd, and the timescale in mdhd and mvhd.
func (r *reader) afterDates(b box) uint32 {
	f := r.fields(b)
	width, _ := f.version()
	f.take(2 * width)
	return f.word()
}

// firstEdit notes where playing starts. An edit at -1 is only a pause.
func (r *reader) firstEdit(t *track) {
	const longest = 1 << 60
	f := r.fields(t.boxes["elst"])
	width, _ := f.version()
	var pause float64
	for range f.word() {
		length := f.take(width)
		start := int64(f.take(width)) << (64 - 8*width) >> (64 - 8*width)
		if f.take(4); f.short {
			return
		}
		if start >= 0 {
			t.firstShown, t.Shift = start, int64(min(math.Round(pause), longest))-min(start, longest)
			return
		}
		pause += float64(length) * float64(t.Tick.Den) / float64(max(1, r.scale))
	}
}
