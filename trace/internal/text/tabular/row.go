package tabular

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/trace/internal/raw"
	"github.com/vbrtui/vbrtui/trace/internal/text/cell"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A frame is what one row holds.
type frame struct {
	size         unit.Bits
	time         unit.Ticks
	kind         byte
	exact, typed bool
}

func (s *reader) add(fields [][]byte, line int) error {
	if s.medium >= 0 && !bytes.EqualFold(cell.At(fields, s.medium), []byte("video")) ||
		s.untypedIsAudio && len(fields) <= s.kind {
		s.notVideo.add(line)
		return nil
	}
	f, err := s.parse(fields)
	switch {
	case (err != nil || !f.typed || s.kinds[0] == cell.Word) && isSummary(fields):
		s.footer = cmp.Or(s.footer, line)
		return nil
	case err != nil && s.footer > 0:
		return nil
	case err != nil:
		return &text.LineError{Line: line, Err: err}
	case s.footer > 0:
		return text.ErrorAt(s.footer, "this summary is not a frame, and more frames follow it on line %d", line)
	case s.sizes.Len() == media.MaxFrames:
		return raw.ErrTooManyFrames
	}
	if s.sizes.Add(f.size); !f.exact {
		s.rounded.add(line)
	}
	s.lastHasGap = len(fields[0]) == 0
	if len(fields[s.size]) != 3 {
		s.oneOrTwo = nil
	}
	if s.clock.column >= 0 {
		s.times.Add(f.time)
	}
	if s.length >= 0 {
		s.lastLength, _ = cell.Time(s.dialect, cell.At(fields, s.length), s.clock.unit) // without one, it lasts as others do
	}
	if flag := cell.At(fields, s.key); s.key >= 0 {
		s.keys.Add(len(flag) > 0 && strings.IndexByte("1KkIiTtYy", flag[0]) >= 0) // 1, K_, I, true, yes
	}
	if s.kind >= 0 {
		if s.types.Add(f.kind); !f.typed {
			s.untyped.add(line)
		}
	}
	return nil
}

var summaryWord = text.Pattern(`(?i)^(?:(?:grand )?totals?|sum|summary|mean|average|avg|min|minimum|max|maximum)\b`)

func isSummary(fields [][]byte) bool {
	first := slices.IndexFunc(fields, func(f []byte) bool { return len(f) > 0 })
	if first < 0 || fields[first][0] < 'A' || !summaryWord().Match(fields[first]) {
		return false
	}
	// Without a figure it is just a word among the numbers.
	return slices.ContainsFunc(fields, func(f []byte) bool { return bytes.ContainsAny(f, "0123456789") })
}

func (l *layout) parse(fields [][]byte) (f frame, err error) {
	if f.size, f.exact, err = cell.Size(l.sizeDialect, cell.At(fields, l.size), l.sizeUnit); err != nil {
		return f, err
	}
	if len(fields) != len(l.kinds) || len(fields) > l.named && l.named > 0 {
		if err = l.checkWidth(fields); err != nil {
			return f, err
		}
	}
	if l.size > 0 && l.kinds[0] == cell.Number && isSummary(fields) {
		return f, fmt.Errorf("%s is not a number", text.Quote(fields[0]))
	}
	if l.unit >= 0 && unitIn(cell.At(fields, l.unit)) != l.sizeUnit {
		return f, fmt.Errorf("the unit %s is not that of the first row", text.Quote(cell.At(fields, l.unit)))
	}
	if l.clock.column >= 0 {
		if f.time, err = cell.Time(l.dialect, cell.At(fields, l.clock.column), l.clock.unit); err != nil {
			return f, fmt.Errorf("%w (--fps ignores the times)", err)
		}
	}
	if f.typed = true; l.kind >= 0 {
		f.kind, f.typed = cell.PictureType(cell.At(fields, l.kind))
		f.typed = f.typed || cell.IsMissing(cell.At(fields, l.kind))
	}
	return f, nil
}

// checkWidth accepts a row of unusual width only if its values cannot have
// slipped into other columns.
func (l *layout) checkWidth(fields [][]byte) error {
	expected := len(l.kinds)
	if l.named > 0 && l.dialect.Separator != text.Blanks {
		expected = l.named
	}
	if next := cell.At(fields, l.size+1); len(fields) > expected && len(fields[l.size]) <= 3 && len(next) == 3 {
		if _, ok := text.Digits(next); ok && (l.dialect.Separator == ',' || l.dialect.Separator == text.Blanks) {
			joined := slices.Concat(fields[l.size], []byte{l.dialect.Separator}, next)
			return fmt.Errorf("%s could be one number or two: quote it, or save it without separators", text.Quote(joined))
		}
	}
	if l.named > 0 && l.dialect.Separator != text.Blanks {
		return nil
	}
	slipped := false
	for i, kind := range l.kinds {
		got := cell.KindOf(l.dialect, cell.At(fields, i))
		if l.dialect.Separator == text.Blanks && i >= len(fields) {
			slipped = slipped || kind == cell.Number && !slices.Contains(l.kinds[l.size:i], cell.Word) && i <= l.size+1
		}
		slipped = slipped || got != cell.Missing && (got == cell.Number) != (kind == cell.Number) && i <= max(l.size+1, l.clock.column)
	}
	if len(fields) > expected {
		// ffprobe appends the names of side data to a row, and a lone type shifts nothing.
		extra := cell.KindOf(l.dialect, fields[expected])
		slipped = slipped || extra != cell.Type && (extra == cell.Number || l.dialect.Separator == text.Blanks)
	}
	if slipped {
		row := bytes.Join(fields, []byte{max(l.dialect.Separator, ' ')})
		return fmt.Errorf("%s has %s, where other rows have %d", text.Quote(row), notation.Plural(len(fields), "field"), expected)
	}
	return nil
}
