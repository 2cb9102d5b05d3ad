package fetch

import (
	"bytes"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/internal/testing/servertest"
)

func serveTLS(t *testing.T, handler http.Handler, http2 bool) *httptest.Server {
	server := httptest.NewUnstartedServer(handler)
	server.EnableHTTP2, server.Config.ErrorLog = http2, log.New(io.Discard, "", 0)
	server.StartTLS()
	t.Cleanup(server.Close)
	return server
}

// trust has the server's certificate accepted until the test ends.
func trust(t *testing.T, server *httptest.Server) {
	usual, roots := transport, x509.NewCertPool()
	roots.AddCert(server.Certificate())
	transport = usual.Clone()
	transport.TLSClientConfig, transport.TLSNextProto = &tls.Config{RootCAs: roots, MinVersion: tls.VersionTLS12}, nil
	t.Cleanup(func() { transport = usual })
}

func TestHTTPS(t *testing.T) {
	dir, a := folder(t)
	for _, major := range []int{1, 2} {
		files := servertest.New(t, dir, servertest.Quirks{Cuts: true, Redirects: true, Header: "secret"})
		server := serveTLS(t, files, major == 2)
		trust(t, server)
		l := named(t, server.URL+"/a", Options{Header: http.Header{"Authorization": {"secret"}}})
		if got, err := l.ReadRange(t.Context(), 70_000, 50_000); err != nil || !bytes.Equal(got, a[70_000:120_000]) {
			t.Fatalf("HTTP/%d gives %d bytes (%v)", major, len(got), err)
		}
		wantAll(t, l, nil)
		if got := files.Requests()[0].ProtoMajor; got != major {
			t.Errorf("HTTP/%d was spoken, want %d", got, major)
		}
	}
}

func TestAnUntrustedServerIsSentNothing(t *testing.T) {
	files := servertest.New(t, t.TempDir(), servertest.Quirks{})
	for _, err := range tryAll(t, named(t, serveTLS(t, files, false).URL+"/a?secret", Options{})) {
		if !errors.Is(err, ErrUnreachable) || !strings.Contains(err.Error(), "certificate") || strings.Contains(err.Error(), "secret") {
			t.Error(err)
		}
	}
	if n := len(files.Requests()); n > 0 {
		t.Errorf("%d requests", n)
	}
}

func TestSecretsDoNotFollowARedirectOutOfTLS(t *testing.T) {
	dir, _ := folder(t)
	plain := servertest.New(t, dir, servertest.Quirks{})
	home := serveTLS(t, http.RedirectHandler(plain.URL+"/a", http.StatusFound), false)
	trust(t, home)
	wantAll(t, named(t, home.URL+"/a?secret", Options{Header: http.Header{"X-Key": {"secret"}}}), nil)
	wantNoSecret(t, plain)
}
