package toollog

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/trace/internal/raw"
	"github.com/vbrtui/vbrtui/trace/internal/text/cell"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// mkvSummary is the output of mkvinfo -s: a line for each track, and then one for
// each frame, in coding order with its display time. The letter is no picture
// type: I is a key frame, and the others are told by the muxer's references.
//
//	P frame, track 2, timestamp 00:00:00.156000000, size 679, adler 0xa0955295
type mkvSummary struct {
	indexes map[int64]int64 // of the tracks, by their numbers
}

const mkvFrame = " frame, track "

func recogniseMKVInfo(head []byte) format {
	if hasLine(head, "I"+mkvFrame, "P"+mkvFrame, "B"+mkvFrame) {
		return &mkvSummary{indexes: map[int64]int64{}}
	}
	return nil
}

func (m *mkvSummary) read(log *log, line []byte) error {
	log.numbered = true
	switch {
	case bytes.HasPrefix(line, []byte("Track ")):
		return m.readTrack(log, line)
	case !bytes.HasPrefix(line[1:], []byte(mkvFrame)):
		return nil
	case log.lines.Unended() && !bytes.Contains(line, []byte(", adler")):
		return errors.New("the frame's checksum is missing")
	}
	written := after(line, ", timestamp ")
	if len(written) == 0 { // old versions have "timecode 501 (00:00:00.501)"
		written = bytes.TrimSuffix(after(line, " ("), []byte(")"))
	}
	track, errTrack := count(after(line, mkvFrame), "track number")
	size, errSize := count(after(line, ", size "), "frame size")
	at, errTime := cell.Time(text.Dialect{}, written, cell.Seconds)
	if err := cmp.Or(errTrack, errSize, errTime); err != nil {
		return err
	}
	if at == raw.NoTime {
		return errors.New("the frame's timestamp is missing")
	}
	index, listed := m.indexes[track]
	if !listed {
		index = track - 1
	}
	s, err := log.stream(index)
	if err != nil || s.medium != "" && s.medium != "video" {
		return err
	}
	s.shown.Add(at)
	s.keys.Add(line[0] == 'I')
	return s.add(unit.Bits(size) * unit.Byte)
}

func (m *mkvSummary) readTrack(log *log, line []byte) error {
	label, rest, _ := bytes.Cut(line[len("Track "):], []byte(": "))
	track, ok := text.Digits(label)
	if !ok {
		return fmt.Errorf("%s is not a track number", text.Quote(label))
	}
	log.startOver()
	s, err := log.stream(int64(len(log.streams)))
	if err != nil {
		return err
	}
	m.indexes[track], s.medium = s.index, string(after(rest, ""))
	// The rate is given to three decimals.
	_, duration, _ := bytes.Cut(line, []byte("default duration: "))
	if rate, ok := usualRate(decimal(after(duration, "ms (")), 1e-4); ok {
		s.rate = rate
	}
	return nil
}

func (m *mkvSummary) describe(l *raw.Listing, _ *stream) error {
	l.Format, l.TicksPerSecond, l.Times = "mkvinfo -s", cell.Seconds.TicksPerSecond, slices.Clone(l.Shown)
	inferTypes(l)
	return nil
}
