package probedump

import (
	"bytes"
	"io"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/trace/unit"
)

var (
	logMessage = text.Pattern(`\[[\w,]+ @ (?:0x)?[0-9a-fA-F]+\] `)
	videoRate  = text.Pattern(`^\s*Stream #.*: Video: .*, ([\d.]+) fps`)
)

// A Filter reads ffprobe's output without the banner and the log that 2>&1 or a
// terminal mixes into it. Lines keep their numbers.
type Filter struct {
	Rate unit.FrameRate // of the first video stream that the banner describes

	lines    *text.Lines
	pending  bytes.Buffer
	inBanner bool
	broken   int // line ends that are owed for messages in the middle of a line
}

// NewFilter returns a filter of the unread lines, or nil if they need none.
func NewFilter(lines *text.Lines) *Filter {
	head, _ := lines.Peek(16 << 10)
	for line := range bytes.Lines(head) {
		if opensBanner(line) || messageAt(line) >= 0 {
			return &Filter{lines: lines}
		}
	}
	return nil
}

func opensBanner(line []byte) bool {
	for _, start := range [...]string{"ffprobe version ", "Input #", "Unsupported codec ", "    Last message repeated "} {
		if bytes.HasPrefix(line, []byte(start)) {
			return true
		}
	}
	return false
}

func messageAt(line []byte) int {
	if bytes.Contains(line, []byte(" @ ")) {
		if at := logMessage().FindIndex(line); at != nil {
			return at[0]
		}
	}
	return -1
}

func (f *Filter) Read(p []byte) (int, error) {
	for f.pending.Len() == 0 {
		if !f.lines.Next() {
			if err := f.lines.Err(); err != nil {
				return 0, err
			}
			return 0, io.EOF
		}
		f.pass(f.lines.Bytes())
	}
	return f.pending.Read(p)
}

func (f *Filter) pass(line []byte) {
	// A message lands wherever the output's buffer was last flushed.
	if at := messageAt(line); at >= 0 {
		f.pending.Write(line[:at])
		f.broken++
		return
	}
	body := text.Trim(line)
	indentedProse := len(body) > 0 && line[0] == ' ' && bytes.IndexByte([]byte(`"<{}[]`), body[0]) < 0
	switch f.inBanner = opensBanner(line) || f.inBanner && indentedProse; {
	case !f.inBanner:
		f.pending.Write(line)
	case f.Rate.Num == 0:
		if m := videoRate().FindSubmatch(line); m != nil {
			f.Rate, _ = notation.ParseFrameRate(string(m[1])) // without one, a rate is assumed and said to be
		}
	}
	for ; f.broken >= 0 && !f.lines.Unended(); f.broken-- {
		f.pending.WriteByte('\n')
	}
	f.broken = 0
}
