package playlist

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"maps"
	"strings"

	"github.com/vbrtui/vbrtui/internal/media/fetch"
	"github.com/vbrtui/vbrtui/internal/text"
)

// A line is a tag or a URI of a playlist.
type line struct {
	number int
	tag    string // without its "#"; "" for a URI
	value  string
	at     int // where value starts in the text
}

// lines yields the lines of a playlist that are not blank. A comment is a tag that nobody knows.
func lines(text string) iter.Seq[line] {
	return func(yield func(line) bool) {
		for at, number := 0, 1; at < len(text); number++ {
			raw := text[at:]
			if end := strings.IndexAny(raw, "\r\n"); end >= 0 {
				raw = raw[:end]
			}
			body := strings.TrimLeft(raw, " \t"+byteOrderMark)
			l := line{number: number, value: strings.TrimRight(body, " \t\x00\x1A"), at: at + len(raw) - len(body)}
			if at += len(raw) + 1; strings.HasPrefix(text[at-1:], "\r\n") {
				at++
			}
			if l.value == "" {
				continue
			}
			if l.value[0] == '#' {
				tag, value, _ := strings.Cut(l.value, ":")
				l.at += len(l.value) - len(value)
				l.tag, l.value = cmp.Or(strings.TrimSpace(tag[1:]), "comment"), value
			}
			if !yield(l) {
				return
			}
		}
	}
}

// An attribute is a value without its quotes, and where it stands.
type attribute struct {
	value string
	place
	end int // after any quote
}

var attributePattern = text.Pattern(`([\w-]+)\s*=[ \t]*(?:"([^"]*)"|([^,\s]*))`)

// attributes reads a tag's list of them (RFC 8216, 4.2).
func (l line) attributes() map[string]attribute {
	all := map[string]attribute{}
	for _, m := range attributePattern().FindAllStringSubmatchIndex(l.value, -1) {
		from, to := max(m[4], m[6]), max(m[5], m[7])
		all[strings.ToUpper(l.value[m[2]:m[3]])] = attribute{l.value[from:to], place{from: l.at + from, to: l.at + to}, l.at + m[1]}
	}
	return all
}

// A scope is what a playlist's URIs are read in: where it is, and its variables.
type scope struct {
	base      fetch.Location
	variables map[string]string
	imports   map[string]string // those of the multivariant playlist
	secret    map[string]bool   // the variables that come from a query
}

func newScope(base fetch.Location, parent *scope) *scope {
	s := &scope{base: base, variables: map[string]string{}, secret: map[string]bool{}}
	if parent != nil {
		s.imports, s.secret = parent.variables, maps.Clone(parent.secret)
	}
	return s
}

// define reads EXT-X-DEFINE. A variable with no value is an error only once it is used.
func (s *scope) define(l line) {
	a := l.attributes()
	if name := a["NAME"].value; name != "" {
		s.variables[name] = a["VALUE"].value
	} else if value, ok := s.imports[a["IMPORT"].value]; ok {
		s.variables[a["IMPORT"].value] = value
	} else if value, ok := s.base.Param(a["QUERYPARAM"].value); ok {
		s.variables[a["QUERYPARAM"].value], s.secret[a["QUERYPARAM"].value] = value, true
	}
}

var variablePattern = text.Pattern(`\{\$[\w-]+\}`)

// expand puts in the values of a URI's variables.
func (s *scope) expand(uri string) (string, error) {
	if !strings.Contains(uri, "{$") {
		return uri, nil
	}
	var out strings.Builder
	done := 0
	for _, m := range variablePattern().FindAllStringIndex(uri, -1) {
		out.WriteString(uri[done:m[0]])
		name := uri[m[0]+2 : m[1]-1]
		value, defined := s.variables[name]
		switch inQuery := strings.Contains(out.String(), "?"); {
		case out.Len() > maxReference:
			return "", errTooLong
		case !defined && !inQuery: // a copy on disk needs no token
			return "", fmt.Errorf("the variable %s is not defined", name)
		case s.secret[name] && !inQuery:
			return "", errors.New("a value from the query goes into a path, where it could not be kept secret")
		}
		out.WriteString(value)
		done = m[1]
	}
	return out.String() + uri[done:], nil
}

// resolve returns where a URI points, and the URI with its variables put in.
func (s *scope) resolve(uri string) (fetch.Location, string, error) {
	uri, err := s.expand(uri)
	if err != nil {
		return fetch.Location{}, "", err
	}
	at, err := s.base.Resolve(uri)
	return at, uri, err
}
