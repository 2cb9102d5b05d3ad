package workload

import (
	"bytes"
	"strings"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/text"
)

// An omission is a reason to leave a line out.
type omission int

const (
	kept omission = iota
	failed
	redirected
	notGet
	noBytes
	otherMessage
	comment
	omissionCount
)

// omissions counts the lines that are left out, by their reason.
type omissions [omissionCount]int

func (o *omissions) total() (n int) {
	for _, count := range o {
		n += count
	}
	return n
}

func (o *omissions) String() string {
	wording := [omissionCount]struct{ noun, rest string }{
		failed: {"error", " (status 400 and up)"}, redirected: {"redirect", " (300 to 399)"}, notGet: {"request", " other than GET"},
		noBytes: {"row", " of no bytes"}, otherMessage: {"line", " with no id or size"}, comment: {"comment line", ""},
	}
	var parts []string
	for reason, n := range o {
		if n > 0 {
			parts = append(parts, notation.Plural(n, wording[reason].noun)+wording[reason].rest)
		}
	}
	return strings.Join(parts, ", ")
}

// A column called method or status may be about something else than HTTP, so only
// HTTP's own values leave a row out.
const otherMethods text.Words = "HEAD POST PUT DELETE OPTIONS PATCH CONNECT TRACE PURGE PROPFIND"

// screen says why a cache would have no part in an HTTP request, if that is so.
// It leaves only the URL in an id like "GET /path HTTP/1.1".
func (lr *logReader) screen(fields [][]byte) omission {
	method, id := lr.layout[methodRole].of(fields), &lr.layout[idRole]
	if request := id.of(fields); id.isRequestLine && bytes.Contains(request, []byte(" HTTP/")) {
		method, fields[id.at-1] = cutRequest(request)
	}
	field := bytes.TrimSuffix(lr.layout[statusRole].of(fields), []byte(".0"))
	status, isStatus := text.Digits(field)
	switch isStatus = isStatus && len(field) == 3; {
	case isStatus && (status >= 400 || status < 200):
		return failed
	case isStatus && status >= 300:
		return redirected
	case len(method) > 0 && !bytes.EqualFold(method, []byte("GET")) && (lr.format != nil || otherMethods.Has(strings.ToUpper(string(method)))):
		return notGet
	case status == 206:
		lr.ranges++
	}
	if lr.format != nil && bytes.IndexByte(id.of(fields), '?') >= 0 {
		lr.queries++
	}
	return kept
}
