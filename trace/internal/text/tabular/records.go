package tabular

import (
	"bytes"
	"slices"

	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/trace/internal/raw"
	"github.com/vbrtui/vbrtui/trace/internal/text/record"
)

// Records is a table whose rows arrive as records, such as the objects of a
// JSON array. The first record's keys are its heading.
type Records struct {
	reader
	section string
	heading []string
	waiting [][][]byte // the rows that will settle the layout
	lines   []int
	held    int // bytes in them
	row     [][]byte
}

// NewRecords returns an empty table.
func NewRecords(request raw.Request) *Records { return &Records{reader: reader{request: request}} }

// Add takes in one row.
func (t *Records) Add(r *record.Record) error {
	if t.heading == nil {
		t.section, t.heading = r.Section, []string{}
		for _, key := range r.Keys {
			t.heading = append(t.heading, text.String(key))
		}
	}
	if r.Section != t.section {
		return text.ErrorAt(r.Line, "there are two lists, %s and %s: expected one, with a value or an object for each frame",
			text.Quote([]byte(t.section)), text.Quote([]byte(r.Section)))
	}
	t.row = t.row[:0]
	for i, key := range t.heading {
		if i < len(r.Keys) && string(r.Keys[i]) == key {
			t.row = append(t.row, r.Values[i])
		} else {
			t.row = append(t.row, r.Get(key))
		}
	}
	if t.kinds != nil {
		return t.add(t.row, r.Line)
	}
	row := slices.Clone(t.row)
	for i, value := range row {
		row[i] = bytes.Clone(value)
		t.held += len(value) + 1
	}
	t.waiting, t.lines = append(t.waiting, row), append(t.lines, r.Line)
	if len(t.waiting) < sampleRows && t.held < sampleBytes {
		return nil
	}
	return t.release()
}

func (t *Records) release() error {
	if len(t.heading) == 0 {
		return errNoRows
	}
	d := text.Dialect{Separator: '\t'}
	if err := t.arrange(d, newSample(d, t.waiting), newNames(t.heading)); err != nil {
		return err
	}
	for i, row := range t.waiting {
		if err := t.add(row, t.lines[i]); err != nil {
			return err
		}
	}
	t.waiting, t.lines = nil, nil
	return nil
}

// Finish returns the frames.
func (t *Records) Finish() (*raw.Listing, error) {
	if t.kinds == nil {
		if err := t.release(); err != nil {
			return nil, err
		}
	}
	return t.finish()
}
