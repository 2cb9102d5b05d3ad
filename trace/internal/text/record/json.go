package record

import (
	"bufio"
	"errors"
	"io"

	"github.com/vbrtui/vbrtui/internal/text"
)

var startsJSON = text.Pattern(`^(\s*(#|//|\x60{3}).*\n)*\s*(\{\s*["}]|\[\s*([-\d{\["\]]))`)

// A jsonReader walks JSON without building it. encoding/json's tokens would
// cost an allocation each, know no line numbers, and refuse the trailing commas
// that edited dumps have.
//
// The records are the elements of the outermost arrays, or else the top-level
// objects, as in JSON Lines.
type jsonReader struct {
	in      *bufio.Reader
	line    int
	token   []byte
	key     []byte
	record  Record
	emit    func(*Record) error
	emitted bool
}

func readJSON(lines *text.Lines, emit func(*Record) error) error {
	j := jsonReader{in: bufio.NewReaderSize(lines, 64<<10), line: 1, emit: emit}
	for {
		c, err := j.next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil {
			err = j.top(c)
		}
		if errors.Is(err, io.EOF) {
			return ErrCutOff
		}
		if err != nil {
			return err
		}
	}
}

func (j *jsonReader) top(c byte) error {
	if c == '#' || c == '/' || c == '`' {
		return j.skipLine()
	}
	if c != '{' && c != '[' {
		return j.unexpected(c)
	}
	j.emitted = false
	j.record.Start("", j.line)
	if err := j.search(c, "", 0); err != nil || j.emitted || len(j.record.Keys) == 0 {
		return err
	}
	return j.emit(&j.record)
}

// skipLine passes over a comment, or the fence that pasted text comes in.
func (j *jsonReader) skipLine() error {
	j.line++
	_, err := j.in.ReadSlice('\n')
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// search reads the value that starts with c, looking for arrays.
func (j *jsonReader) search(c byte, section string, depth int) error {
	if c == '[' {
		return j.members(c, depth, func(c byte) error { return j.element(c, section, depth+1) })
	}
	return j.members(c, depth, func(c byte) error {
		switch {
		case c == '{' || c == '[':
			return j.search(c, string(j.key), depth+1)
		case depth == 0:
			return j.field(c, depth+1)
		}
		return j.scalar(c)
	})
}

// element reads one record: an object, a row of values or a lone value.
func (j *jsonReader) element(c byte, section string, depth int) (err error) {
	j.record.Start(section, j.line)
	j.key, j.emitted = j.key[:0], true
	if c == '{' || c == '[' {
		err = j.members(c, depth, func(c byte) error { return j.field(c, depth+1) })
	} else {
		j.key = append(j.key, section...)
		err = j.field(c, depth)
	}
	if err != nil {
		return err
	}
	return j.emit(&j.record)
}

// field adds a plain value to the record, and skips any other.
func (j *jsonReader) field(c byte, depth int) error {
	if c == '{' || c == '[' {
		return j.skip(c, depth)
	}
	err := j.scalar(c)
	j.record.Add(j.key, j.token)
	return err
}

func (j *jsonReader) skip(c byte, depth int) error {
	if c == '{' || c == '[' {
		return j.members(c, depth, func(c byte) error { return j.skip(c, depth+1) })
	}
	return j.scalar(c)
}

// members calls value with the first byte of each value in an object or
// array. In an object, j.key is that value's key.
func (j *jsonReader) members(open byte, depth int, value func(c byte) error) error {
	if depth >= maxDepth {
		return text.ErrorAt(j.line, "the JSON is nested deeper than the limit of %d", maxDepth)
	}
	closing := open + 2 // in ASCII, for both kinds of bracket
	for {
		c, err := j.next()
		if err != nil || c == closing {
			return err
		}
		if open == '{' {
			if c, err = j.readKey(c); err != nil {
				return err
			}
		}
		if err = value(c); err != nil {
			return err
		}
		if c, err = j.next(); err != nil || c == closing {
			return err
		}
		if c != ',' {
			return j.unexpected(c)
		}
	}
}

// readKey reads a key and its colon, and returns the first byte of the value.
func (j *jsonReader) readKey(c byte) (byte, error) {
	if c != '"' {
		return 0, j.unexpected(c)
	}
	if err := j.scalar(c); err != nil {
		return 0, err
	}
	j.key = append(j.key[:0], j.token...)
	c, err := j.next()
	if err != nil {
		return 0, err
	}
	if c != ':' {
		return 0, j.unexpected(c)
	}
	return j.next()
}

// scalar reads a string or a bare word into j.token. Escapes other than \/ stay
// as they are: no name or value that matters has one.
func (j *jsonReader) scalar(c byte) (err error) {
	j.token = j.token[:0]
	if c != '"' {
		return j.bareWord(c)
	}
	for escaped := false; ; escaped = c == '\\' && !escaped {
		c, err = j.in.ReadByte()
		switch {
		case err != nil, c == '"' && !escaped:
			return err
		case c == '\n':
			return text.ErrorAt(j.line, "the JSON has a string with no closing quote")
		case len(j.token) >= maxValue:
		case c == '/' && escaped:
			j.token[len(j.token)-1] = c
		default:
			j.token = append(j.token, c)
		}
	}
}

func (j *jsonReader) bareWord(c byte) (err error) {
	for c > ' ' && c != ',' && c != ':' && c != '"' && c|0x20 != '{' && c|0x20 != '}' && len(j.token) < maxValue {
		j.token = append(j.token, c)
		if c, err = j.in.ReadByte(); err != nil {
			return err
		}
	}
	if len(j.token) == 0 {
		return j.unexpected(c)
	}
	return j.in.UnreadByte()
}

// next returns the next byte that is not white space.
func (j *jsonReader) next() (byte, error) {
	for {
		c, err := j.in.ReadByte()
		if err != nil || c > ' ' {
			return c, err
		}
		if c == '\n' {
			j.line++
		}
	}
}

func (j *jsonReader) unexpected(c byte) error {
	return text.ErrorAt(j.line, "the JSON has an unexpected %s", text.Quote([]byte{c}))
}
