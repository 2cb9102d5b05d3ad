// Package tabular reads traces that have a row for each frame.
//
// There is one reader, and not one for each trace library. It finds where the
// rows begin, what the lines above them state, and each column's role from its
// name or, if it has none, from its first values. A guess needs evidence, since a
// wrong one would look like a result.
package tabular

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/trace/internal/raw"
	"github.com/vbrtui/vbrtui/trace/unit"
)

const oneOrTwoAdvice = "if two, choose the size with --column; if one, save it without separators"

// Read reads a table. Since almost any text might be one, it is tried last and
// never answers [raw.ErrNotMine].
func Read(lines *text.Lines, request raw.Request) (*raw.Listing, error) {
	d, err := text.Sniff(lines)
	if at, ok := errors.AsType[*text.LineError](err); ok && errors.Is(err, text.ErrOneOrTwo) {
		at.Err = fmt.Errorf("%w: %s", at.Err, oneOrTwoAdvice)
		if request.Column != "" {
			err = nil
		}
	}
	if err != nil {
		return nil, err
	}
	top, err := survey(lines, d)
	if err != nil {
		return nil, err
	}
	s := &reader{request: request}
	for _, line := range top.preamble {
		if err := s.readFacts(line); err != nil {
			return nil, err
		}
	}
	names := top.names()
	if title, ok := top.doubtfulTitle(); ok && names == nil {
		s.listing.Warnf("took line %d, %s, for a title and not a frame", title.line, text.Quote([]byte(title.text)))
	}
	across := names == nil && request.Column == "" && top.rows.isOneLongRow()
	if across {
		s.listing.Warnf("took the numbers on line %d for one size each", top.firstLine)
		top.rows = newSample(d, slices.Collect(slices.Chunk(top.rows.rows[0], 1)))
	}
	if err := s.arrange(d, top.rows, names); err != nil {
		return nil, err
	}
	request.Offer(s.finish)
	for lines.Number() < top.firstLine-1 && lines.Next() {
		continue
	}
	return s.readRows(lines, across)
}

// readRows takes each line for a row or, if the sizes run across, each field.
func (s *reader) readRows(lines *text.Lines, across bool) (_ *raw.Listing, err error) {
	var fields [][]byte
	counts := make([]int64, 1024)
	for s.addPlainRows(lines, counts); lines.Next(); s.addPlainRows(lines, counts) {
		if comment, ok := text.Comment(lines.Bytes()); ok {
			err = s.readFacts(note{line: lines.Number(), text: text.String(comment), comment: true})
		} else if fields = split(s.dialect, fields, lines.Bytes()); len(fields) > 0 && !across {
			err = s.add(fields, lines.Number())
		} else {
			for i := 0; i < len(fields) && err == nil; i++ {
				err = s.add(fields[i:i+1], lines.Number())
			}
		}
		if err != nil {
			return nil, err
		}
	}
	if err := lines.Err(); err != nil {
		return nil, err
	}
	return s.finish()
}

// addPlainRows is the fast path, for rows that are a size and nothing else.
func (s *reader) addPlainRows(lines *text.Lines, counts []int64) {
	if len(s.kinds) > 1 || s.kind >= 0 || s.key >= 0 || s.sizeUnit.Multiple > 1 || s.footer > 0 {
		return
	}
	perUnit := cmp.Or(s.sizeUnit.Base, unit.Byte)
	for _, n := range lines.Counts(counts[:min(len(counts), media.MaxFrames-s.sizes.Len())]) {
		s.sizes.Add(unit.Bits(n) * perUnit)
	}
}

// split returns the fields of a line, without a comment after them. A rule
// drawn across the table has none.
func split(d text.Dialect, dst [][]byte, line []byte) [][]byte {
	fields := d.Split(dst, line)
	for i := 1; i < len(fields) && d.Separator == text.Blanks; i++ {
		if _, ok := text.Comment(fields[i]); ok && (fields[i][0] != '%' || i < len(fields)-1) {
			return fields[:i]
		}
	}
	if isRule(line) {
		return fields[:0]
	}
	return fields
}

func isRule(line []byte) bool {
	strokes := 0
	for _, c := range line {
		switch c {
		case '-', '=', '_', '*', '`', '~', '+':
			strokes++
		case ' ', '\t', '|', ':', ',', ';', '"':
		default:
			return false
		}
	}
	return strokes >= 3
}
