package workload

import (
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
	dateRole // this and those after it are read, and never written
	methodRole
	statusRole
	roleCount
)

// A measure is a unit that may end a heading, as a multiple of a nanosecond, a bit or a bit/s.
type measure struct {
	names  text.Words
	factor int64
}

// The first of each is what a heading means without one.
var (
	timeUnits = []measure{{"s sec secs seconds utc", 1e9}, {"min minutes", 60e9}, {"days", 86400e9}, {"ms msec millis", 1e6}, {"us usec µs", 1e3}, {"ns", 1}}
	sizeUnits = []measure{{"b byte bytes", 8}, {"bit bits", 1}, {"kb", 8e3}, {"mb", 8e6}, {"gb", 8e9}, {"kib", 8 << 10}, {"mib", 8 << 20}, {"gib", 8 << 30}}
	rateUnits = []measure{{"bps", 1}, {"kbps", 1e3}, {"mbps", 1e6}}
	noUnits   = []measure{{"", 1}}
)

const urlHeadings = "url uri requesturi csuristem csuri requesturl clientrequesturi requestpath httprequestrequesturl urloriginal path"

// roles gives the headings of each role, without case or punctuation, the
// surest first. The first is the one that WriteLog writes.
var roles = [roleCount]struct {
	headings string
	units    []measure
}{
	timeRole: {"time timestamp ts datetime clocktime starttime timelocal timeiso8601 date t msec edgestarttimestamp startutc", timeUnits},
	idRole:   {"id objid objectid videoid contentid object obj video key " + urlHeadings + " file filename name lbn lba request", noUnits},
	sizeRole: {"size objsize objectsize bytes bytessent bodybytessent scbytes contentlength filesize responsesize responsebytes " +
		"edgeresponsebytes downstreamcontentsize httprequestresponsesize httpresponsebodybytes", sizeUnits},
	versionRole:  {"version rendition", noUnits},
	offsetRole:   {"offset", timeUnits},
	durationRole: {"duration", timeUnits},
	sessionRole:  {"session sessionid", noUnits},
	lengthRole:   {"video_length", timeUnits},
	sourceRole:   {"source_size", sizeUnits},
	accessRole:   {"access_rate", rateUnits},
	dateRole:     {"date day", noUnits},
	methodRole:   {"method csmethod requestmethod httpmethod verb clientrequestmethod httprequestmethod httprequestrequestmethod", noUnits},
	statusRole: {"status scstatus statuscode httpstatus responsecode responsestatus edgeresponsestatus downstreamstatus " +
		"httprequeststatus httpresponsestatuscode", noUnits},
}

func (r role) String() string { return strings.Fields(roles[r].headings)[0] }

// factor returns what a 1 stands for under a heading that ends in unit, or 0.
func (r role) factor(unit string) int64 {
	for _, m := range roles[r].units {
		if unit == "" || m.names.Has(unit) {
			return m.factor
		}
	}
	return 0
}

// A column is where a role is found in each row.
type column struct {
	at      int // from 1; 0 where the log has no such column
	heading string
	factor  int64 // what a 1 in it stands for
	hasUnit bool  // the heading names its unit

	isRequestLine bool // it may hold "GET /path HTTP/1.1"
}

type layout [roleCount]column

func (l *layout) has(r role) bool { return l[r].at > 0 }

func (l *layout) isHTTP() bool {
	return l.has(statusRole) || l.has(methodRole) || l[idRole].isRequestLine
}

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
		if c := r.findNamed(headings, roles[r].headings); c.at > 0 {
			return c
		}
		return r.findByEnding(headings)
	case err == nil && n > 0 && (headings == nil || n <= len(headings)):
		return r.column(headings, n)
	default:
		if i := slices.IndexFunc(headings, func(h string) bool { return strings.EqualFold(h, chosen) }); i >= 0 {
			return r.column(headings, i+1)
		}
	}
	return column{}
}

func (r role) findNamed(headings []string, names string) column {
	for name := range strings.FieldsSeq(names) {
		if i := slices.IndexFunc(headings, func(h string) bool { return r.matches(h, name) }); i >= 0 {
			return r.column(headings, i+1)
		}
	}
	return column{}
}

// endings are last words that give a heading its role if it starts with one of
// httpWords, as in req.url and res.statusCode. A size's or a time's would say too little.
var endings = [roleCount]string{idRole: "url uri", methodRole: "method", statusRole: "statuscode status code"}

const httpWords text.Words = "req request res resp response http upstream code"

func (r role) findByEnding(headings []string) column {
	for ending := range strings.FieldsSeq(endings[r]) {
		for i, h := range headings {
			if w := words(h); len(w) > 0 && w[len(w)-1] == ending && httpWords.Has(w[0]) {
				return r.column(headings, i+1)
			}
		}
	}
	return column{}
}

// pairDateAndTime finds two columns such as log_date and log_time.
func (l *layout) pairDateAndTime(headings []string) {
	for i, h := range headings {
		stem, isDate := strings.CutSuffix(squeezed(h), "date")
		if t := timeRole.findNamed(headings, stem+"time"); isDate && t.at > 0 && (!l.has(timeRole) || l[timeRole].at == t.at) {
			l[timeRole], l[dateRole] = t, dateRole.column(headings, i+1)
			return
		}
	}
}

func (r role) matches(heading, name string) bool {
	rest, ok := strings.CutPrefix(squeezed(heading), squeezed(name))
	return ok && r.factor(rest) > 0
}

func (r role) column(headings []string, at int) column {
	c := column{at: at, factor: r.factor("")}
	if headings == nil {
		return c
	}
	c.heading = headings[at-1]
	c.isRequestLine = squeezed(c.heading) == "request"
	suffix, names := "", strings.Fields(roles[r].headings)
	if w := words(c.heading); len(w) > 1 {
		suffix = w[len(w)-1]
	} else if i := slices.IndexFunc(names, func(name string) bool { return r.matches(c.heading, name) }); i >= 0 {
		suffix = strings.TrimPrefix(squeezed(c.heading), squeezed(names[i])) // as in timeMs
	}
	if factor := r.factor(suffix); suffix != "" && factor > 0 {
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
			return l, fmt.Errorf("no %s column among %s: name it with --%[1]s-column", role(r), notation.Printable(strings.Join(headings, ", ")))
		}
	}
	if o.TimeColumn != "none" {
		l.pairDateAndTime(headings)
	}
	// Without a method or a URL, a mere code is too weak a reason to leave rows out.
	if !l.has(methodRole) && idRole.findNamed(headings, urlHeadings+" request").at == 0 && idRole.findByEnding(headings).at == 0 {
		l[statusRole] = statusRole.findNamed(headings, roles[statusRole].headings)
	}
	// Beside a status and a URL, a plain id numbers the requests.
	if url := idRole.findNamed(headings, urlHeadings+" request"); o.IDColumn == "" && url.at > 0 && l.isHTTP() && squeezed(l[idRole].heading) == "id" {
		l[idRole] = url
	}
	return l, nil
}
