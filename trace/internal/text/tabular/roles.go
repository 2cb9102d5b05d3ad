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
	if i := p.withValue("video"); i >= 0 && i == p.withValue("audio") {
		return i
	}
	return p.first(func(n name, c cell.Column) bool { return c.Kind == cell.Word && n.role == mediumRole && n.has("type") })
}

// withValue returns the first column of words that holds the given one, or -1.
func (p *picker) withValue(word string) int {
	for _, i := range p.ofKind(cell.Word) {
		if slices.ContainsFunc(p.rows, func(row [][]byte) bool { return bytes.EqualFold(cell.At(row, i), []byte(word)) }) {
			return i
		}
	}
	return -1
}
