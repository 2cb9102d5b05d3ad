package probedump

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/trace/internal/text/cell"
)

// partialRowKeys names the columns of rows made with -show_entries.
func (k *keyless) partialRowKeys(d text.Dialect, section string, rows [][][]byte) ([]string, error) {
	shapes, named := columnShapes(rows), section != ""
	if at := slices.Index(shapes, picture); at >= 0 {
		// Rows without a picture type are audio.
		section = "frame"
		rows = slices.DeleteFunc(rows, func(row [][]byte) bool { return shapeOf(cell.At(row, at)) != picture })
		shapes = columnShapes(rows)
	}
	columns := cell.Columns(d, rows, len(shapes))
	keys := make([]string, len(shapes))
	first := nameLeading(keys, shapes, columns, section)
	first = max(first, nameTimes(keys, shapes, columns))
	last := len(shapes)
	for i := len(shapes) - 1; i >= 0; i-- {
		switch shapes[i] {
		case flags:
			keys[i], last = "flags", i
		case picture:
			keys[i], last = "pict_type", i
		case otherShape:
			last = i
		}
	}
	at, err := sizeColumn(columns, first, last, k.column, named, section == "frame")
	if at >= 0 {
		if keys[at] = "size"; section == "frame" {
			keys[at] = "pkt_size"
		}
		if c, many := columns[at], 20; k.column == "" && len(c.Values) >= many && hardlyVaries(c) {
			k.doubt = fmt.Sprintf("took %s for the sizes, though they hardly vary, like durations; ffprobe's -of compact names its fields", c.Examples())
		}
	}
	return keys, err
}

// columnShapes returns each column's commonest shape. A picture type counts
// for more, since audio rows may outnumber the video.
func columnShapes(rows [][][]byte) []shape {
	const widest = 64
	var counts [][picture + 1]int
	for _, row := range rows {
		for i, value := range row[:min(widest, len(row))] {
			if i == len(counts) {
				counts = append(counts, [picture + 1]int{})
			}
			counts[i][shapeOf(value)]++
		}
	}
	shapes := make([]shape, len(counts))
	for i, count := range counts {
		count[picture] *= 100
		count[seconds] *= 4 // a spreadsheet saves some times as whole numbers
		count[absent] = min(1, count[absent])
		for s := range count {
			if count[s] >= count[shapes[i]] {
				shapes[i] = shape(s)
			}
		}
	}
	return shapes
}

// nameLeading names the medium, stream and key flag, and returns how many there are.
func nameLeading(keys []string, shapes []shape, columns []cell.Column, section string) (n int) {
	if shapes[0] == medium {
		keys[0], n = "codec_type", 1
	}
	isSmall := func(i int) bool {
		return i < len(shapes)-1 && shapes[i] == integer && columns[i].Kind == cell.Number &&
			columns[i].Min() >= 0 && columns[i].Min() < 8 && columns[i].Distinct < 16 && columns[i].Max() < 64 && !columns[i].Counts()
	}
	switch {
	case !isSmall(n):
		return n
	case section == "frame" && isSmall(n+1) && columns[n+1].Binary():
		keys[n], keys[n+1] = "stream_index", "key_frame"
		return n + 2
	case section == "frame" && columns[n].Binary() && columns[n].Distinct == 2:
		keys[n] = "key_frame"
	default:
		keys[n] = "stream_index"
	}
	return n + 1
}

// nameTimes names the columns of seconds, and returns where they end.
func nameTimes(keys []string, shapes []shape, columns []cell.Column) (end int) {
	stamps := []string{"pts_time", "dts_time", "best_effort_timestamp_time"}
	for i, s := range shapes {
		if s != seconds || !columns[i].Numeric() {
			continue
		}
		c := columns[i]
		if end = i + 1; len(stamps) > 0 && c.Distinct*4 > len(c.Values) && (c.Distinct > 1 || c.Min() == 0) {
			keys[i], stamps = stamps[0], stamps[1:]
		} else {
			keys[i] = "duration_time"
		}
	}
	return end
}

// sizeColumn finds the size between the times and the first word, or returns -1.
func sizeColumn(columns []cell.Column, first, last int, column string, named, frames bool) (int, error) {
	offset := 1 // --column counts from 1, and counts the section's name
	if named {
		offset = 2
	}
	if n, err := strconv.Atoi(column); err == nil {
		if n < offset || n-offset >= len(columns) {
			return -1, fmt.Errorf("--column %d is not one of the values, which are columns %d to %d", n, offset, len(columns)+offset-1)
		}
		return n - offset, nil
	}
	found := cell.SizeCandidates(columns, func(i int) bool { return first <= i && i < last })
	if len(found) > 1 || frames {
		found = slices.DeleteFunc(found, func(i int) bool { return hardlyVaries(columns[i]) })
	}
	switch len(found) {
	case 0:
		return -1, nil
	case 1:
		return found[0], nil
	}
	var candidates []string
	for _, i := range found {
		candidates = append(candidates, fmt.Sprintf("%d (%s)", i+offset, columns[i].Examples()))
	}
	return -1, fmt.Errorf("cannot tell which column is the size; choose with --column: %s", strings.Join(candidates, " or "))
}

// hardlyVaries holds for a frame's width and height, and for a duration in ticks.
func hardlyVaries(c cell.Column) bool { return c.Distinct < min(len(c.Values)/4+2, 6, len(c.Values)) }
