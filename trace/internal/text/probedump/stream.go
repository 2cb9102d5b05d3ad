package probedump

import (
	"bytes"
	"fmt"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/trace/internal/raw"
	"github.com/vbrtui/vbrtui/trace/internal/text/cell"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A stream is what a dump says of one stream.
type stream struct {
	index   int
	media   string // "" if the dump does not say
	records int
	description

	packets, frames series
	pictures        bool // a frame has had a picture type
	position        int64
	outOfOrder      bool // the frames are not in the order of their packets
}

// A description comes from -show_streams.
type description struct {
	rate     unit.FrameRate
	timeBase struct{ num, den int64 }
}

// A series is a stream's packets, or its frames.
type series struct {
	sizes          raw.List[unit.Bits]
	types          raw.List[byte]
	isKey          raw.List[bool] // for those that say
	shown, decoded raw.List[unit.Ticks]
	due            unit.Ticks // when the last one ends, going by its duration
	lastLength     unit.Ticks
	shownLead      int // how many more have a display time than a decode time
	inSeconds      bool
	keys           int
	sizeless       int // records left out for having no size, where others have one
}

func (s *stream) add(f *fields, kind recordKind, request raw.Request) error {
	switch {
	case kind == streamRecord:
		s.describe(f)
		return nil
	case s.media != "" && s.media != "video":
		return nil
	case kind == packetRecord:
		return s.packets.add(f, f.packetSize, request)
	}
	if f.picture != nil && !s.pictures {
		// Only video frames have a type, so those before this one were audio.
		s.pictures, s.frames = true, series{}
	}
	if f.picture == nil && s.pictures {
		return nil
	}
	size := f.frameSize
	switch {
	case s.packets.sizes.Len() > 0 && s.frames.sizes.Len() == 0, string(size) == "-1":
		size = nil
	case size == nil:
		size = f.packetSize
	}
	if position, ok := text.Digits(f.position); ok {
		s.outOfOrder, s.position = s.outOfOrder || position < s.position, position
	}
	return s.frames.add(f, size, request)
}

func (s *stream) describe(f *fields) {
	s.rate, _ = notation.ParseFrameRate(string(f.frameRate)) // 0/0 where there is none
	num, den, _ := bytes.Cut(f.timeBase, []byte("/"))
	n, numOK := text.Digits(num)
	d, denOK := text.Digits(den)
	if numOK && denOK && n > 0 && d > 0 && max(n, d) < 1<<32 {
		s.timeBase.num, s.timeBase.den = n, d
	}
}

func (s *series) add(f *fields, size []byte, request raw.Request) error {
	if s.types.Len() == media.MaxFrames {
		return raw.ErrTooManyFrames
	}
	sized := !cell.IsMissing(size)
	switch {
	case !sized && s.sizes.Len() > 0:
		s.sizeless++
		return nil
	case sized && s.sizes.Len() < s.types.Len():
		*s = series{sizeless: s.types.Len()}
	}
	if sized {
		bits, err := wholeBytes(size)
		if err != nil {
			return err
		}
		s.sizes.Add(bits)
	}
	t, _ := cell.PictureType(f.picture)
	if f.flags != nil || f.keyFrame != nil {
		isKey := bytes.HasPrefix(f.flags, []byte("K")) || bytes.HasPrefix(f.keyFrame, []byte("1"))
		s.isKey.Add(isKey)
		switch {
		case f.picture != nil:
		case isKey:
			t = 'I'
			s.keys++
		default:
			t = 'P'
		}
	}
	s.types.Add(t)
	if err := s.addTimes(f, sized); err != nil && !request.NoTimes {
		return err
	}
	return nil
}

func wholeBytes(size []byte) (unit.Bits, error) {
	bits, exact, err := cell.Size(text.Dialect{}, size, cell.Bytes)
	switch {
	case err != nil:
		return 0, err
	case bytes.HasSuffix(size, []byte("byte")): // -pretty rounds to a few digits
	case !exact || bits%unit.Byte != 0:
		return 0, fmt.Errorf("the size %s is not a whole number of bytes", text.Quote(size))
	}
	return (bits + unit.Byte/2) / unit.Byte * unit.Byte, nil
}

// addTimes always adds to the lists, so that they stay in step.
func (s *series) addTimes(f *fields, keepDecoded bool) error {
	written, u := f.ticks, cell.Ticks
	if f.seconds.shown != nil || f.seconds.decoded != nil || f.seconds.duration != nil {
		s.inSeconds = true
	}
	if s.inSeconds {
		written, u = f.seconds, cell.Seconds
	}
	var failure error
	read := func(field []byte) unit.Ticks {
		t, err := cell.Time(text.Dialect{}, field, u)
		if err != nil {
			failure = err
			return raw.NoTime
		}
		return t
	}
	shown, decoded, duration := read(written.shown), read(written.decoded), read(written.duration)
	if shown == raw.NoTime && decoded == raw.NoTime && duration > 0 {
		decoded = s.due
	}
	if s.due = raw.NoTime; decoded != raw.NoTime && duration > 0 && decoded+duration <= raw.MaxClock {
		s.due = decoded + duration
	}
	switch {
	case shown != raw.NoTime && decoded == raw.NoTime:
		s.shownLead++
	case shown == raw.NoTime && decoded != raw.NoTime:
		s.shownLead--
	}
	s.shown.Add(shown)
	s.lastLength = max(0, duration)
	if keepDecoded {
		s.decoded.Add(decoded)
	}
	return failure
}
