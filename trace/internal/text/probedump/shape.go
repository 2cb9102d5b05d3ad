package probedump

import (
	"bytes"
	"slices"
	"strings"
	"sync"

	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/trace/internal/text/cell"
)

// A shape is what one of ffprobe's values looks like.
type shape int

const (
	otherShape shape = iota
	absent
	integer
	seconds
	medium
	flags
	picture
)

func shapeOf(value []byte) shape {
	number := bytes.TrimPrefix(value, []byte("-"))
	if _, ok := text.Digits(bytes.TrimSuffix(number, []byte(".0"))); ok { // as pandas saves a column with gaps
		return integer
	}
	switch string(value) {
	case "N/A":
		return absent
	case "I", "P", "B", "S", "SI", "SP", "BI", "i", "p", "b", "?":
		return picture
	}
	switch {
	case len(number) > 1 && len(bytes.Trim(number, "0123456789:.,-")) == 0:
		return seconds
	case mediumOf(value) != "":
		return medium
	case cell.IsKeyFlags(value):
		return flags
	}
	return otherShape
}

// mediumOf returns the kind of stream that value names, or "".
func mediumOf(value []byte) string {
	for _, name := range [...]string{"video", "audio", "subtitle", "data", "attachment"} {
		if bytes.EqualFold(value, []byte(name)) {
			return name
		}
	}
	return ""
}

// The keys of rows that have every field, in each version of ffprobe. A field
// that does not matter is a dash.
var wholeRows = sync.OnceValue(func() [][]string {
	return [][]string{
		wholeRow(packetStart, "size pos flags"),
		wholeRow(packetStart, "- - size pos flags"),
		wholeRow("media_type key_frame", frameTimes, frameEnd),
		wholeRow(frameStart, frameTimes, frameEnd),
		wholeRow(frameStart, frameTimes, "- duration_time", frameEnd),
		wholeRow(frameStart, frameTimes, croppedFrameEnd),
		wholeRow(frameStart, frameTimes, "- duration_time", croppedFrameEnd),
	}
})

const (
	packetStart     = "codec_type stream_index - pts_time - dts_time - duration_time"
	frameStart      = "media_type stream_index key_frame"
	frameTimes      = "- pts_time - pkt_dts_time - best_effort_timestamp_time - pkt_duration_time"
	frameEnd        = "pkt_pos pkt_size - - - - pict_type"
	croppedFrameEnd = "pkt_pos pkt_size - - - - - - - - pict_type"
)

func wholeRow(parts ...string) []string {
	return strings.Split(strings.ReplaceAll(strings.Join(parts, " "), "-", ""), " ")
}

// wholeRowKeys returns the keys of a video row that has every field, and nil
// for any other row. The place of its flags or its type tells the version.
func wholeRowKeys(row [][]byte) []string {
	if mediumOf(row[0]) != "video" {
		return nil
	}
	for _, keys := range wholeRows() {
		last := len(keys) - 1
		if s := shapeOf(cell.At(row, last)); s == flags && keys[last] == "flags" || s == picture && keys[last] == "pict_type" {
			return keys
		}
	}
	return nil
}

// periodOf returns after how many lines the shapes of lone values repeat, or 0
// if they are all alike or not all as ffprobe writes them.
func periodOf(head []byte) int {
	const longest, enough, decimals = 16, 200, 6
	var shapes []shape
	for line := range bytes.Lines(head) {
		value := text.Trim(line)
		s := shapeOf(value)
		if s == otherShape || s == seconds && (len(value) < decimals+2 || value[len(value)-decimals-1] != '.' || slices.Contains(value, ',')) {
			return 0
		}
		if shapes = append(shapes, s); len(shapes) == enough {
			break
		}
	}
	alike := func(a, b shape) bool { return a == b || a == absent || b == absent }
	for period := 1; period <= min(longest, len(shapes)/2); period++ {
		if !slices.EqualFunc(shapes[period:], shapes[:len(shapes)-period], alike) {
			continue
		}
		if period == 1 {
			break
		}
		return period
	}
	return 0
}
