package toollog

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"

	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/trace/internal/gop"
	"github.com/vbrtui/vbrtui/trace/internal/raw"
	"github.com/vbrtui/vbrtui/trace/internal/retime"
	"github.com/vbrtui/vbrtui/trace/internal/text/cell"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// checksums is the output of ffmpeg -f framecrc, framemd5 or framehash: comments
// that describe the streams, and then a row for each packet. Only framecrc has
// flags, which it leaves out for a key frame.
//
//	#tb 0: 1/15360
//	0,       -512,       2048,      512,      679, 0x9dee5294, F=0x0
type checksums struct {
	fields [][]byte
	inRows bool
}

var timeBaseLine = text.Pattern(`(?m)^#tb \d+: \d+/\d+`)

func recogniseChecksums(head []byte) format {
	if hasLine(head, "#tb ") && timeBaseLine().Match(head) {
		return &checksums{}
	}
	return nil
}

func (c *checksums) read(log *log, line []byte) error {
	log.numbered = true
	switch {
	case line[0] == '#':
		return c.readComment(log, line[1:])
	case len(log.streams) == 0 || line[0] < '0' || line[0] > '9':
		return nil // a title, or one of ffmpeg's messages
	}
	c.fields, c.inRows = text.Dialect{Separator: ','}.Split(c.fields, line), true
	const indexAt, dtsAt, ptsAt, durationAt, sizeAt, hashAt = 0, 1, 2, 3, 4, 5
	if len(c.fields) <= hashAt || log.lines.Unended() && len(c.fields[hashAt]) < len("0x12345678") {
		return errors.New("expected a packet's stream, dts, pts, duration, size and checksum")
	}
	index, errIndex := count(c.fields[indexAt], "stream index")
	size, errSize := count(c.fields[sizeAt], "frame size")
	dts, errDTS := stamp(c.fields[dtsAt])
	pts, errPTS := stamp(c.fields[ptsAt])
	duration, errDuration := stamp(c.fields[durationAt])
	if err := cmp.Or(errIndex, errSize, errDTS, errPTS, errDuration); err != nil {
		return err
	}
	s := log.streams[index]
	if s == nil {
		return fmt.Errorf("stream %d has no #tb line", index)
	}
	if s.medium != "" && s.medium != "video" {
		return nil
	}
	s.times.Add(dts)
	s.shown.Add(pts)
	s.lastLength = max(0, duration)
	if bytes.HasPrefix(c.fields[hashAt], []byte("0x")) {
		flags := after(line, "F=0x")
		s.keys.Add(len(flags) == 0 || bytes.IndexByte([]byte("13579BDF"), flags[len(flags)-1]) >= 0)
	}
	return s.add(unit.Bits(size) * unit.Byte)
}

func stamp(field []byte) (unit.Ticks, error) {
	if string(field) == "-9223372036854775808" { // AV_NOPTS_VALUE
		return raw.NoTime, nil
	}
	return cell.Time(text.Dialect{}, field, cell.Ticks)
}

func (c *checksums) readComment(log *log, comment []byte) error {
	key, rest, _ := bytes.Cut(comment, []byte(" "))
	number, value, _ := bytes.Cut(rest, []byte(": "))
	index, ok := text.Digits(number)
	if !ok || !text.Words("tb media_type codec_id").Has(string(key)) {
		return nil
	}
	if c.inRows {
		log.startOver()
		c.inRows = false
	}
	s, err := log.stream(index)
	if err != nil {
		return err
	}
	switch string(key) {
	case "tb":
		if s.timeBase.num, s.timeBase.den, ok = timeBase(value); !ok {
			return fmt.Errorf("%s is not a time base", text.Quote(value))
		}
	case "media_type":
		s.medium = string(value)
	case "codec_id":
		s.codec = string(value)
	}
	return nil
}

func (c *checksums) describe(l *raw.Listing, s *stream) error {
	if s.codec == "rawvideo" || s.codec == "wrapped_avframe" {
		return errors.New("these are checksums of decoded pictures, whose sizes say nothing of the encode: run ffmpeg again with -c copy")
	}
	l.Format = "ffmpeg frame checksums"
	inferTypes(l)
	if retime.Missing(l.Shown) > 0 {
		l.Shown = nil
	}
	retime.Rescale(l, s.timeBase.num, s.timeBase.den)
	return nil
}

// inferTypes finds types from key flags and display times.
func inferTypes(l *raw.Listing) {
	if len(l.Keys) != len(l.Sizes) {
		l.Keys = nil
		return
	}
	l.Types, l.TypesInferred = gop.FromKeys(l.Keys, l.Shown), true
}
