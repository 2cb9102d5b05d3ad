// Package toollog reads the logs in which encoders and other tools give a line
// to each frame.
//
// Each format is recognised by its own marks, so nothing in it is guessed, and a
// file of this package says what its lines mean. What they share is here: a log
// may list several streams, may have been appended to by a later run, and may
// end in half a line.
package toollog

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/trace/internal/raw"
)

// A format reads one program's log, and holds what its header has said.
type format interface {
	// read takes in a line that is not empty, which need not be a frame.
	read(log *log, line []byte) error
	// describe completes a listing of the frames of s.
	describe(l *raw.Listing, s *stream) error
}

// recognisers return the format of a log that starts with head, or nil.
var recognisers = []func(head []byte) format{
	recognisePassLog, recogniseX265, recogniseX264, recogniseSVT, recogniseVStats, recogniseChecksums, recogniseMKVInfo,
}

// ffmpeg's debugging log may be this long before its first frame.
const lookAhead = 256 << 10

// Read reads a log in any of the formats.
func Read(lines *text.Lines, request raw.Request) (*raw.Listing, error) {
	head, _ := lines.Peek(8 << 10)
	if bytes.Contains(head, []byte(" @ ")) || bytes.HasPrefix(head, []byte("ffmpeg version")) {
		head, _ = lines.Peek(lookAhead)
	}
	for _, recognise := range recognisers {
		if f := recognise(head); f != nil {
			return (&log{format: f, request: request, lines: lines, runs: 1}).readAll()
		}
	}
	if err := lookalike(head); err != nil {
		return nil, err
	}
	return nil, raw.ErrNotMine
}

// colour matches the codes in a log that was captured from a terminal.
var colour = text.Pattern(`\x1b\[[\d;]*m`)

func (log *log) readAll() (*raw.Listing, error) {
	log.request.Offer(log.list)
	for lines := log.lines; lines.Next(); {
		line := text.Trim(lines.Bytes())
		if len(line) == 0 {
			continue
		}
		if noBreak := []byte("\u00a0"); bytes.Contains(line, noBreak) { // as a web page has it
			line = bytes.ReplaceAll(line, noBreak, []byte(" "))
		}
		if bytes.IndexByte(line, '\x1b') >= 0 {
			line = text.Trim(colour().ReplaceAll(line, nil))
		}
		if err := log.format.read(log, line); err != nil {
			if !lines.Unended() || len(log.streams) == 0 {
				return nil, lines.Errorf("%w", err)
			}
			log.cutAt = lines.Number()
		}
	}
	if err := log.lines.Err(); err != nil {
		return nil, err
	}
	return log.list()
}

// lookalike explains files that have numbers in plenty,
// and no frame's size.
func lookalike(head []byte) error {
	switch {
	case hasLine(head, "# timestamp format v", "# timecode format v", "# keyframe format v"):
		return errors.New("this is a list of timestamps, with no frame sizes: open the video itself, or the output of mkvinfo -s")
	case hasLine(head, "x264 [info]: "):
		return errors.New("this log of x264's lists no frames: run it with -v, or open the video itself")
	case hasLine(head, "x265 [info]: "):
		return errors.New("this log of x265's lists no frames: run it with --csv FILE --csv-log-level 1, or open the video itself")
	case hasLine(head, "Svt[info]: "):
		return errors.New("this log of SVT-AV1's lists no frames: run it with --enable-stat-report 1 --stat-file FILE, or open the video itself")
	case hasLine(head, "ffmpeg version ", "Stream mapping:", "out_time_us=") || hasLine(head, "frame=") && bytes.Contains(head, []byte(" fps=")):
		return errors.New("this log of ffmpeg's lists no frame sizes: run it with -vstats_file FILE, or open the video itself")
	case hasLine(head, "#Fields: ") && bytes.Contains(head, []byte(" cs-uri")) || bytes.Contains(head, []byte(`] "GET /`)):
		return errors.New("this is a web server's log of requests, and not of frames: vbrtui proxy --log reads it")
	case bytes.Contains(head, []byte("Bit/pic")) && bytes.Contains(head, []byte("(IDR)")):
		return errors.New("this log of the JM encoder's cannot be read: open the video itself")
	case hasLine(head, "n:1 mse_", "n:1 Y:", "n:1 R:", "psnr_log_version:", "<VMAF ") || bytes.Contains(head, []byte(`"frameNum"`)) && bytes.Contains(head, []byte(`"metrics"`)):
		return errors.New("this is a log of picture quality (PSNR, SSIM or VMAF), with no frame sizes: open the video itself")
	case hasLine(head, "[ ID] Interval") || bytes.Contains(head, []byte(": icmp_seq=")):
		return errors.New("this is a measurement of a network (iperf or ping), and not a video's frames: open the video itself")
	case hasLine(head, "+ EBML head"):
		return errors.New("this is mkvinfo's tree of elements: run it with -s, or open the video itself")
	}
	return nil
}

// hasLine reports whether a line of head begins with one of the starts.
func hasLine(head []byte, starts ...string) bool {
	for _, start := range starts {
		if bytes.HasPrefix(head, []byte(start)) || bytes.Contains(head, []byte("\n"+start)) {
			return true
		}
	}
	return false
}

// after returns the word that follows key in line, or nil.
func after(line []byte, key string) []byte {
	_, rest, _ := bytes.Cut(line, []byte(key))
	rest = bytes.TrimLeft(rest, " \t")
	if end := bytes.IndexAny(rest, " \t,"); end >= 0 {
		return rest[:end]
	}
	return rest
}

// count reads a whole number that is small enough for a frame's size, and calls
// it what if it is none.
func count(field []byte, what string) (int64, error) {
	const largest = 1 << 40
	switch n, ok := text.Digits(field); {
	case len(field) == 0:
		return 0, fmt.Errorf("the %s is missing", what)
	case !ok || n > largest:
		return 0, fmt.Errorf("%s is not a %s", text.Quote(field), what)
	default:
		return n, nil
	}
}

// decimal reads a number, or returns 0.
func decimal(field []byte) float64 {
	if n, ok := (text.Dialect{}).Number(field); ok {
		return n.Float()
	}
	return 0
}
