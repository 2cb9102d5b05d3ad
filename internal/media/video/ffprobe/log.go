package ffprobe

import (
	"bytes"
	"strings"

	"github.com/vbrtui/vbrtui/internal/media/video/demux"
)

// An errorLog reads what ffprobe writes to standard error, in lines such as
// "[avi @ 0x55d0] [error] text".
type errorLog struct {
	url  string // what ffprobe calls the input
	line []byte

	complaint string // the last error, short and safe to print
	dropped   bool   // a packet was not whole
}

func (l *errorLog) Write(p []byte) (int, error) {
	const longest = 8 << 10
	for part := range bytes.Lines(p) {
		l.line = append(l.line, part[:min(len(part), longest-len(l.line))]...)
		if part[len(part)-1] == '\n' {
			l.read(strings.TrimSpace(string(l.line)))
			l.line = l.line[:0]
		}
	}
	return len(p), nil
}

func (l *errorLog) read(line string) {
	if strings.Contains(line, "[warning] Packet corrupt") {
		l.dropped = true
	}
	// A muxer may put the parameter sets after a message that names them, which harms nothing.
	if _, text, ok := strings.Cut(line, "[error] "); ok && !strings.HasSuffix(text, "referenced in buffering period") {
		text = strings.TrimPrefix(text, l.url+": ")
		l.complaint = demux.Printable(text[:min(len(text), 120)])
	}
}
