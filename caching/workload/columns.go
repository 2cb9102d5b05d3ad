package workload

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/text"
)

// A role is what a column of a log means.
type role int

const (
	timeRole role = iota
	idRole
	sizeRole
	versionRole
	offsetRole
	durationRole
	sessionRole
	lengthRole
	sourceRole
	accessRole
	roleCount
)

// Units that may end a heading, as multiples of nanoseconds, bits and bit/s.
var (
	timeUnits = map[string]int64{
		"": 1e9, "s": 1e9, "sec": 1e9, "secs": 1e9, "seconds": 1e9, "utc": 1e9, "min": 60e9, "minutes": 60e9, "days": 86400e9,
		"ms": 1e6, "msec": 1e6, "millis": 1e6, "us": 1e3, "usec": 1e3, "µs": 1e3, "ns": 1,
	}
	sizeUnits = map[string]int64{
		"": 8, "b": 8, "byte": 8, "bytes": 8, "bit": 1, "bits": 1,
		"kb": 8e3, "mb": 8e6, "gb": 8e9, "kib": 8 << 10, "mib": 8 << 20, "gib": 8 << 30,
	}
	rateUnits = map[string]int64{"": 1, "bps": 1, "kbps": 1e3, "mbps": 1e6}
	noUnits   = map[string]int64{"": 1}
)

// roles gives the headings of each role, without case or punctuation, the
// surest first. The first is the one that WriteLog writes.
var roles = [roleCount]struct {
	headings []string
	units    map[string]int64
}{
	timeRole: {strings.Fields("time timestamp ts datetime clocktime starttime timelocal timeiso8601 date t"), timeUnits},
	idRole: {strings.Fields("id objid objectid videoid contentid object obj video key url uri requesturi csuristem " +
		"path file filename name lbn lba"), noUnits},
	sizeRole:     {strings.Fields("size objsize objectsize bytes bytessent bodybytessent scbytes contentlength filesize"), sizeUnits},
	versionRole:  {strings.Fields("version rendition"), noUnits},
	offsetRole:   {strings.Fields("offset"), timeUnits},
	durationRole: {strings.Fields("duration"), timeUnits},
	sessionRole:  {strings.Fields("session sessionid"), noUnits},
	lengthRole:   {strings.Fields("video_length"), timeUnits},
	sourceRole:   {strings.Fields("source_size"), sizeUnits},
	accessRole:   {strings.Fields("access_rate"), rateUnits},
}

func (r role) String() string { return roles[r].headings[0] }

// A column is where a role is found in each row.
type column struct {
	at      int // from 1; 0 where the log has no such column
	heading string
	factor  int64 // what a 1 in it stands for
	hasUnit bool  // the heading names its unit
}

type layout [roleCount]column

func (l *layout) has(r role) bool { return l[r].at > 0 }

// timed reports whether rows are stretches of video, and not plain objects.
func (l *layout) timed() bool { return l.has(durationRole) }

func (l *layout) String() string {
	var parts []string
	for r, c := range l {
		switch name := role(r).String(); {
		case c.at == 0:
		case c.heading == "":
			parts = append(parts, fmt.Sprintf("%s (column %d)", name, c.at))
		case c.heading == name:
			parts = append(parts, name)
		default:
			parts = append(parts, fmt.Sprintf("%s (%s)", name, c.heading))
		}
	}
	return strings.Join(parts, ", ")
}

func words(heading string) []string {
	return strings.FieldsFunc(strings.ToLower(heading), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

func squeezed(heading string) string { return strings.Join(words(heading), "") }

// find returns the column of a role among headings, which are nil for a log
// without a header. The user's choice, if any, is a name, a number or "none".
func (r role) find(headings []string, chosen string) column {
	n, err := strconv.Atoi(chosen)
	switch {
	case chosen == "":
		for _, name := range roles[r].headings {
			if i := slices.IndexFunc(headings, func(h string) bool { return r.matches(h, name) }); i >= 0 {
				return r.column(headings, i+1)
			}
		}
	case err == nil && n > 0 && (headings == nil || n <= len(headings)):
		return r.column(headings, n)
	default:
		if i := slices.IndexFunc(headings, func(h string) bool { return strings.EqualFold(h, chosen) }); i >= 0 {
			return r.column(headings, i+1)
		}
	}
	return column{}
}

func (r role) matches(heading, name string) bool {
	rest, ok := strings.CutPrefix(squeezed(heading), squeezed(name))
	return ok && roles[r].units[rest] > 0
}

func (r role) column(headings []string, at int) column {
	c := column{at: at, factor: roles[r].units[""]}
	if headings == nil {
		return c
	}
	c.heading = headings[at-1]
	suffix := ""
	if w := words(c.heading); len(w) > 1 {
		suffix = w[len(w)-1]
	} else if i := slices.IndexFunc(roles[r].headings, func(name string) bool { return r.matches(c.heading, name) }); i >= 0 {
		suffix = strings.TrimPrefix(squeezed(c.heading), squeezed(roles[r].headings[i])) // as in timeMs
	}
	if factor := roles[r].units[suffix]; suffix != "" && factor > 0 {
		c.factor, c.hasUnit = factor, true
	}
	return c
}

func (o LogOptions) chosen() [roleCount]string {
	return [roleCount]string{
		timeRole: o.TimeColumn, idRole: o.IDColumn, sizeRole: o.SizeColumn, versionRole: o.VersionColumn,
		offsetRole: o.OffsetColumn, durationRole: o.DurationColumn, sessionRole: o.SessionColumn,
	}
}

// layoutOf finds every role, or says which of those that are needed is missing.
func (o LogOptions) layoutOf(headings []string) (layout, error) {
	var l layout
	for r, chosen := range o.chosen() {
		l[r] = role(r).find(headings, chosen)
		needed := role(r) == idRole || role(r) == sizeRole && len(o.Videos) == 0
		if l[r].at > 0 || !needed && (chosen == "" || chosen == "none") {
			continue
		}
		switch {
		case headings == nil:
			return l, fmt.Errorf("there is no header: give the %s column's number with --%[1]s-column", role(r))
		case chosen != "":
			return l, fmt.Errorf("--%s-column: %w", role(r), notation.Unknown("column", chosen, headings))
		default:
			return l, fmt.Errorf("no %s column among %s: name it with --%[1]s-column", role(r), strings.Join(headings, ", "))
		}
	}
	return l, nil
}

var errNoRequests = errors.New("no requests")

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
