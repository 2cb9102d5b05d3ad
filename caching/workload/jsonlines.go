package workload

import (
	"bytes"
	"encoding/json"
	"errors"
	"slices"

	"github.com/vbrtui/vbrtui/internal/text"
)

// jsonLines is a log with an object on each line. Its headings are the keys of
// the first lines, with a dot before a nested one, as in request.uri.
//
// It is scanned in place, since encoding/json would allocate for every value.
type jsonLines struct {
	headings []string
	columns  map[string]int
	key      []byte
	fields   [][]byte
	learning bool
}

const maxKeys, maxNesting = 1024, 64

var errNotAnObject = errors.New("expected a whole JSON object on each line; jq -c '.[]' makes that of an array")

func newJSONLines(head []byte) *jsonLines {
	j := &jsonLines{columns: map[string]int{}, learning: true}
	for line := range bytes.Lines(head) {
		j.readLine(line) // a bad one is reported when its turn comes
	}
	j.learning = false
	return j
}

func (j *jsonLines) split(lr *logReader, dst [][]byte, line []byte) ([][]byte, error) {
	if _, isComment := text.Comment(line); isComment || len(bytes.Trim(line, "[]")) == 0 {
		return dst[:0], nil
	}
	j.fields = slices.Grow(dst[:0], len(j.headings))[:len(j.headings)]
	clear(j.fields)
	if !j.readLine(line) {
		return nil, errNotAnObject
	}
	if !lr.layout.has(idRole) {
		if err := lr.useHeadings(j.headings); err != nil {
			return nil, err
		}
	}
	if lr.layout[idRole].of(j.fields) == nil && lr.layout[sizeRole].of(j.fields) == nil {
		lr.leftOut[otherMessage]++
		return j.fields[:0], nil
	}
	return j.fields, nil
}

// readLine allows the brackets and commas of an array that has an object on each line.
func (j *jsonLines) readLine(line []byte) (ok bool) {
	j.key = j.key[:0]
	line = text.Trim(bytes.TrimPrefix(text.Trim(line), []byte("[")))
	rest, ok := j.value(line, 0)
	return ok && line[0] == '{' && len(bytes.Trim(rest, " ,]")) == 0
}

// value reads the value at the front of b, whose heading is j.key.
func (j *jsonLines) value(b []byte, depth int) (rest []byte, ok bool) {
	switch b = skipSpace(b); {
	case len(b) == 0 || depth > maxNesting:
		return nil, false
	case b[0] == '{' || b[0] == '[':
		return j.members(b, depth+1)
	case b[0] == '"':
		end := stringEnd(b[1:]) + 1
		if end == 0 {
			return nil, false
		}
		j.set(unquote(b[:end+1]))
		return b[end+1:], true
	}
	end := bytes.IndexAny(b, ",}] \t")
	if end > 0 && string(b[:end]) != "null" {
		j.set(b[:end])
	}
	return b[max(0, end):], end > 0
}

// members reads an object or an array. An array's values share its heading.
func (j *jsonLines) members(b []byte, depth int) (rest []byte, ok bool) {
	isObject, closing, outer := b[0] == '{', b[0]+2, len(j.key) // in ASCII, for both kinds of bracket
	for b = skipSpace(b[1:]); len(b) > 0 && b[0] != closing; b = skipSpace(bytes.TrimPrefix(skipSpace(b), []byte(","))) {
		if j.key = j.key[:outer]; isObject {
			end := stringEnd(b[1:]) + 1
			if b[0] != '"' || end == 0 {
				return nil, false
			}
			if outer > 0 {
				j.key = append(j.key, '.')
			}
			j.key = append(j.key, b[1:end]...)
			if b, ok = bytes.CutPrefix(skipSpace(b[end+1:]), []byte(":")); !ok {
				return nil, false
			}
		}
		if b, ok = j.value(b, depth); !ok {
			return nil, false
		}
	}
	return b[min(1, len(b)):], len(b) > 0
}

func (j *jsonLines) set(value []byte) {
	switch at, known := j.columns[string(j.key)]; {
	case known && !j.learning:
		j.fields[at] = value
	case !known && j.learning && len(j.headings) < maxKeys:
		j.columns[string(j.key)] = len(j.headings)
		j.headings = append(j.headings, text.String(j.key))
	}
}

func skipSpace(b []byte) []byte {
	for len(b) > 0 && b[0] <= ' ' {
		b = b[1:]
	}
	return b
}

// unquote leaves alone a string with escapes that JSON lacks, as nginx writes
// them without escape=json.
func unquote(quoted []byte) []byte {
	if bytes.IndexByte(quoted, '\\') >= 0 {
		var s string
		if json.Unmarshal(quoted, &s) == nil {
			return []byte(s)
		}
	}
	return quoted[1 : len(quoted)-1]
}
