package toollog

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/trace/internal/raw"
	"github.com/vbrtui/vbrtui/trace/unit"
)

const maxStreams = 1000

// A log holds the latest run in a file.
type log struct {
	format  format
	request raw.Request
	lines   *text.Lines

	streams  map[int64]*stream
	numbered bool // the format says which stream a frame is of
	runs     int
	runStart int // a line
	cutAt    int // the line that is cut off, or 0
}

// A stream's lists are empty where the format does not say.
type stream struct {
	index  int64
	medium string // "" if the log does not say
	codec  string

	sizes        raw.List[unit.Bits]
	types        raw.List[byte]
	keys         raw.List[bool]
	times, shown raw.List[unit.Ticks]
	lastLength   unit.Ticks
	timeBase     struct{ num, den int64 }
	rate         unit.FrameRate // as stated
	kbps         float64        // as the format's summary or sum gives it

	first, next    int64 // frame numbers
	missing, gapAt int64 // how many frames the numbers skip, and the line after the first gap
}

// stream returns the stream with the given index, which it adds if need be.
func (log *log) stream(index int64) (*stream, error) {
	if s := log.streams[index]; s != nil {
		return s, nil
	}
	if len(log.streams) == maxStreams {
		return nil, fmt.Errorf("more streams than the limit of %d", maxStreams)
	}
	if log.streams == nil {
		log.streams = map[int64]*stream{}
	}
	log.streams[index] = &stream{index: index}
	return log.streams[index], nil
}

// startOver forgets the frames so far, if there are any: they are an earlier run's.
func (log *log) startOver() {
	for _, s := range log.streams {
		if s.sizes.Len() > 0 {
			log.streams, log.runStart = nil, log.lines.Number()
			log.runs++
			return
		}
	}
}

// numberedFrame adds a frame of a format that counts them, and returns its stream.
func (log *log) numberedFrame(index, number int64, size unit.Bits) (*stream, error) {
	if s := log.streams[index]; s != nil && number < s.next {
		if number != s.first && number != 0 {
			return nil, fmt.Errorf("frame %d follows frame %d: the lines are out of order, or of several encodes at once", number, s.next-1)
		}
		log.startOver()
	}
	s, err := log.stream(index)
	switch {
	case err != nil:
		return nil, err
	case s.sizes.Len() == 0:
		s.first = number
	case number > s.next:
		s.missing, s.gapAt = s.missing+number-s.next, cmp.Or(s.gapAt, int64(log.lines.Number()))
	}
	s.next = number + 1
	return s, s.add(size)
}

func (s *stream) add(size unit.Bits) error {
	if s.sizes.Len() == media.MaxFrames {
		return raw.ErrTooManyFrames
	}
	s.sizes.Add(size)
	return nil
}

func (log *log) list() (*raw.Listing, error) {
	l := &raw.Listing{Unit: unit.Byte, HasStreams: log.numbered}
	s, err := log.choose(l)
	if err != nil {
		return nil, err
	}
	l.Sizes, l.Types, l.Keys, l.Times, l.Shown = s.sizes.Slice(), s.types.Slice(), s.keys.Slice(), s.times.Slice(), s.shown.Slice()
	l.Rate, l.LastLength = s.rate, s.lastLength
	if log.runs > 1 {
		l.Warnf("the log holds %d runs; read the last, from line %d", log.runs, log.runStart)
	}
	if s.missing > 0 {
		l.Damagef("the numbers skip %s, first before line %d", notation.Plural(int(s.missing), "frame"), s.gapAt)
	}
	if log.cutAt > 0 {
		l.Damagef("the log is cut off in line %d; the frames before it are used", log.cutAt)
	}
	return l, log.format.describe(l, s)
}

// choose returns the stream that was asked for, or else the first of video that
// is more than a cover picture.
func (log *log) choose(l *raw.Listing) (*stream, error) {
	all := slices.SortedFunc(maps.Values(log.streams), func(a, b *stream) int { return cmp.Compare(a.index, b.index) })
	videos := slices.DeleteFunc(slices.Clone(all), func(s *stream) bool { return s.medium != "" && s.medium != "video" || s.sizes.Len() == 0 })
	asked := slices.IndexFunc(videos, func(s *stream) bool { return s.index == int64(log.request.Stream) })
	switch {
	case len(all) == 0:
		return &stream{}, nil // the format may know why
	case len(videos) == 0:
		return nil, errors.New("this log lists no frames of video")
	case asked >= 0:
		return videos[asked], nil
	case log.request.Stream >= 0 && log.numbered:
		return nil, fmt.Errorf("no video stream %d: this log has %s", log.request.Stream, indexes(videos))
	}
	at := max(0, slices.IndexFunc(videos, func(s *stream) bool { return s.sizes.Len() > 1 && (s.medium != "" || !s.allKeys()) }))
	chosen := videos[at]
	if others := slices.Delete(videos, at, at+1); len(others) > 0 {
		l.Warnf("read stream %d; --stream picks another: %s", chosen.index, indexes(others))
	}
	return chosen, nil
}

// allKeys reports whether every frame is marked as a key frame, as those of sound are.
func (s *stream) allKeys() bool { return s.keys.Len() > 0 && !slices.Contains(s.keys.Slice(), false) }

func indexes(streams []*stream) string {
	const most = 8
	var all []string
	for _, s := range streams[:min(most, len(streams))] {
		all = append(all, strconv.FormatInt(s.index, 10))
	}
	return strings.Join(all, ", ")
}
