package tabular

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/trace/internal/gop"
	"github.com/vbrtui/vbrtui/trace/internal/raw"
	"github.com/vbrtui/vbrtui/trace/internal/retime"
	"github.com/vbrtui/vbrtui/trace/internal/text/cell"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A reader holds a table as it is read.
type reader struct {
	request raw.Request
	listing raw.Listing
	stated  facts
	layout

	sizes raw.List[unit.Bits]
	times raw.List[unit.Ticks]
	types raw.List[byte]
	keys  raw.List[bool]

	oneOrTwo                   error // stands for as long as every size has three digits
	footer                     int   // the line at which totals begin, or 0
	lastLength                 unit.Ticks
	lastHasGap                 bool // the latest row starts with an empty cell
	rounded, untyped, notVideo tally
}

// A layout says where a row's values are. Columns that are not there are -1.
type layout struct {
	dialect, sizeDialect text.Dialect
	kinds                []cell.Kind // of each column
	named                int         // how many columns the heading has

	size, unit, kind, key, medium int
	length                        int // only says how long the last frame lasts
	sizeUnit                      cell.SizeUnit
	clock                         clock
	untypedIsAudio                bool
}

// A tally counts the rows that one warning covers.
type tally struct{ n, firstLine int }

func (t *tally) add(line int) { t.n, t.firstLine = t.n+1, cmp.Or(t.firstLine, line) }

func (t tally) warn(l *raw.Listing, noun, format string) {
	if t.n > 0 {
		l.Warnf(format+" (first on line %d)", notation.Plural(t.n, noun), t.firstLine)
	}
}

// arrange settles the layout from the first rows.
func (s *reader) arrange(d text.Dialect, top sample, names []name) (err error) {
	s.dialect, s.named = d, len(names)
	p := picker{sample: top, names: make([]name, len(top.columns)), listing: &s.listing}
	if hasRowNumbers(top, names) {
		names = slices.Insert(names, 0, name{})
		s.named++
	}
	copy(p.names, names)
	if err = p.checkRowsAreFrames(s.request.Column != ""); err != nil {
		return err
	}
	if s.size, err = p.size(s.request.Column); err != nil {
		return err
	}
	if row := top.rows[0]; d.Separator == ',' && s.request.Column == "" && len(row) > s.size && p.mayFollowThousands(s.size) {
		s.oneOrTwo = fmt.Errorf("%s %w: %s", text.Quote(bytes.Join(row[s.size-1:s.size+1], []byte(","))), text.ErrOneOrTwo, oneOrTwoAdvice)
	}
	s.sizeUnit, s.unit = p.sizeUnit(s.size, s.stated.unit)
	s.kind, s.medium = p.first(holdsTypes), p.medium()
	s.key = p.keys(s.size, s.kind >= 0)
	s.sizeDialect = p.settleMarks(d, s.size, s.sizeUnit, s.request.Column != "" || p.names[s.size].role == sizeRole || s.kind >= 0 || s.sizeUnit.Base != 0)
	if s.request.Column == "" && s.sizeUnit.Multiple <= 1 && p.fractions(s.sizeDialect, s.size, s.sizeUnit)*2 > len(top.rows) {
		return fmt.Errorf("column %s holds fractions, like rates, times or scores, and not frame sizes: %s, or round them with --column %d",
			p.list(s.size), openVideo, s.size+1)
	}
	if s.clock.column, s.length = -1, -1; !s.request.NoTimes {
		s.clock = p.clock(s.size)
	}
	if i := p.first(holdsDurations); i >= 0 && s.clock.column >= 0 && p.names[i].plain && p.names[i].has("duration") && p.names[i].timeUnit == s.clock.unit {
		s.length = i
	}
	for _, c := range top.columns {
		s.kinds = append(s.kinds, c.Kind)
	}
	s.untypedIsAudio = names == nil && d.Separator == ',' && s.kind >= 0 && mixesAudio(top, s.kind)
	if s.listing.Format = "list of sizes"; len(top.columns) > 1 {
		s.listing.Format = fmt.Sprintf("table, sizes in column %d", s.size+1)
	}
	return nil
}

// hasRowNumbers reports whether the rows begin with a number that the heading
// leaves out, as R writes them.
func hasRowNumbers(top sample, names []name) bool {
	return len(names) > 0 && len(names) == len(top.columns)-1 && names[0].role != indexRole && top.columns[0].Counts()
}

// mixesAudio reports whether many rows lack the type that others have as P or
// B, which is how ffprobe's bare CSV lists audio frames.
func mixesAudio(top sample, column int) bool {
	return top.columns[column].Present*5 < len(top.rows)*4 && slices.ContainsFunc(top.rows, func(row [][]byte) bool {
		t, _ := cell.PictureType(cell.At(row, column))
		return t == 'P' || t == 'B'
	})
}

// dropSum leaves out a last row that adds up the others, as a spreadsheet's
// unlabelled SUM does. Among a few sizes alone, that may be chance.
func (s *reader) dropSum(l *raw.Listing) {
	const many = 10
	last := len(l.Sizes) - 1
	if last < 2 || last < many && !s.lastHasGap {
		return
	}
	var sum unit.Bits
	for _, size := range l.Sizes[:last] {
		if sum += size; size == l.Sizes[last] || sum > l.Sizes[last] {
			return
		}
	}
	if sum == l.Sizes[last] {
		l.Sizes, l.Times, l.Types = l.Sizes[:last], l.Times[:min(last, len(l.Times))], l.Types[:min(last, len(l.Types))]
		l.Keys, l.LastLength = l.Keys[:min(last, len(l.Keys))], 0
		l.Warnf("left out the last row, whose size is the sum of all the others")
	}
}

func (s *reader) finish() (*raw.Listing, error) {
	if s.oneOrTwo != nil {
		return nil, s.oneOrTwo
	}
	l := s.listing.Fork()
	l.Sizes, l.Times, l.Types, l.Keys = s.sizes.Slice(), s.times.Slice(), s.types.Slice(), s.keys.Slice()
	l.LastLength, l.GuessedTimes = max(0, s.lastLength), s.clock.guessed
	s.dropSum(l)
	l.Unit, l.TicksPerSecond, l.HasColumns = s.sizeUnit.Base, s.clock.unit.TicksPerSecond, true
	if l.Unit == 0 && s.stated.unit.Multiple == 1 {
		// It was stated below the rows, which have been read as bytes.
		l.Relabel(s.stated.unit.Base)
	}
	s.rounded.warn(l, "size", "rounded %s to whole bits")
	s.untyped.warn(l, "frame", "the type of %s is not I, P or B")
	s.notVideo.warn(l, "row", "left out %s of audio or other media")
	if s.footer > 0 {
		l.Warnf("left out the summary that begins on line %d", s.footer)
	}
	if s.clock.durations {
		if n := retime.Missing(l.Times[:max(0, len(l.Times)-1)]); n > 0 {
			l.Warnf("estimated the missing duration of %s", notation.Plural(n, "frame"))
		}
		if err := retime.Accumulate(l.Times); err != nil {
			return nil, err
		}
	}
	switch {
	case l.HasTypes():
	case slices.Contains(l.Keys, true):
		l.Types, l.TypesInferred = gop.FromKeys(l.Keys, l.Times), true
	case s.stated.pattern != nil:
		l.Types = gop.Repeat(s.stated.pattern, 0, len(l.Sizes))
	}
	if !slices.Contains(l.Keys, true) {
		l.Keys = nil
	}
	return l, nil
}
