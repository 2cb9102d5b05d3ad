package text

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
)

// MaxLine is the length in bytes past which a line is refused.
const MaxLine = 1 << 20

// A LineError is a fault at a line, counted from 1.
type LineError struct {
	Line int
	Err  error
}

func (e *LineError) Error() string { return fmt.Sprintf("line %d: %v", e.Line, e.Err) }
func (e *LineError) Unwrap() error { return e.Err }

// ErrorAt returns a [LineError].
func ErrorAt(line int, format string, args ...any) error {
	return &LineError{line, fmt.Errorf(format, args...)}
}

// InFile puts a file's name before err, as "name:12: cause" if it has a line.
func InFile(name string, err error) error {
	if at, ok := errors.AsType[*LineError](err); ok {
		return fmt.Errorf("%s:%d: %w", name, at.Line, at.Err)
	}
	return fmt.Errorf("%s: %w", name, err)
}

// Lines reads text a line at a time, whether lines end in LF, CRLF or CR.
type Lines struct {
	r       io.Reader
	buf     []byte // buf[pos:] is unread, and its lines all end in LF
	pos     int
	afterCR bool // the last byte read was a CR, so an LF next is part of it
	line    []byte
	number  int
	unended bool
	err     error
}

// NewLines returns the lines of r, in whatever encoding it has.
func NewLines(r io.Reader) (*Lines, error) {
	decoded, err := decode(r)
	if err != nil {
		return nil, err
	}
	return LinesOf(decoded), nil
}

// LinesOf returns the lines of text that has been decoded already.
func LinesOf(decoded io.Reader) *Lines { return &Lines{r: decoded} }

// Next moves to the next line. At the end, or on an error, it returns false.
func (l *Lines) Next() bool {
	for searched := 0; ; l.fill() {
		rest := l.buf[l.pos:]
		end := bytes.IndexByte(rest[searched:], '\n')
		if end >= 0 && searched+end <= MaxLine {
			l.line = rest[:searched+end]
			l.pos += searched + end + 1
			l.number++
			return true
		}
		searched = len(rest)
		if searched > MaxLine {
			l.err = tooLong(l.number + 1)
		}
		if l.err != nil {
			l.line, l.pos = rest, len(l.buf)
			if len(rest) == 0 || l.Err() != nil {
				return false
			}
			l.number++
			l.unended = true
			return true
		}
	}
}

func tooLong(line int) error {
	return ErrorAt(line, "the line is longer than the limit of %d MiB", MaxLine>>20)
}

// CheckAhead returns the error that [Lines.Next] would meet at a line that is too
// long, if there is one in the next n bytes.
func (l *Lines) CheckAhead(n int) error {
	head, _ := l.Peek(n)
	number := l.number
	for line := range bytes.Lines(head) {
		if number++; len(bytes.TrimSuffix(line, []byte("\n"))) > MaxLine {
			return tooLong(number)
		}
	}
	return l.Err()
}

// Counts fills dst from the next lines for as long as each is a whole number of
// up to 12 digits and has been read already, and returns the part it filled.
// For a list of numbers this is several times as fast as Next.
func (l *Lines) Counts(dst []int64) []int64 {
	const mostDigits = 12
	rest, taken := l.buf[l.pos:], 0
	for taken < len(dst) {
		i := 0
		for i < len(rest) && rest[i] == ' ' {
			i++
		}
		start, n := i, int64(0)
		for ; i < len(rest) && isDigit(rest[i]); i++ {
			n = n*10 + int64(rest[i]-'0')
		}
		if i == start || i-start > mostDigits || i == len(rest) || rest[i] != '\n' || i > MaxLine {
			break
		}
		dst[taken], rest = n, rest[i+1:]
		taken++
	}
	l.pos, l.number = len(l.buf)-len(rest), l.number+taken
	return dst[:taken]
}

// Unended reports whether the last line has been read, and has no ending. A
// file that a program wrote has then probably been cut off.
func (l *Lines) Unended() bool { return l.unended }

// Bytes returns the current line without its ending. It lasts until the next
// call of Next, Peek or Read.
func (l *Lines) Bytes() []byte { return l.line }

// Number returns the current line's number, from 1.
func (l *Lines) Number() int { return l.number }

// Err returns what ended the lines, or nil if it was the end of the input.
func (l *Lines) Err() error {
	if errors.Is(l.err, io.EOF) {
		return nil
	}
	return l.err
}

// Errorf returns a [LineError] at the current line.
func (l *Lines) Errorf(format string, args ...any) error { return ErrorAt(l.number, format, args...) }

// Peek returns up to n unread bytes and leaves them unread. If that is all
// there is, whole is true. Lines in it end in LF.
func (l *Lines) Peek(n int) (head []byte, whole bool) {
	for len(l.buf)-l.pos <= n && l.err == nil {
		l.fill()
	}
	rest := l.buf[l.pos:]
	return rest[:min(n, len(rest))], len(rest) <= n && l.Err() == nil
}

// Sample is [Lines.Peek] cut back to whole lines.
func (l *Lines) Sample(n int) (head []byte, whole bool) {
	if head, whole = l.Peek(n); !whole {
		head = head[:bytes.LastIndexByte(head, '\n')+1]
	}
	return head, whole
}

// Read hands over the unread text, for formats that are not made of lines.
func (l *Lines) Read(p []byte) (int, error) {
	for l.pos == len(l.buf) {
		if l.err != nil {
			return 0, l.err
		}
		l.fill()
	}
	n := copy(p, l.buf[l.pos:])
	l.pos += n
	return n, nil
}

func (l *Lines) fill() {
	if l.pos > 0 {
		l.buf, l.pos = l.buf[:copy(l.buf, l.buf[l.pos:])], 0
	}
	l.buf = slices.Grow(l.buf, blockSize)
	block := l.buf[len(l.buf):][:blockSize]
	var n int
	n, l.err = l.r.Read(block)
	l.buf = l.buf[:len(l.buf)+l.unifyEndings(block[:n])]
}

// unifyEndings rewrites CRLF and CR in block as LF, and returns its new length.
func (l *Lines) unifyEndings(block []byte) int {
	if !l.afterCR && bytes.IndexByte(block, '\r') < 0 {
		return len(block)
	}
	n, afterCR := 0, l.afterCR
	for _, c := range block {
		if c == '\n' && afterCR {
			afterCR = false
			continue
		}
		if afterCR = c == '\r'; afterCR {
			c = '\n'
		}
		block[n] = c
		n++
	}
	l.afterCR = afterCR
	return n
}
