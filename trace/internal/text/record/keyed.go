package record

import (
	"bytes"
	"strings"

	"github.com/vbrtui/vbrtui/internal/text"
)

const ffprobeKey = `(codec_type|media_type|stream_index|key_frame|pict_type|flags|(pkt_)?size|\w*[pd]ts(_time)?|best_effort_\w+|(pkt_)?duration(_time)?)`

var (
	startsFlat     = text.Pattern(`(?m)^(packets|frames|packets_and_frames|streams)[._](packet|frame|stream)[._]\d+[._]\w+=`)
	startsCompact  = text.Pattern(`(?m)^((packet|frame|stream)[|,]\w+=|` + ffprobeKey + `=[^|,\n]*[|,](\w+=|side_data|$))`)
	startsSections = text.Pattern(`(?m)^(\[(PACKET|FRAME|STREAM|FORMAT)\]|\[\w+\.(packet|frame)\.\d+\]|` + ffprobeKey + `=[^\s=]+\n(\w+=|\z))`)
)

// readCompact reads a record a line: "packet|size=12|flags=K_".
func readCompact(lines *text.Lines, emit func(*Record) error) error {
	r := builder{lines: lines, emit: emit}
	for lines.Next() {
		line := text.Trim(lines.Bytes())
		separator := []byte{'|'}
		if i := bytes.IndexAny(line, "|,"); i >= 0 {
			separator = line[i : i+1]
		}
		section, rest, _ := bytes.Cut(line, separator)
		if bytes.IndexByte(section, '=') >= 0 {
			section, rest = nil, line
		}
		r.Start(name(section, r.Section), lines.Number())
		for field := range bytes.SplitSeq(rest, separator) {
			if key, value, ok := bytes.Cut(field, []byte("=")); ok {
				r.Add(key, WithoutSideData(value))
			}
		}
		if err := r.flush(); err != nil {
			return err
		}
	}
	return lines.Err()
}

// WithoutSideData drops the name of the next section, which some versions of
// ffprobe run into the last value of a line.
func WithoutSideData(value []byte) []byte { return bytes.TrimSuffix(value, []byte("side_data")) }

// A builder makes records of lines.
type builder struct {
	Record
	lines *text.Lines
	emit  func(*Record) error
	ends  CutCheck
}

// A CutCheck spots a file that is cut off inside its last record, which then
// lacks a line ending and has fewer fields than any other.
type CutCheck struct{ fewest int }

// Check takes the number of fields in each record in turn.
func (c *CutCheck) Check(lines *text.Lines, fields int) error {
	if fields < c.fewest && lines.Unended() {
		return ErrCutOff
	}
	if c.fewest == 0 || fields < c.fewest {
		c.fewest = fields
	}
	return nil
}

func (r *builder) flush() error {
	if len(r.Keys) == 0 {
		return nil
	}
	if err := r.ends.Check(r.lines, len(r.Keys)); err != nil {
		return err
	}
	err := r.emit(&r.Record)
	r.Start(r.Section, r.Line)
	return err
}

var flatPath = text.Pattern(`^[a-z_]+?[._](packet|frame|stream)[._]\d+[._]`)

// readFlat reads a value a line: `packets.packet.0.size="12"`.
func readFlat(lines *text.Lines, emit func(*Record) error) error {
	r := builder{lines: lines, emit: emit}
	var path []byte
	for lines.Next() {
		line := text.Trim(lines.Bytes())
		if len(path) == 0 || !bytes.HasPrefix(line, path) {
			m := flatPath().FindSubmatch(line)
			if m == nil {
				continue
			}
			if err := r.flush(); err != nil {
				return err
			}
			path = append(path[:0], m[0]...)
			r.Start(name(m[1], r.Section), lines.Number())
		}
		key, value, _ := bytes.Cut(line[len(path):], []byte("="))
		r.Add(key, bytes.Trim(value, `"`))
	}
	if err := lines.Err(); err != nil {
		return err
	}
	return r.flush()
}

// sections reads a value a line under [PACKET] or [packets.packet.0], or with
// no headings, when a record ends where a key comes round again.
type sections struct {
	builder
	depth int  // of [NAME] ... [/NAME]
	ini   bool // the last heading has no closing one
}

func readSections(lines *text.Lines, emit func(*Record) error) error {
	s := sections{builder: builder{lines: lines, emit: emit}}
	for lines.Next() {
		var err error
		line := text.Trim(lines.Bytes())
		key, value, isField := bytes.Cut(line, []byte("="))
		switch {
		case isField:
			err = s.field(key, value, lines.Number())
		case len(line) > 2 && line[0] == '[' && line[len(line)-1] == ']':
			err = s.heading(line[1:len(line)-1], lines.Number())
		}
		if err != nil {
			return err
		}
	}
	if err := lines.Err(); err != nil {
		return err
	}
	if s.depth > 0 {
		return ErrCutOff
	}
	return s.flush()
}

func (s *sections) field(key, value []byte, line int) error {
	if s.depth == 0 && !s.ini {
		// The first two are how the streams and the format begin.
		if len(s.Keys) == 0 || string(key) == "index" || string(key) == "filename" || s.repeats(key) {
			if err := s.flush(); err != nil {
				return err
			}
			s.Start("", line)
		}
	}
	if s.depth <= 1 {
		s.Add(key, value)
	}
	return nil
}

// repeats leaves aside the keys of side data, which one record may have twice.
func (s *sections) repeats(key []byte) bool {
	for _, k := range s.Keys {
		if string(k) == "side_data_type" {
			break
		}
		if bytes.Equal(k, key) {
			return true
		}
	}
	return false
}

func (s *sections) heading(title []byte, line int) error {
	switch {
	case title[0] == '/':
		if s.depth = max(0, s.depth-1); s.depth == 0 {
			return s.flush()
		}
		return nil
	case s.depth > 0:
		s.depth++
		return nil
	}
	err := s.flush()
	section := strings.ToLower(string(title))
	if s.ini = section == string(title); !s.ini {
		s.depth = 1
	} else if path := strings.Split(section, "."); len(path) == 3 {
		section = path[1]
	}
	s.Start(section, line)
	return err
}
