package tabular

import (
	"bytes"
	"errors"
	"slices"

	"github.com/vbrtui/vbrtui/trace/internal/text/cell"
)

// types returns the column of picture types, or else that of key flags, or -1.
func (p *picker) types(size int) (column int, keysOnly bool) {
	if i := p.first(func(n name, c cell.Column) bool { return c.Kind == cell.Type && n.role != keyRole }); i >= 0 {
		return i, false
	}
	return p.first(func(n name, c cell.Column) bool {
		switch c.Kind {
		case cell.KeyFlags:
			return true
		case cell.Number:
			return c.Binary() && (n.role == keyRole && n.squashed() != "flag" || n.role != otherRole && n.role != indexRole && marksLargeFrames(c, p.columns[size]))
		}
		return n.role == keyRole && c.Kind != cell.Missing && !n.has("flag", "flags")
	}), true
}

// marksLargeFrames reports whether the ones in flags are few, and stand by
// frames that are far larger than the others.
func marksLargeFrames(flags, sizes cell.Column) bool {
	if len(flags.Values) != len(sizes.Values) {
		return false
	}
	var count, total [2]float64
	for k, flag := range flags.Values {
		count[int(flag)]++
		total[int(flag)] += sizes.Values[k]
	}
	return count[1] > 0 && count[1] < count[0] && total[1]/count[1] > 1.3*total[0]/count[0]
}

// checkRowsAreFrames looks for the marks of tables whose rows are something else.
func (p *picker) checkRowsAreFrames(insist bool) error {
	isNAL := func(row [][]byte) bool {
		return slices.ContainsFunc(row, func(f []byte) bool { return string(f) == "SliceData" || string(f) == "ParameterSet" })
	}
	repeats := p.first(func(n name, c cell.Column) bool {
		return n.role == indexRole && n.has("frame") && c.Numeric() && c.Rising() && c.Even() && c.Step() == 1 &&
			slices.IsSorted(c.Values) && c.Distinct*4 < len(c.Values)*3
	})
	streams := p.first(func(n name, c cell.Column) bool {
		return n.has("stream", "layer", "lid") && n.role != sizeRole && !n.has("temporal") && c.Distinct > 1
	})
	switch {
	case anyNamed(p.names, "qid", "nal", "naltype", "nalunittype", "nalutype") || slices.ContainsFunc(p.rows, isNAL):
		const cause = "the rows are NAL units of a stream's layers, and not frames"
		if !insist {
			return errors.New(cause + ": add up each frame's units, or use --column to read them as they are")
		}
		p.listing.Warnf(cause)
	case anyNamed(p.names, "lbn", "lba", "op", "url", "uri", "objid", "objectid", "object"):
		p.listing.Warnf("the rows look like requests, and not frames; vbrtui proxy --log reads those")
	case anyNamed(p.names, "frames") && anyNamed(p.names, "starts", "bps"), anyNamed(p.names, "heldbytes", "cachebytes"):
		p.listing.Warnf("the rows look like results, and not a video's frames; vbrtui frames writes those")
	case len(p.columns) == 1 && p.columns[0].Kind == cell.Number && p.columns[0].Interleaves() && !insist:
		return errors.New("every few lines have a value that only rises, as if each frame's fields were on lines of their own: " +
			"give ffprobe -of csv, or use --column 1 to read them all as sizes")
	case repeats >= 0:
		p.listing.Warnf("column %s repeats, so the rows may be layers or packets; each is read as a frame", p.label(repeats))
	case streams >= 0 && p.medium() < 0:
		p.listing.Warnf("column %s varies, so the rows may mix streams or layers; each is read as a frame", p.label(streams))
	}
	return nil
}

// medium returns the column that tells video from audio, or -1.
func (p *picker) medium() int {
	for i, c := range p.columns {
		isVideo := func(row [][]byte) bool { return bytes.EqualFold(cell.At(row, i), []byte("video")) }
		isAudio := func(row [][]byte) bool { return bytes.EqualFold(cell.At(row, i), []byte("audio")) }
		named := p.names[i].role == mediumRole && p.names[i].has("type")
		if c.Kind == cell.Word && (named || slices.ContainsFunc(p.rows, isVideo) && slices.ContainsFunc(p.rows, isAudio)) {
			return i
		}
	}
	return -1
}
