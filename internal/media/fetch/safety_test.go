package fetch

import (
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"path/filepath"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/internal/testing/servertest"
)

// tryAll returns the error of each way to read l.
func tryAll(t *testing.T, l Location) []error {
	ctx := t.Context()
	_, size := l.Size(ctx)
	_, head := l.Head(ctx)
	_, _, all := l.ReadAll(ctx, 1<<20)
	_, open := l.Open(ctx, 0, -1)
	_, part := l.ReadRange(ctx, 0, 10)
	return []error{size, head, all, open, part}
}

func wantAll(t *testing.T, l Location, want error) {
	t.Helper()
	for i, err := range tryAll(t, l) {
		if !errors.Is(err, want) {
			t.Errorf("way %d to read %s: %v, want %v", i, l, err, want)
		}
	}
}

func TestALocalManifestMakesNoRequestUnlessAllowed(t *testing.T) {
	dir, _ := folder(t)
	server, manifest := servertest.New(t, dir, servertest.Quirks{}), filepath.Join(dir, "a.mpd")
	for _, refs := range [][]string{{server.URL + "/a"}, {server.URL + "/", "a"}, {strings.TrimPrefix(server.URL, "http:") + "/a"}} {
		wantAll(t, resolve(t, named(t, manifest, Options{}), refs...), ErrRefused)
	}
	if n := len(server.Requests()); n > 0 {
		t.Fatalf("%d requests", n)
	}
	wantAll(t, resolve(t, named(t, manifest, Options{Remote: true, Header: http.Header{"X-Key": {"secret"}}}), server.URL+"/a"), nil)
	wantNoSecret(t, server)
}

func TestAFetchedManifestOpensNoLocalFile(t *testing.T) {
	dir, _ := folder(t)
	path := filepath.ToSlash(filepath.Join(dir, "a"))
	home := servertest.New(t, t.TempDir(), servertest.Quirks{}).URL
	for _, manifest := range []Location{named(t, home, Options{Remote: true}), resolve(t, named(t, "a.m3u8", Options{Remote: true}), home)} {
		wantAll(t, resolve(t, manifest, "file://"+path), ErrRefused)
		wantAll(t, resolve(t, manifest, "file://"+path, "a"), ErrRefused)
		wantAll(t, resolve(t, manifest, "/"+strings.TrimPrefix(path, "/")), fs.ErrNotExist)
	}
	redirecting := serve(t, func(w http.ResponseWriter, r *http.Request) { http.Redirect(w, r, "file://"+path, http.StatusFound) })
	wantAll(t, named(t, redirecting, Options{}), ErrRefused)
}

func wantNoSecret(t *testing.T, server *servertest.Server) {
	t.Helper()
	if len(server.Requests()) == 0 {
		t.Error("the other host was never asked")
	}
	for _, r := range server.Requests() {
		if seen := fmt.Sprint(r.URL, r.Header); strings.Contains(seen, "secret") || r.Header.Get("Authorization") != "" {
			t.Fatalf("the other host was sent %s", seen)
		}
	}
}

func TestSecretsGoOnlyToTheHostThatWasNamed(t *testing.T) {
	dir, _ := folder(t)
	other := servertest.New(t, dir, servertest.Quirks{})
	home := serve(t, func(w http.ResponseWriter, r *http.Request) {
		if _, password, _ := r.BasicAuth(); password != "secret" || r.Header.Get("X-Key") != "secret" {
			t.Errorf("the named host was sent %v", r.Header)
		}
		http.Redirect(w, r, other.URL+"/a", http.StatusFound)
	})
	manifest := named(t, strings.Replace(home, "//", "//ann:secret@", 1)+"/a.m3u8?token=secret", Options{Header: http.Header{"X-Key": {"secret"}}})
	for _, ref := range []string{"", "1.ts", home + "/1.ts", other.URL + "/a"} {
		wantAll(t, resolve(t, manifest, ref), nil)
	}
	wantAll(t, resolve(t, manifest, other.URL+"/none"), fs.ErrNotExist)
	wantNoSecret(t, other)
}

func TestSegmentsGetTheManifestsTokenIfTheyNeedIt(t *testing.T) {
	dir, _ := folder(t)
	server := servertest.New(t, dir, servertest.Quirks{Query: "token=a%2Fb"})
	manifest := named(t, server.URL+"/v/master.m3u8?token=a%2Fb", Options{})
	wantAll(t, resolve(t, manifest, "index.m3u8", "../a?own=1"), nil)
	wantAll(t, resolve(t, manifest, "none"), fs.ErrNotExist)
	if requests := server.Requests(); requests[0].URL.RawQuery != "own=1" || requests[2].URL.RawQuery != "own=1&token=a%2Fb" {
		t.Errorf("want one request as RFC 3986 has it, and the token from then on; got %v, then %v", requests[0].URL, requests[2].URL)
	}
}

func TestNoErrorRepeatsASecret(t *testing.T) {
	for _, reply := range []string{
		"%s\r\n\r\n",
		"HTTP/1.1 403 %s\r\n\r\n",
		"HTTP/1.1 302 Found\r\nLocation: http://[%s\r\n\r\n",
		"HTTP/1.1 200 OK\r\nContent-Length: %s\r\n\r\n",
		"HTTP/1.1 200 OK\r\nContent-Encoding: %s\r\n\r\n",
	} {
		home := serve(t, func(w http.ResponseWriter, r *http.Request) {
			conn, _, _ := w.(http.Hijacker).Hijack()
			fmt.Fprintf(conn, reply, r.URL.RawQuery+r.Header.Get("X-Key"))
			conn.Close()
		})
		for _, err := range tryAll(t, named(t, home+"/a?secret", Options{Header: http.Header{"X-Key": {"secret"}}})) {
			if err == nil || strings.Contains(err.Error(), "secret") {
				t.Errorf("%q: %v", reply, err)
			}
		}
	}
}

func TestParseHeader(t *testing.T) {
	if name, value, err := ParseHeader("Cookie:  a=1, b:2 "); name != "Cookie" || value != "a=1, b:2" || err != nil {
		t.Error(name, value, err)
	}
	for _, text := range []string{"secret", "Bearer secret: x", "X-Key:", "X-Key: secret\r\nHost: x"} {
		if _, _, err := ParseHeader(text); err == nil || strings.Contains(err.Error(), "secret") {
			t.Errorf("%q: %v", text, err)
		}
	}
}
