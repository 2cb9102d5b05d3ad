// Package record reads text in which every value has a name: JSON, XML, and
// the forms of ffprobe's output that are lines of key=value.
//
// Each syntax comes down to a stream of flat records, so that what the names
// mean is decided in one place. Whatever is nested in a record is skipped.
package record

import (
	"bytes"
	"errors"

	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/trace/internal/raw"
)

// Limits, far above real use.
const (
	maxDepth  = 64
	maxFields = 1024 // a record's further fields are dropped
	maxValue  = 1024 // bytes kept of a key or value
)

// ErrCutOff says that the input ends in the middle of something. The records
// before that were whole.
var ErrCutOff = errors.New("the file is cut off")

// Conclude returns what finish makes of records whose reading ended with err.
// A file that is cut off yields its whole frames, with a warning.
func Conclude(err error, finish raw.Snapshot, syntax string) (*raw.Listing, error) {
	if err != nil && !errors.Is(err, ErrCutOff) {
		return nil, err
	}
	l, finishErr := finish()
	if finishErr != nil {
		return nil, finishErr
	}
	if l.Format += " (" + syntax + ")"; err != nil {
		l.Damagef("%v; the frames that are whole are used", err)
	}
	return l, nil
}

// A Record is one object, element or section. It lasts until the next one.
type Record struct {
	Section string // what the input calls it, or the list that it is in; may be empty
	Line    int    // where it starts
	Keys    [][]byte
	Values  [][]byte

	store []byte
}

// A Syntax is one way of writing records.
type Syntax struct {
	Name        string
	OnlyFFprobe bool // no other program writes it
	Read        func(lines *text.Lines, emit func(*Record) error) error
}

// Detect returns the syntax of the unread lines, if they have one.
func Detect(lines *text.Lines) (Syntax, bool) {
	head, _ := lines.Peek(16 << 10)
	// A table of numbers is spared the cost of searches that cannot succeed.
	keyed := bytes.IndexByte(head, '=') >= 0
	switch {
	case bytes.ContainsAny(head, "[{") && startsJSON().Match(head):
		return Syntax{"JSON", false, readJSON}, true
	case bytes.IndexByte(head, '<') >= 0 && startsXML().Match(head):
		return Syntax{"XML", false, readXML}, true
	case keyed && startsFlat().Match(head):
		return Syntax{"flat", true, readFlat}, true
	case keyed && startsCompact().Match(head):
		return Syntax{"compact", true, readCompact}, true
	case keyed && startsSections().Match(head):
		return Syntax{"default", true, readSections}, true
	}
	return Syntax{}, false
}

// Start empties r for a new record.
func (r *Record) Start(section string, line int) {
	r.Section, r.Line = section, line
	r.Keys, r.Values, r.store = r.Keys[:0], r.Values[:0], r.store[:0]
}

// Add appends a copy of a field.
func (r *Record) Add(key, value []byte) {
	if len(r.Keys) < maxFields {
		r.Keys, r.Values = append(r.Keys, r.keep(key)), append(r.Values, r.keep(value))
	}
}

func (r *Record) keep(b []byte) []byte {
	start := len(r.store)
	r.store = append(r.store, b[:min(len(b), maxValue)]...)
	return r.store[start:]
}

// Get returns the first value with the given key, or nil.
func (r *Record) Get(key string) []byte {
	for i, k := range r.Keys {
		if string(k) == key {
			return r.Values[i]
		}
	}
	return nil
}

// Has reports whether r has any of the keys.
func (r *Record) Has(keys ...string) bool {
	for _, key := range keys {
		if r.Get(key) != nil {
			return true
		}
	}
	return false
}

// name returns b as a string, without allocating if it is the same as last.
func name(b []byte, last string) string {
	if string(b) == last {
		return last
	}
	return string(b)
}
