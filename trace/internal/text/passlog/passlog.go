// Package passlog reads the statistics that x264, x265 and libavcodec's
// encoders write in a first pass.
//
// Each frame is a line of key:value pairs that ends in a semicolon, in coding
// order. Its size is the sum of its texture, motion and other bits.
package passlog

import (
	"bytes"
	"regexp"
	"strconv"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/trace/internal/raw"
	"github.com/vbrtui/vbrtui/trace/internal/retime"
	"github.com/vbrtui/vbrtui/trace/unit"
)

var (
	opening  = regexp.MustCompile(`(?i)^(?:\s*#.*\n)*\s*in:\d+ out:\d+ type:`)
	rate     = regexp.MustCompile(`\bfps=([\d./]+)`)
	timebase = regexp.MustCompile(`\btimebase=([1-9]\d{0,9})/([1-9]\d{0,9})\b`)
)

type log struct {
	raw.Listing
	tick      int64 // x264 counts durations in ticks of this many on a clock of TicksPerSecond
	sizes     raw.List[unit.Bits]
	types     raw.List[byte]
	durations raw.List[duration]
}

type duration struct{ shown, ticks uint32 }

// Read reads a pass log.
func Read(lines *text.Lines, _ raw.Request) (*raw.Listing, error) {
	if head, _ := lines.Peek(16 << 10); !bytes.Contains(head, []byte(" type:")) || !opening.Match(head) {
		return nil, raw.ErrNotMine
	}
	l := log{Listing: raw.Listing{Unit: 1}}
	l.Format = "libavcodec pass log"
	cutAt := 0
	for lines.Next() {
		line := text.Trim(lines.Bytes())
		comment, isComment := text.Comment(line)
		switch {
		case len(line) == 0:
		case cutAt > 0:
			return nil, text.ErrorAt(cutAt, "the frame's statistics do not end in a semicolon")
		case isComment:
			l.readOptions(comment)
		case line[len(line)-1] != ';':
			cutAt = lines.Number()
		default:
			for entry := range bytes.SplitSeq(line[:len(line)-1], []byte(";")) {
				if err := l.add(entry); err != nil {
					return nil, lines.Errorf("%w", err)
				}
			}
		}
	}
	if err := lines.Err(); err != nil {
		return nil, err
	}
	if cutAt > 0 {
		l.Warnf("the log is cut off in line %d; the frames before it are used", cutAt)
	}
	l.Sizes, l.Types = l.sizes.Take(), l.types.Take()
	return &l.Listing, l.setTimes()
}

func (l *log) readOptions(comment []byte) {
	if !bytes.HasPrefix(comment, []byte("options:")) || l.sizes.Len() > 0 {
		return
	}
	if l.Format = "x264 pass log"; bytes.Contains(comment, []byte("input-res=")) {
		l.Format = "x265 pass log"
	}
	if m := rate.FindSubmatch(comment); m != nil {
		l.Rate, _ = notation.ParseFrameRate(string(m[1])) // without one, a rate is assumed and said to be
	}
	if m := timebase.FindSubmatch(comment); m != nil {
		l.tick, _ = strconv.ParseInt(string(m[1]), 10, 32)
		perSecond, _ := strconv.ParseInt(string(m[2]), 10, 64)
		l.TicksPerSecond = 2 * perSecond // durations count fields
	}
}

// setTimes lays the durations end to end in the order that frames are shown.
func (l *log) setTimes() error {
	durations := l.durations.Take()
	if l.tick == 0 || len(durations) != len(l.Sizes) {
		return nil
	}
	l.Times = make([]unit.Ticks, len(durations))
	for k := range l.Times {
		l.Times[k] = raw.NoTime
	}
	for _, d := range durations {
		if int64(d.shown) < int64(len(l.Times)) {
			l.Times[d.shown] = unit.Ticks(int64(d.ticks) * l.tick)
		}
	}
	if l.Times[0] == raw.NoTime {
		l.Times = nil // an excerpt, whose frames are not numbered from 0
	}
	return retime.Accumulate(l.Times)
}

func (l *log) add(entry []byte) error {
	f, err := parseFrame(entry)
	switch {
	case err != nil:
		return err
	case l.sizes.Len() == media.MaxFrames:
		return raw.ErrTooManyFrames
	}
	l.sizes.Add(f.size)
	l.types.Add(f.kind)
	if f.ticks > 0 {
		l.durations.Add(f.duration)
	}
	return nil
}
