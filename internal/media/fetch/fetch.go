// Package fetch sizes and reads local files and URLs alike, for a manifest that
// cannot be trusted.
//
// A [Location] starts as what the user named, and each one resolved from it
// keeps to the same rules:
//
//   - A local manifest causes no request, unless [Options.Remote] is set.
//   - A fetched manifest opens no local file.
//   - Headers and a password go only to the host that the user named.
//   - Only regular files are read.
//
// No error holds a header, a query, a password or a server's own words. Nor
// does it name the location, which is for the caller to do.
package fetch

import (
	"errors"
	"fmt"
	"net/http"
	"strings"
	"unicode"
)

// AtOnce is the most requests that the whole program has in flight.
const AtOnce = 6

// Options are what the user allows, and sends.
type Options struct {
	Remote bool        // a local manifest may name URLs
	Header http.Header // for the host that the user named, and no other
}

// The kinds of error, for [errors.Is]. What is missing is an [io/fs.ErrNotExist].
var (
	ErrRefused     = errors.New("a safety rule forbids it")
	ErrUnreachable = errors.New("the server gives no usable answer")
	// ErrWithheld is any status of 400 to 499 that another try would not change. Some
	// servers answer 403, 412 or 425 for what does not exist, or does not yet.
	ErrWithheld = errors.New("the server will not give it")
)

// ErrNeedsRemote is the one [ErrRefused] that the user can lift.
var ErrNeedsRemote = faultf(ErrRefused, "a local manifest may name URLs only with --remote")

var (
	errLocalFile = faultf(ErrRefused, "what was fetched may not name a local file")
	errScheme    = faultf(ErrRefused, "only http and https URLs are read")
	errShare     = faultf(ErrRefused, "it names a host, but no scheme")
)

// A fault has its own words, and a kind.
type fault struct {
	kind error
	text string
}

func (f *fault) Error() string { return f.text }
func (f *fault) Unwrap() error { return f.kind }

func faultf(kind error, format string, args ...any) error {
	return &fault{kind, fmt.Sprintf(format, args...)}
}

// ParseHeader reads "Name: value". Its error does not repeat the text.
func ParseHeader(text string) (name, value string, err error) {
	name, value, _ = strings.Cut(text, ":")
	name, value = strings.TrimSpace(name), strings.TrimSpace(value)
	if !isWord(name, "!#$%&'*+-.^_`|~") || value == "" || strings.ContainsFunc(value, unicode.IsControl) {
		return "", "", errors.New(`write a header on one line and in quotes, as in 'Authorization: Bearer ...'`)
	}
	return name, value, nil
}
