package sim

import (
	"errors"
	"fmt"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"
)

// A fault is what is wrong with one key of a scenario.
type fault struct {
	key string
	err error
}

func (f *fault) Error() string {
	return f.key + ": " + f.err.Error()
}

func (f *fault) Unwrap() error { return f.err }

// Refuse returns an error about a key such as "edges.storage", or
// "failures[2].at" for the second of a list, that [Source.Locate] can place.
func Refuse(key, format string, args ...any) error {
	return &fault{key, fmt.Errorf(format, args...)}
}

// A Source remembers where each key of a scenario was written.
type Source struct {
	name      string
	lines     map[string]int
	overrides []Override
}

// Has reports whether the file itself sets a key or opens a table.
func (s Source) Has(key string) bool { return s.lines[key] > 0 }

// IsEmpty reports whether the file sets no key at all.
func (s Source) IsEmpty() bool { return len(s.lines) == 0 }

// Locate puts the file's name before err, and for an error from [Refuse] the
// key's line, if the file has that key; or else the flag that overrode the
// key. It returns nil for nil.
func (s Source) Locate(err error) error {
	if err == nil {
		return nil
	}
	if f, ok := errors.AsType[*fault](err); ok {
		if flag := s.Flag(f.key); flag != "" {
			return fmt.Errorf("%s: %w", flag, f.err)
		}
		// A lone value that stands for a list has no index.
		for _, key := range []string{f.key, strings.ReplaceAll(f.key, "[1]", "")} {
			if s.Has(key) {
				return fmt.Errorf("%s:%d: %w", s.name, s.lines[key], err)
			}
		}
	}
	if s.name == "" {
		return err
	}
	return fmt.Errorf("%s: %w", s.name, err)
}

func join(table, key string) string {
	if table == "" {
		return key
	}
	return table + "." + key
}

func item(list string, i int) string { return fmt.Sprintf("%s[%d]", list, i+1) }

// A locator finds the line of each key in a document that is valid TOML.
type locator struct {
	parser unstable.Parser
	lines  map[string]int
	tables map[string]int // how many of each [[table]] so far

	offset, line int // how far lines have been counted
}

func keyLines(data []byte) map[string]int {
	l := locator{lines: map[string]int{}, tables: map[string]int{}, line: 1}
	l.parser.Reset(data)
	table := ""
	for l.parser.NextExpression() {
		switch node := l.parser.Expression(); node.Kind {
		case unstable.Table, unstable.ArrayTable:
			table = l.key("", node)
		case unstable.KeyValue:
			l.value(l.key(table, node), node.Value())
		}
	}
	return l.lines
}

// key notes each part of a dotted key, and returns the whole.
func (l *locator) key(path string, node *unstable.Node) string {
	for parts := node.Key(); parts.Next(); {
		path = join(path, string(parts.Node().Data))
		l.note(path, parts.Node())
		if node.Kind == unstable.ArrayTable && parts.IsLast() {
			l.tables[path]++
		}
		if n := l.tables[path]; n > 0 {
			path = item(path, n-1)
			l.note(path, parts.Node())
		}
	}
	return path
}

func (l *locator) value(path string, node *unstable.Node) {
	l.note(path, node)
	for i, children := 0, node.Children(); children.Next(); i++ {
		if child := children.Node(); child.Kind == unstable.KeyValue {
			l.value(l.key(path, child), child.Value())
		} else {
			l.value(item(path, i), child)
		}
	}
}

func (l *locator) note(path string, node *unstable.Node) {
	for data := l.parser.Data(); l.offset < int(node.Raw.Offset); l.offset++ {
		if data[l.offset] == '\n' {
			l.line++
		}
	}
	if l.lines[path] == 0 {
		l.lines[path] = l.line
	}
}
