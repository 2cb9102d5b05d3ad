package toollog

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/trace/internal/raw"
	"github.com/vbrtui/vbrtui/trace/internal/retime"
	"github.com/vbrtui/vbrtui/trace/internal/text/cell"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A passLog is what x264, x265 and libavcodec's encoders write in a first pass.
// Each frame is key:value pairs that end in a semicolon, in coding order.
type passLog struct {
	options  []byte // the first line, which libavcodec does not write
	lengths  raw.List[shownFor]
	joinedAt int // a line; no encoder appends, so someone has joined the logs of parts
}

// shownFor is a frame's place in display order, and its length in fields of x264's time base.
type shownFor struct{ place, fields uint32 }

var passLogOpening = text.Pattern(`(?i)^(?:\s*#.*\n)*\s*in:\d+ out:\d+ type:`)

func recognisePassLog(head []byte) format {
	if bytes.Contains(head, []byte(" type:")) && passLogOpening().Match(head) {
		return &passLog{}
	}
	return nil
}

func (p *passLog) read(log *log, line []byte) error {
	if comment, ok := text.Comment(line); ok {
		if bytes.HasPrefix(comment, []byte("options:")) && len(log.streams) == 0 {
			p.options = bytes.Clone(comment)
		}
		return nil
	}
	entries, ended := bytes.CutSuffix(line, []byte(";"))
	if !ended {
		return errors.New("the frame's statistics do not end in a semicolon")
	}
	for entry := range bytes.SplitSeq(entries, []byte(";")) {
		if err := p.readFrame(log, entry); err != nil {
			return err
		}
	}
	return nil
}

func (p *passLog) readFrame(log *log, entry []byte) error {
	const fewestParts = 3 // texture, motion and the rest
	var (
		size          unit.Bits
		parts, number int64
		kind          []byte
		length        shownFor
	)
	for pair := range bytes.FieldsSeq(entry) {
		key, value, _ := bytes.Cut(pair, []byte(":"))
		n, isCount := text.Digits(value)
		if isCount = isCount && n <= math.MaxUint32; !isCount {
			n = 0
		}
		switch string(key) {
		case "tex", "itex", "ptex", "mv", "misc", "hbits":
			if !isCount {
				return fmt.Errorf("%s is not a count of bits", text.Quote(pair))
			}
			size, parts = size+unit.Bits(n), parts+1
		case "type":
			kind = value
		case "in":
			length.place = uint32(n)
		case "out":
			number = n
		case "dur":
			length.fields = uint32(n)
		}
	}
	if parts < fewestParts {
		return errors.New("the frame lacks its counts of bits (tex, mv and misc)")
	}
	s, err := log.stream(0)
	if err != nil {
		return err
	}
	if number == 0 && s.sizes.Len() > 0 {
		p.joinedAt = cmp.Or(p.joinedAt, log.lines.Number())
	}
	s.types.Add(passType(kind))
	s.keys.Add(string(kind) == "I")
	if length.fields > 0 {
		p.lengths.Add(length)
	}
	return s.add(size)
}

// passType also reads libavcodec's numbers, for I, P, B, S, SI, SP and BI.
func passType(value []byte) byte {
	const numbered = "IPBPIPB"
	if n, ok := text.Digits(value); ok && 1 <= n && n <= int64(len(numbered)) {
		return numbered[n-1]
	}
	t, _ := cell.PictureType(value)
	return t
}

func (p *passLog) has(options ...string) bool {
	return slices.ContainsFunc(bytes.Fields(p.options), func(o []byte) bool { return slices.Contains(options, string(o)) })
}

func (p *passLog) describe(l *raw.Listing, _ *stream) error {
	l.Unit = 1
	l.Rate, _ = notation.ParseFrameRate(string(after(p.options, " fps="))) // without one, a rate is assumed and said to be
	if !p.has("open_gop=0", "no-open-gop") {
		l.Keys = nil // "i" is then a key frame too
	}
	switch {
	case p.options == nil:
		l.Format = "libavcodec pass log"
		l.Warnf("a pass log leaves out any stuffing, so at a constant rate (-minrate) the stream is larger")
	case bytes.Contains(p.options, []byte("input-res=")):
		l.Format = "x265 pass log"
		l.Warnf("x265's pass log leaves out headers and SEI: some bytes of each frame, and 2 kB or more of the first, or of each key frame if headers repeat")
	default:
		l.Format = "x264 pass log"
	}
	if p.has("filler=1", "nal_hrd=cbr", "strict-cbr") {
		padded := "the stream to its bit rate"
		if kbps := decimal(after(p.options, " bitrate=")); kbps > 0 {
			padded = "the stream to about " + notation.Rate(unit.Rate(kbps*1000))
		}
		l.Warnf("the log leaves out the filler that pads %s; open the video itself for that", padded)
	}
	if p.joinedAt > 0 {
		l.Warnf("the frame numbers start over in line %d; the parts were joined end to end", p.joinedAt)
	}
	return p.setTimes(l)
}

// setTimes lays x264's durations end to end in the order that frames are shown.
func (p *passLog) setTimes(l *raw.Listing) error {
	num, den, ok := timeBase(after(p.options, " timebase="))
	if !ok || p.lengths.Len() != len(l.Sizes) || len(l.Sizes) == 0 {
		return nil
	}
	l.Times = slices.Repeat([]unit.Ticks{raw.NoTime}, len(l.Sizes))
	for _, length := range p.lengths.All() {
		if int64(length.place) < int64(len(l.Times)) {
			l.Times[length.place] = unit.Ticks(length.fields)
		}
	}
	if l.Times[0] == raw.NoTime {
		l.Times = nil // an excerpt, whose frames are not numbered from 0
	}
	err := retime.Accumulate(l.Times)
	retime.Rescale(l, num, 2*den)
	return err
}

func timeBase(field []byte) (num, den int64, ok bool) {
	above, below, _ := bytes.Cut(field, []byte("/"))
	num, numOK := text.Digits(above)
	den, denOK := text.Digits(below)
	return num, den, numOK && denOK && min(num, den) > 0 && max(num, den) <= math.MaxUint32
}
