package workload

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/vbrtui/vbrtui/internal/text"
)

// A serverFormat is a way in which web servers write a log. It cuts a line into
// fields, reusing dst, and gives none for a line that is no request. It sets the
// reader's layout as soon as it knows the headings.
type serverFormat interface {
	split(lr *logReader, dst [][]byte, line []byte) ([][]byte, error)
}

// serverFormatOf returns the format of a log that starts with head, or nil for a table.
func (o LogOptions) serverFormatOf(head []byte) serverFormat {
	const linesTried = 5
	tried := 0
	for line := range bytes.Lines(head) {
		line = text.Trim(line)
		_, isComment := text.Comment(line)
		switch _, isCommon := splitCommon(nil, line); {
		case bytes.HasPrefix(line, []byte(fieldsDirective)):
			return &extendedLog{}
		case isComment || len(line) == 0:
			continue
		case bytes.HasPrefix(text.Trim(bytes.TrimPrefix(line, []byte("["))), []byte("{")) && (len(line) == 1 || bytes.Contains(line, []byte(`":`))):
			return newJSONLines(head)
		case isCommon && !o.numbersAColumn():
			return &commonLog{}
		}
		if tried++; tried == linesTried {
			break
		}
	}
	return nil
}

// numbersAColumn reports whether the user counts fields between spaces, as in a table.
func (o LogOptions) numbersAColumn() bool {
	chosen := o.chosen()
	return slices.ContainsFunc(chosen[:], func(c string) bool {
		_, err := strconv.Atoi(c)
		return err == nil
	})
}

// useHeadings sets the layout of a server's log, whose duration is a time to
// respond and whose version is that of HTTP, unless the user names them.
func (lr *logReader) useHeadings(headings []string) (err error) {
	if lr.layout, err = lr.options.layoutOf(headings); err != nil {
		return err
	}
	lr.clock.started = false
	for _, r := range []role{durationRole, versionRole} {
		if lr.layout.isHTTP() && !lr.layout.has(offsetRole) && lr.options.chosen()[r] == "" {
			lr.layout[r] = column{}
		}
	}
	return nil
}

// commonLog is the common and combined forms of Apache and nginx, with whatever
// they are set to add before the time and after the size.
//
//	192.0.2.1 - - [04/Mar/2026:23:50:01 +0100] "GET /v/1.ts HTTP/1.1" 200 123456 "-" "player/1.0"
type commonLog struct {
	combined bool // the latest row went on after its size
}

func (c *commonLog) split(lr *logReader, dst [][]byte, line []byte) ([][]byte, error) {
	if !lr.layout.has(idRole) {
		if err := lr.useHeadings([]string{"time", "method", "url", "path", "status", "bytes"}); err != nil {
			return nil, err
		}
	}
	fields, ok := splitCommon(dst, line)
	switch _, isComment := text.Comment(line); {
	case ok && lr.lines.Unended() && bytes.HasSuffix(line, fields[len(fields)-1]) && c.combined:
		return nil, errors.New("the size may be cut off")
	case ok:
		c.combined = line[len(line)-1] == '"'
		return fields, nil
	case isComment || len(lr.rows)+lr.leftOut.total() == 0:
		lr.leftOut[comment]++
		return dst[:0], nil
	}
	return nil, fmt.Errorf(`%s is not a request like the others: expected [time] "GET /path HTTP/1.1" status bytes`, text.Quote(line))
}

func splitCommon(dst [][]byte, line []byte) (fields [][]byte, ok bool) {
	before, rest, _ := bytes.Cut(line, []byte(`] "`))
	open, end := bytes.LastIndexByte(before, '['), stringEnd(rest)
	if open < 0 || end < 0 {
		return dst, false
	}
	method, url := cutRequest(rest[:end])
	path, _, _ := bytes.Cut(url, []byte("?"))
	status, rest, _ := bytes.Cut(bytes.TrimLeft(rest[end+1:], " "), []byte(" "))
	size, _, _ := bytes.Cut(rest, []byte(" "))
	_, isStatus := text.Digits(status)
	return append(dst[:0], before[open+1:], method, url, path, status, size), isStatus && len(status) == 3 && len(size) > 0
}

// stringEnd returns the place of the first quote that no backslash escapes, or -1.
func stringEnd(b []byte) int {
	for i := 0; i < len(b); i++ {
		switch b[i] {
		case '"':
			return i
		case '\\':
			i++
		}
	}
	return -1
}

// cutRequest takes apart "GET /path HTTP/1.1".
func cutRequest(request []byte) (method, url []byte) {
	method, url, _ = bytes.Cut(request, []byte(" "))
	if end := bytes.LastIndex(url, []byte(" HTTP/")); end >= 0 {
		url = url[:end]
	}
	return method, url
}

// extendedLog is W3C's extended format. IIS puts spaces between the fields, and
// names them anew at each restart; CloudFront puts tabs, but spaces between the names.
type extendedLog struct {
	width       int
	stem, query int // where the halves of the URL are, or -1
	url         []byte
}

const fieldsDirective = "#Fields:"

func (x *extendedLog) split(lr *logReader, dst [][]byte, line []byte) ([][]byte, error) {
	if names, ok := bytes.CutPrefix(line, []byte(fieldsDirective)); ok {
		return dst[:0], x.readNames(lr, strings.Fields(text.String(names)))
	}
	if line[0] == '#' || x.width == 0 {
		return dst[:0], nil
	}
	d := text.Dialect{Separator: text.Blanks}
	if bytes.IndexByte(line, '\t') >= 0 {
		d.Separator = '\t'
	}
	fields := d.Split(dst, line)
	if len(fields) != x.width {
		return nil, fmt.Errorf("the row has %d fields, and %s names %d", len(fields), fieldsDirective, x.width)
	}
	if x.stem < 0 || x.query < 0 {
		return fields, nil
	}
	x.url = append(x.url[:0], fields[x.stem]...)
	if query := fields[x.query]; len(query) > 0 && string(query) != "-" {
		x.url = append(append(x.url, '?'), query...)
	}
	return append(fields, x.url), nil
}

func (x *extendedLog) readNames(lr *logReader, names []string) error {
	x.width, x.stem, x.query = len(names), slices.Index(names, "cs-uri-stem"), slices.Index(names, "cs-uri-query")
	if x.stem >= 0 && x.query >= 0 {
		names = append(names, "url")
	}
	if lr.options.SizeColumn == "" && len(lr.options.Videos) == 0 && sizeRole.find(names, "").at == 0 {
		return errors.New("the log has no sizes: have the server log sc-bytes (Bytes Sent in IIS), or name a field with --size-column")
	}
	return lr.useHeadings(names)
}
