package tabular

import (
	"bytes"
	"slices"

	"github.com/vbrtui/vbrtui/trace/internal/text/cell"
)

func holdsTypes(n name, c cell.Column) bool { return c.Kind == cell.Type && n.role != keyRole }

// keys returns the column of key flags, or -1. Unless there are types, which say
// more, it need not have a name.
func (p *picker) keys(size int, typed bool) int {
	return p.first(func(n name, c cell.Column) bool {
		switch c.Kind {
		case cell.KeyFlags:
			return true
		case cell.Number:
			return c.Binary() && (n.role == keyRole && n.squashed() != "flag" ||
				!typed && n.role != otherRole && n.role != indexRole && marksLargeFrames(c, p.columns[size]))
		}
		return n.role == keyRole && c.Kind != cell.Missing && !n.has("flag flags")
	})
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
