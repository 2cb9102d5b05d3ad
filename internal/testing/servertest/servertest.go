// Package servertest serves a folder on loopback, with the faults of real servers.
package servertest

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"fmt"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
)

// Quirks are the ways in which a server misbehaves. The zero value is a sound one.
type Quirks struct {
	NoHead      bool   // HEAD is refused
	NoRanges    bool   // Range is ignored
	ShortRanges bool   // no range is longer than 3 kB
	NoLength    bool   // answers are chunked, and Range is ignored
	Gzip        bool   // answers are compressed unasked, ranges too
	Cuts        bool   // the first answer for each file breaks off halfway
	Busy        bool   // the first request for each file gets 503
	Redirects   bool   // every file has moved to a folder of another name
	Absent      int    // the status for a file that does not exist, if not 404
	Query       string // every request must have this in its query
	Header      string // every request must have this Authorization
}

// Misbehaviours are those that a client must cope with unaided, by name.
var Misbehaviours = map[string]Quirks{
	"sound": {}, "no HEAD": {NoHead: true}, "no ranges": {NoRanges: true}, "short ranges": {ShortRanges: true},
	"no length": {NoLength: true}, "gzip": {Gzip: true}, "cuts": {Cuts: true}, "busy": {Busy: true}, "redirects": {Redirects: true},
	"all at once": {NoHead: true, NoRanges: true, Cuts: true, Busy: true, Redirects: true},
}

// A Server records what it is asked, and how much it sends.
type Server struct {
	URL string

	quirks Quirks
	dir    string

	mu       sync.Mutex
	requests []*http.Request
	sent     int
	done     map[string]bool // faults that happen once
}

// New serves dir until the test ends.
func New(tb testing.TB, dir string, quirks Quirks) *Server {
	s := &Server{quirks: quirks, dir: dir, done: map[string]bool{}}
	server := httptest.NewServer(s)
	tb.Cleanup(server.Close)
	s.URL = server.URL
	return s
}

// Requests returns those that have come so far.
func (s *Server) Requests() []*http.Request {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.requests)
}

// Sent returns the bytes of all the bodies so far.
func (s *Server) Sent() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.sent
}

func (s *Server) once(what string) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	first := !s.done[what]
	s.done[what] = true
	return first
}

func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	s.mu.Lock()
	s.requests = append(s.requests, r.Clone(r.Context()))
	s.mu.Unlock()
	q := s.quirks
	name, moved := strings.CutPrefix(r.URL.Path, "/moved")
	data, err := os.ReadFile(filepath.Join(s.dir, filepath.Clean("/"+name)))
	switch {
	case !strings.Contains(r.URL.RawQuery, q.Query) || q.Header != "" && r.Header.Get("Authorization") != q.Header:
		http.Error(w, fmt.Sprint("forbidden: ", r.URL, r.Header), http.StatusForbidden)
	case q.Redirects && !moved:
		http.Redirect(w, r, "/moved"+r.URL.RequestURI(), http.StatusFound)
	case q.NoHead && r.Method == http.MethodHead:
		w.WriteHeader(http.StatusMethodNotAllowed)
	case q.Busy && s.once("busy"+name):
		w.WriteHeader(http.StatusServiceUnavailable)
	case err != nil:
		w.WriteHeader(cmp.Or(q.Absent, http.StatusNotFound))
	default:
		s.send(w, r, name, data)
	}
}

func (s *Server) send(w http.ResponseWriter, r *http.Request, name string, data []byte) {
	q := s.quirks
	var from, to int
	if n, _ := fmt.Sscanf(r.Header.Get("Range"), "bytes=%d-%d", &from, &to); q.ShortRanges && n > 0 && (n == 1 || to-from >= 3000) {
		r.Header.Set("Range", fmt.Sprintf("bytes=%d-%d", from, from+2999))
	}
	if q.NoRanges || q.NoLength {
		r.Header.Del("Range")
	}
	if q.Gzip {
		var packed bytes.Buffer
		z := gzip.NewWriter(&packed)
		_, _ = z.Write(data) // to memory
		z.Close()
		data = packed.Bytes()
	}
	sound := httptest.NewRecorder()
	http.ServeContent(sound, r, "", time.Time{}, bytes.NewReader(data))
	body := sound.Body.Bytes()
	maps.Copy(w.Header(), sound.Header())
	if q.Gzip {
		w.Header().Set("Content-Encoding", "gzip")
	}
	if q.NoLength {
		w.Header().Del("Content-Length")
	}
	cut := q.Cuts && len(body) > 0 && s.once("cut"+name)
	if cut {
		body = body[:len(body)/2]
	}
	s.mu.Lock()
	s.sent += len(body)
	s.mu.Unlock()
	w.WriteHeader(sound.Code)
	_, _ = w.Write(body) // a client may hang up
	if w.(http.Flusher).Flush(); cut {
		panic(http.ErrAbortHandler)
	}
}
