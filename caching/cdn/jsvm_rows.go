package cdn

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// jsvmColumns says where a trace has what is needed of it.
type jsvmColumns struct {
	dialect text.Dialect
	at      [len(jsvmHeadings)]int
}

var jsvmHeadings = [...]string{"Length", "LId", "TId", "QId", "Packet-Type"}

var hyphenate = strings.NewReplacer(" ", "-", "_", "-")

// findColumns reads up to and including the heading.
func findColumns(lines *text.Lines) (jsvmColumns, error) {
	const farthest = 100
	for lines.Number() < farthest && lines.Next() {
		line := lines.Bytes()
		if body, ok := text.Comment(line); ok {
			line = body
		}
		for _, separator := range []byte{',', ';', '|', '\t', text.Blanks} {
			c := jsvmColumns{dialect: text.Dialect{Separator: separator}}
			fields := c.split(nil, line)
			for i, name := range jsvmHeadings {
				c.at[i] = slices.IndexFunc(fields, func(f []byte) bool { return strings.EqualFold(hyphenate.Replace(string(f)), name) })
			}
			if slices.Min(c.at[:]) >= 0 {
				return c, nil
			}
		}
	}
	return jsvmColumns{}, cmp.Or(lines.Err(), errors.New("not a JSVM packet trace: no heading names Length, LId, TId, QId and Packet-Type"))
}

// split is the dialect's Split, for a trace that may have been pasted from a web page.
func (c jsvmColumns) split(fields [][]byte, line []byte) [][]byte {
	if noBreak := []byte("\u00a0"); bytes.Contains(line, noBreak) {
		line = bytes.ReplaceAll(line, noBreak, []byte(" "))
	}
	return c.dialect.Split(fields, line)
}

// isHeading is true of the heading's underline, and of the heading of a further
// trace that has been joined on.
func (c jsvmColumns) isHeading(fields [][]byte) bool {
	length := fields[min(c.at[0], len(fields)-1)]
	return bytes.HasPrefix(length, []byte("==")) || bytes.EqualFold(length, []byte(jsvmHeadings[0]))
}

func (c jsvmColumns) parse(fields [][]byte) (packet, error) {
	if need := slices.Max(c.at[:]) + 1; len(fields) < need {
		return packet{}, fmt.Errorf("has %s where a packet needs %d", notation.Plural(len(fields), "column"), need)
	}
	var numbers [4]int
	for i, limit := range [...]int64{1 << 30, spatialIDs, temporalIDs, qualityIDs} {
		field := fields[c.at[i]]
		d, isNumber := c.dialect.Number(field)
		n, fits := d.Scaled(0)
		if !isNumber || !fits || !d.IsWhole() || n < 0 || n >= limit {
			return packet{}, fmt.Errorf("%s is %s, not a whole number from 0 to %s", jsvmHeadings[i], text.Quote(field), notation.Count(int(limit-1)))
		}
		numbers[i] = int(n)
	}
	return packet{
		size:     unit.Bits(numbers[0]) * unit.Byte,
		layer:    numbers[1]*qualityIDs + numbers[3],
		temporal: numbers[2],
		isSlice:  bytes.EqualFold(fields[c.at[4]], []byte("SliceData")),
	}, nil
}
