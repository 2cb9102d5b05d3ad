package fetch

import (
	"cmp"
	"errors"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/vbrtui/vbrtui/internal/text"
)

// A Location is a local file or a URL, with the rules that it is read under.
// Those that come from one call of [Named] can be compared.
type Location struct {
	session *session
	path    string // of a local file; else url is set
	url     string
	token   string // the query of the nearest manifest on the same host that has one
	refusal error  // why it may not be read
}

// splitPassword matches what a parser takes for a port and more, but is more
// likely a password that starts with digits.
var splitPassword = text.Pattern(`://[\w-]+:\d*[/?#][^/?#]*@[\w-]+\.[\w.:-]+/`)

// IsURL reports whether text is written as a URL, of any scheme. A single letter
// is a drive.
func IsURL(text string) bool {
	scheme, _, ok := strings.Cut(text, "://")
	return ok && len(scheme) > 1 && isWord(scheme, "+-.") && unicode.IsLetter(rune(scheme[0]))
}

// isWord reports whether text is made of ASCII letters, digits and the others.
func isWord(text, others string) bool {
	return text != "" && strings.Trim(strings.ToLower(text), "abcdefghijklmnopqrstuvwxyz0123456789"+others) == ""
}

// Name returns an operand in a form that is safe to show: a path as it is, and
// a URL without its user, password, query and fragment.
func Name(operand string) string {
	if !IsURL(operand) {
		return operand
	}
	u, err := url.Parse(operand)
	if err != nil || u.User == nil && splitPassword().MatchString(operand) {
		// There is no telling where its secrets are.
		scheme, _, _ := strings.Cut(operand, "://")
		return scheme + "://..."
	}
	return (&url.URL{Scheme: u.Scheme, Host: u.Host, Path: u.Path, RawPath: u.RawPath}).String()
}

var errBadURL = errors.New("this is not a valid URL")

// Named returns the location of a path or a URL that the user gave.
func Named(operand string, o Options) (Location, error) {
	if !IsURL(operand) {
		return Location{session: newSession(nil, o), path: operand}, nil
	}
	u, err := url.Parse(operand)
	if err != nil {
		return Location{}, errBadURL
	}
	l := Location{session: newSession(u, o)}.at(u)
	return l, l.refusal
}

// Path returns the path of a local file, and "" for a URL.
func (l Location) Path() string { return l.path }

// String returns the path, or the URL as [Name] shows it.
func (l Location) String() string { return cmp.Or(l.path, Name(l.url)) }

// Base returns the last element of the path, without a query.
func (l Location) Base() string {
	if l.url == "" {
		return filepath.Base(l.path)
	}
	return path.Base((&url.URL{Path: "/" + l.parsed().Path}).EscapedPath())
}

// Param returns the value of a parameter of the URL's query, as it is written.
// It may be a secret.
func (l Location) Param(name string) (value string, ok bool) {
	for parameter := range strings.SplitSeq(l.parsed().RawQuery, "&") {
		if value, ok = strings.CutPrefix(parameter, name+"="); ok {
			return value, true
		}
	}
	return "", false
}

// Resolve returns what a manifest at l means by ref (RFC 3986, section 5). A
// location that the rules forbid is still returned: reading it fails.
func (l Location) Resolve(ref string) (Location, error) {
	if ref = strings.TrimSpace(ref); ref == "" {
		return l, nil
	}
	if l.url == "" && !IsURL(ref) {
		return l.beside(ref), nil
	}
	u, err := url.Parse(ref)
	if err != nil {
		// Packagers write names such as "100%.ts" and "10:30.ts" as they are.
		if u, err = url.Parse("./" + strings.ReplaceAll(ref, "%", "%25")); err != nil || IsURL(ref) {
			return Location{}, errBadURL
		}
	}
	if l.url == "" && u.Scheme == "file" && (u.Host == "" || u.Host == "localhost") {
		return l.beside(u.EscapedPath()), nil
	}
	if l.url != "" {
		u = l.parsed().ResolveReference(u)
	}
	return l.at(u), nil
}

// at returns the location of u, which was reached from l.
func (l Location) at(u *url.URL) Location {
	u.Fragment, u.RawFragment = "", ""
	u.RawQuery = strings.ReplaceAll(u.RawQuery, " ", "%20")
	next := Location{session: l.session, url: u.String()}
	if from := l.parsed(); l.url != "" && sameHost(from, u) {
		next.token = cmp.Or(from.RawQuery, l.token)
	}
	switch {
	case u.Scheme == "file" && l.url != "":
		next.refusal = errLocalFile
	case u.Scheme != "http" && u.Scheme != "https" || u.Host == "":
		next.refusal = errScheme
	case l.session.home == nil && !l.session.Remote:
		next.refusal = ErrNeedsRemote
	}
	if !IsURL(next.url) {
		next.url = u.Scheme + "://..." // such as "data:", which Name would take for a path
	}
	return next
}

// beside resolves a reference without a scheme from a local file.
func (l Location) beside(ref string) Location {
	dir, _ := filepath.Split(l.path)
	join := func(name string) string {
		if !strings.HasPrefix(name, "/") && !filepath.IsAbs(name) {
			name = dir + name
		}
		if last := name[strings.LastIndexAny(name, `/\`)+1:]; last == "" || last == "." || last == ".." {
			return strings.TrimSuffix(filepath.Clean(name), string(filepath.Separator)) + string(filepath.Separator)
		}
		return filepath.Clean(name)
	}
	name := ref
	if end := strings.IndexAny(name, "?#"); end == 0 {
		return l
	} else if end > 0 {
		name = name[:end]
	}
	if decoded, err := url.PathUnescape(name); err == nil {
		name = decoded
	}
	next := Location{session: l.session, path: join(name), refusal: l.refusal}
	// On Windows such a name is a share, and so a request.
	if strings.HasPrefix(strings.ReplaceAll(name, `\`, "/"), "//") {
		next.refusal = errShare
	}
	// ffmpeg escapes nothing, so "%" and "#" may be part of the name.
	if name != ref && next.refusal == nil && !exists(next.path) && exists(join(ref)) {
		next.path = join(ref)
	}
	return next
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

func (l Location) parsed() *url.URL {
	u, err := url.Parse(l.url)
	if err != nil {
		return &url.URL{}
	}
	return u
}

// sameHost reports whether to may be told what was meant for from: it has the
// same name, scheme and port, or is the usual step up from http to https.
func sameHost(from, to *url.URL) bool {
	endpoint := func(u *url.URL) string {
		return u.Scheme + ":" + cmp.Or(u.Port(), map[string]string{"http": "80", "https": "443"}[u.Scheme])
	}
	a, b := endpoint(from), endpoint(to)
	return strings.EqualFold(from.Hostname(), to.Hostname()) && (a == b || a == "http:80" && b == "https:443")
}
