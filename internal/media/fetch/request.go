package fetch

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"
)

const maxRedirects = 10

// transport is used without a client, whose redirects would carry our headers to
// other ports and subdomains, and a token along in Referer.
var transport = &http.Transport{
	Proxy: http.ProxyFromEnvironment, ForceAttemptHTTP2: true, DisableCompression: true,
	MaxIdleConnsPerHost: AtOnce, IdleConnTimeout: time.Minute,
}

// A span is the bytes from one offset up to another, or to the end if that is negative.
type span struct{ from, to int64 }

var whole = span{0, -1}

// A denial is a status that says the request was wrong.
type denial int

func (d denial) Error() string {
	text := strings.TrimSpace(fmt.Sprintf("the server answers %d %s", int(d), http.StatusText(int(d))))
	if d == http.StatusUnauthorized || d == http.StatusForbidden {
		text += " (it may want a fresh token, or a --header)"
	}
	return text
}

func (d denial) Is(target error) bool {
	return target == fs.ErrNotExist && (d == http.StatusNotFound || d == http.StatusGone) || target == ErrWithheld && d/100 == 4
}

// ask makes one try. A relative reference drops its manifest's query, but some
// servers want that token with every segment: they get it if they deny without.
func (l Location) ask(ctx context.Context, method string, want span) (*answer, error) {
	if l.refusal != nil {
		return nil, l.refusal
	}
	signed, host := l.signed(), l.host()
	if signed == l {
		return l.follow(ctx, method, want)
	}
	order := []Location{l, signed}
	if host.wantsToken.Load() {
		slices.Reverse(order)
	}
	var verdict error
	for _, at := range order {
		a, err := at.follow(ctx, method, want)
		if _, denied := errors.AsType[denial](err); !denied {
			if err == nil {
				host.wantsToken.Store(at == signed)
			}
			return a, err
		}
		if !errors.Is(verdict, fs.ErrNotExist) {
			verdict = err
		}
	}
	return nil, verdict
}

// signed returns l with those parameters of its token that it lacks.
func (l Location) signed() Location {
	if l.token == "" {
		return l
	}
	u := l.parsed()
	own := u.Query()
	for parameter := range strings.SplitSeq(l.token, "&") {
		if name, _, _ := strings.Cut(parameter, "="); !own.Has(name) {
			u.RawQuery = strings.TrimPrefix(u.RawQuery+"&"+parameter, "&")
		}
	}
	l.url = u.String()
	return l
}

// follow sends a request, and another for each redirect.
func (l Location) follow(ctx context.Context, method string, want span) (*answer, error) {
	for range maxRedirects + 1 {
		a, err := l.send(ctx, method, want)
		if err != nil {
			return nil, err
		}
		status, target := a.response.StatusCode, a.response.Header.Get("Location")
		if status/100 == 3 && target != "" {
			a.Close()
			if l, err = l.Resolve(target); err != nil {
				return nil, errors.New("the server redirects to what is no URL")
			} else if l.refusal != nil {
				return nil, fmt.Errorf("the server redirects, and %w", l.refusal)
			}
			continue
		}
		if err = judge(a.response); err == nil {
			err = a.place(want)
		}
		if err != nil {
			a.Close()
			return nil, err
		}
		return a, nil
	}
	return nil, fmt.Errorf("the server redirects more than %d times", maxRedirects)
}

func judge(r *http.Response) error {
	switch r.StatusCode {
	case http.StatusOK, http.StatusNonAuthoritativeInfo, http.StatusNoContent, http.StatusPartialContent, http.StatusRequestedRangeNotSatisfiable:
		return nil
	case http.StatusRequestTimeout, http.StatusTooManyRequests, http.StatusInternalServerError,
		http.StatusBadGateway, http.StatusServiceUnavailable, http.StatusGatewayTimeout:
		seconds, _ := strconv.ParseUint(r.Header.Get("Retry-After"), 10, 16) // none, or a date: our own pause
		return &setback{text: denial(r.StatusCode).Error(), answered: true, wait: time.Duration(seconds) * time.Second}
	}
	return denial(r.StatusCode)
}

// request returns what to send to u.
func (s *session) request(ctx context.Context, method string, u *url.URL, want span) *http.Request {
	r := &http.Request{Method: method, URL: u, Header: http.Header{"User-Agent": {"vbrtui"}}}
	user := u.User
	if s.home != nil && sameHost(s.home, u) {
		for name, values := range s.Header {
			r.Header[http.CanonicalHeaderKey(name)] = slices.Clone(values)
		}
		r.Host = r.Header.Get("Host")
		if user == nil {
			user = s.home.User
		}
	}
	if user != nil && r.Header.Get("Authorization") == "" {
		password, _ := user.Password()
		r.SetBasicAuth(user.Username(), password)
	}
	for _, cookie := range s.cookies.Cookies(u) {
		r.AddCookie(cookie)
	}
	r.Header.Set("Accept-Encoding", "identity")
	switch r.Header.Del("Range"); {
	case want.to >= 0:
		r.Header.Set("Range", fmt.Sprintf("bytes=%d-%d", want.from, want.to-1))
	case want.from > 0:
		r.Header.Set("Range", fmt.Sprintf("bytes=%d-", want.from))
	}
	return r.WithContext(ctx)
}
