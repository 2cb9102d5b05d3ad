package workload

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/vbrtui/vbrtui/internal/text"
)

var errNoRequests = errors.New("no requests: expected a row for each, with an id and a size")

// readHeader finds the layout, passing over titles and comments. It returns
// the first row of data if it had to read it.
func (lr *logReader) readHeader() (first [][]byte, err error) {
	var refusal error // of the last line that might have been the header
	for lr.lines.Next() {
		body, isComment := text.Comment(lr.lines.Bytes())
		if !isComment {
			body = lr.lines.Bytes()
		}
		fields := lr.dialect.Split(nil, body)
		if !isComment && lr.looksLikeData(fields) {
			return fields, lr.doWithoutHeader(fields, refusal)
		}
		headings := make([]string, len(fields))
		for i, f := range fields {
			headings[i] = text.String(f)
		}
		l, err := lr.options.layoutOf(headings)
		if err == nil && len(fields) > 0 && (!isComment || lr.options.namesAColumn()) {
			lr.layout, lr.width = l, len(fields)
			return nil, nil
		}
		if len(fields) > 1 && !isComment {
			refusal = lr.lines.Errorf("%w", err)
		}
	}
	for _, err := range []error{lr.lines.Err(), refusal} {
		if err != nil {
			return nil, err
		}
	}
	return nil, errNoRequests
}

// namesAColumn reports whether a header is recognised by some name, as one in a
// comment must be: columns chosen by number would fit any comment.
func (o LogOptions) namesAColumn() bool {
	_, idErr := strconv.Atoi(o.IDColumn)
	_, sizeErr := strconv.Atoi(o.SizeColumn)
	return idErr != nil || sizeErr != nil
}

func (lr *logReader) looksLikeData(fields [][]byte) bool {
	return len(fields) > 1 && slices.ContainsFunc(fields, func(f []byte) bool {
		_, isNumber := lr.dialect.Number(f)
		return isNumber
	})
}

func (lr *logReader) doWithoutHeader(fields [][]byte, refusal error) (err error) {
	o := lr.options
	if len(fields) == 3 && refusal == nil && o.chosen() == [roleCount]string{} {
		o.TimeColumn, o.IDColumn, o.SizeColumn = "1", "2", "3"
		lr.note("no header: guessed time, id, size; set --time-column, --id-column and --size-column if not")
	}
	if lr.layout, err = o.layoutOf(nil); err == nil {
		return nil
	} else if refusal != nil {
		return refusal
	}
	const most = 12
	var numbered []string
	for i, f := range fields[:min(len(fields), most)] {
		numbered = append(numbered, fmt.Sprint(i+1, " ", text.Quote(f)))
	}
	return fmt.Errorf("%w; the first row has %s", err, strings.Join(numbered, ", "))
}
