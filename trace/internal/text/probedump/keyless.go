package probedump

import (
	"bytes"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/trace/internal/raw"
	"github.com/vbrtui/vbrtui/trace/internal/text/cell"
	"github.com/vbrtui/vbrtui/trace/internal/text/record"
)

// keylessRow matches a row that names its section or its medium, or has a
// packet's flags. A row of bare numbers could be anyone's, and is left to the
// table reader.
var keylessRow = text.Pattern(`(?i)^"?(?:(?:packet|frame|video|audio)"?([,|;\t])[ "]*(?:video|audio|N/A|[-\d]|[IPB]\b|K?_)|[-\d.:N/A]+(?:[,|][-\d.:N/A]+)*([,|])[K_]_)`)

// ReadKeyless reads the forms that print values without their keys: CSV, and
// the others with nokey=1. The keys follow from the order that ffprobe always
// prints in, and from what the values look like.
func ReadKeyless(lines *text.Lines, request raw.Request) (*raw.Listing, error) {
	head, _ := lines.Sample(8 << 10)
	source := rowSource{period: periodOf(head)}
	if source.period == 0 {
		if source.Separator = keylessSeparator(head); source.Separator == text.Whole {
			return nil, raw.ErrNotMine
		}
	}
	k := keyless{dump: New(request), column: request.Column}
	head, _ = lines.Sample(256 << 10)
	if err := k.learn(source, head); err != nil {
		return nil, err
	}
	request.Offer(func() (*raw.Listing, error) { return k.conclude(nil) })
	return k.conclude(k.read(lines, source))
}

func (k *keyless) conclude(ending error) (*raw.Listing, error) {
	l, err := record.Conclude(ending, k.dump.Finish, "CSV")
	if err != nil {
		return nil, err
	}
	if l.HasColumns = len(k.layouts) > 0; k.doubt != "" {
		l.Warnf("%s", k.doubt)
	}
	return l, nil
}

func (k *keyless) read(lines *text.Lines, source rowSource) error {
	var ends record.CutCheck
	for lines.Next() {
		row := source.row(lines.Bytes())
		if row == nil {
			continue
		}
		if err := ends.Check(lines, len(row)); err != nil {
			return err
		}
		if err := k.add(row, lines.Number()); err != nil {
			return err
		}
	}
	return lines.Err()
}

var sizeHeading = text.Pattern(`(?i)size|bit|byte|len`)

// keylessSeparator returns text.Whole unless most rows are ffprobe's. Under a
// heading that someone has added, they are a table like any other.
func keylessSeparator(head []byte) byte {
	separator, lead := text.Whole, 0
	if !bytes.ContainsAny(head, ",|;\t") {
		return separator
	}
	var previous []byte
	for line := range bytes.Lines(head) {
		switch m := keylessRow().FindSubmatchIndex(line); {
		case m != nil && separator == text.Whole && sizeHeading().Match(previous) && !bytes.ContainsAny(previous, "=:"):
			return text.Whole
		case m != nil:
			separator, lead = line[max(m[2], m[4])], lead+1
		case '0' <= line[0] && line[0] <= '9':
			lead--
		}
		previous = line
	}
	if lead <= 0 {
		return text.Whole
	}
	return separator
}

// A rowSource makes rows of lines, which hold a row each or a value each.
type rowSource struct {
	text.Dialect
	period int // values in a row, where a line holds one
	fields [][]byte
	folded record.Record
}

// row returns the row that line completes, if any.
func (s *rowSource) row(line []byte) [][]byte {
	s.fields = s.Split(s.fields, line)
	for i, field := range s.fields {
		if cut := record.WithoutSideData(field); len(cut) < len(field) {
			s.fields[i], s.fields = cut, s.fields[:i+min(1, len(cut))]
			break
		}
	}
	if len(s.fields) == 0 {
		return nil
	}
	if s.period == 0 {
		return s.fields
	}
	if len(s.folded.Values) == s.period {
		s.folded.Start("", 0)
	}
	if s.folded.Add(nil, s.fields[0]); len(s.folded.Values) < s.period {
		return nil
	}
	return s.folded.Values
}

// keyless turns rows into records.
type keyless struct {
	dump    *Dump
	column  string
	layouts map[string][]string // the keys of a partial row, for each section
	doubt   string              // about the column of sizes
	record  record.Record
}

// sectionOf splits the section's name, if any, from a row.
func sectionOf(row [][]byte) (section string, values [][]byte, ok bool) {
	for _, section := range [...]string{"packet", "frame"} {
		if bytes.EqualFold(row[0], []byte(section)) {
			return section, row[1:], len(row) > 1
		}
	}
	return "", row, shapeOf(row[0]) != otherShape
}

// learn works out the layouts from the first rows, unless they have every field.
func (k *keyless) learn(source rowSource, head []byte) error {
	rows := map[string][][][]byte{}
	for line := range bytes.Lines(head) {
		row := source.row(text.Trim(line))
		if row == nil {
			continue
		}
		section, values, ok := sectionOf(row)
		if ok && wholeRowKeys(values) != nil {
			return nil // then every video row is whole
		}
		if ok && !isOtherMedium(values[0]) {
			kept := make([][]byte, len(values))
			for i, v := range values {
				kept[i] = bytes.Clone(v)
			}
			rows[section] = append(rows[section], kept)
		}
	}
	k.layouts = map[string][]string{}
	if len(rows["packet"])+len(rows["frame"]) > 0 {
		delete(rows, "")
	}
	for section, sample := range rows {
		var err error
		if k.layouts[section], err = k.partialRowKeys(text.DialectOf(head, source.Separator), section, sample); err != nil {
			return err
		}
	}
	return nil
}

func (k *keyless) add(row [][]byte, line int) error {
	section, values, ok := sectionOf(row)
	// Other sections and titles are passed over, but not a frame whose section's name is damaged.
	if end := shapeOf(row[len(row)-1]); !ok && mediumOf(cell.At(row, 1)) != "video" && (len(row) < 3 || end != flags && end != picture) {
		return nil
	}
	keys := wholeRowKeys(values)
	switch {
	case keys != nil:
	case isOtherMedium(values[0]):
		keys = []string{"codec_type"}
		if at := slices.Index(k.layouts[section], "stream_index"); at == 1 || len(values) > 8 {
			keys = []string{"codec_type", "stream_index"}
		}
		section = "packet"
	default:
		if keys = k.layouts[section]; !ok || keys == nil && (section != "" && len(k.layouts) == 0 || shapeOf(values[0]) == medium) {
			return text.ErrorAt(line, "this is not a row that ffprobe writes: a field is missing or damaged")
		}
	}
	k.record.Start(section, line)
	for i, key := range keys {
		if value := cell.At(values, i); key != "" && value != nil && (key != "pict_type" || shapeOf(value) == picture) {
			if comma := bytes.IndexByte(value, ','); comma >= 0 && strings.HasSuffix(key, "_time") {
				value[comma] = '.' // as a spreadsheet saved it
			}
			k.record.Add([]byte(key), value)
		}
	}
	return k.dump.Add(&k.record)
}

func isOtherMedium(value []byte) bool {
	name := mediumOf(value)
	return name != "" && name != "video"
}
