package fetch

import (
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/vbrtui/vbrtui/internal/testing/servertest"
)

// folder returns one that holds "a", of random bytes, and "empty".
func folder(t *testing.T) (dir string, a []byte) {
	t.Helper()
	dir, a = t.TempDir(), make([]byte, 200_000)
	_, _ = rand.NewChaCha8([32]byte{}).Read(a)
	if err := errors.Join(os.WriteFile(filepath.Join(dir, "a"), a, 0o600), os.WriteFile(filepath.Join(dir, "empty"), nil, 0o600)); err != nil {
		t.Fatal(err)
	}
	return dir, a
}

func serve(t *testing.T, handle http.HandlerFunc) string {
	server := httptest.NewServer(handle)
	t.Cleanup(server.Close)
	return server.URL
}

func TestEveryServerGivesWhatIsOnDisk(t *testing.T) {
	dir, a := folder(t)
	size := int64(len(a))
	for name, quirks := range servertest.Misbehaviours {
		t.Run(name, func(t *testing.T) {
			// Each call meets a fresh server, and so all of its faults.
			at := func(file string) Location { return named(t, servertest.New(t, dir, quirks).URL+"/"+file, Options{}) }
			ctx := t.Context()
			for file, want := range map[string]int64{"a": size, "empty": 0} {
				if got, err := at(file).Size(ctx); got != want || err != nil {
					t.Errorf("the size of %s is %d (%v)", file, got, err)
				}
			}
			if got, _, err := at("a").ReadAll(ctx, size); !bytes.Equal(got, a) || err != nil {
				t.Errorf("ReadAll gives %d bytes (%v)", len(got), err)
			}
			if got, err := at("a").Head(ctx); !bytes.Equal(got, a[:headSize]) || err != nil {
				t.Errorf("Head gives %d bytes (%v)", len(got), err)
			}
			src, _, done, err := at("a").Source(ctx)
			if err != nil {
				t.Fatal(err)
			}
			if got, err := io.ReadAll(src.Reader); !bytes.Equal(got, a) || err != nil {
				t.Errorf("Source gives %d bytes (%v)", len(got), err)
			}
			done()
			for _, r := range [][2]int64{{0, -1}, {0, 10}, {5, 0}, {70_000, 50_000}, {size - 10, 100}, {size, 10}, {size + 5, -1}} {
				want := a[min(r[0], size):][:within(size, r[0], r[1])]
				f, err := at("a").Open(ctx, r[0], r[1])
				if err != nil {
					t.Fatal(r, err)
				}
				if got, err := io.ReadAll(f); !bytes.Equal(got, want) || f.Size() != int64(len(want)) || err != nil {
					t.Errorf("Open%v gives %d bytes of %d, want %d (%v)", r, len(got), f.Size(), len(want), err)
				}
				if got, err := at("a").ReadRange(ctx, r[0], r[1]); !bytes.Equal(got, want) || err != nil {
					t.Errorf("ReadRange%v gives %d bytes, want %d (%v)", r, len(got), len(want), err)
				}
			}
			if _, err := at("none").Size(ctx); !errors.Is(err, fs.ErrNotExist) {
				t.Errorf("a missing file: %v", err)
			}
			if _, _, err := at("a").ReadAll(ctx, size-1); !errors.Is(err, ErrRefused) {
				t.Errorf("a file over the limit: %v", err)
			}
			if len(slots) > 0 {
				t.Errorf("%d requests were left open", len(slots))
			}
		})
	}
}

func TestRandomAccess(t *testing.T) {
	dir, a := folder(t)
	f, err := named(t, servertest.New(t, dir, servertest.Quirks{}).URL+"/a", Options{}).Open(t.Context(), 1000, -1)
	if err != nil {
		t.Fatal(err)
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		at, got := random.IntN(190_000), make([]byte, random.IntN(9000))
		if _, err := f.ReadAt(got, int64(at)); err != nil || !bytes.Equal(got, a[1000+at:][:len(got)]) {
			t.Fatalf("%d bytes at %d are wrong (%v)", len(got), at, err)
		}
	}
}

func TestNoMoreIsFetchedThanIsNeeded(t *testing.T) {
	dir, a := folder(t)
	for _, c := range []struct {
		quirks servertest.Quirks
		most   int
	}{
		{servertest.Quirks{}, 20 * 100},
		{servertest.Quirks{NoHead: true}, 20*100 + 1},
		{servertest.Quirks{NoRanges: true}, 2 * len(a)}, // an answer that is dropped, and one that is kept
	} {
		server := servertest.New(t, dir, c.quirks)
		l := named(t, server.URL+"/a", Options{})
		_, err := l.Size(t.Context())
		for i := int64(1); i <= 20 && err == nil; i++ {
			_, err = l.Open(t.Context(), i*5000, 100)
		}
		if err != nil || server.Sent() > c.most {
			t.Errorf("%+v: %d bytes were sent (%v)", c.quirks, server.Sent(), err)
		}
	}
}

func TestAFewRequestsAtATime(t *testing.T) {
	var inFlight atomic.Int64
	full := make(chan struct{})
	filled := sync.OnceFunc(func() { close(full) })
	l := named(t, serve(t, func(w http.ResponseWriter, _ *http.Request) {
		if n := inFlight.Add(1); n > AtOnce {
			t.Errorf("%d requests at once", n)
		} else if n == AtOnce {
			time.Sleep(50 * time.Millisecond) // for one too many to arrive
			filled()
		}
		<-full
		inFlight.Add(-1)
		w.Header().Set("Content-Length", "1")
	}), Options{})
	var all sync.WaitGroup
	for range 4 * AtOnce {
		all.Go(func() {
			if _, err := l.Size(t.Context()); err != nil {
				t.Error(err)
			}
		})
	}
	all.Wait()
}

func TestAHopelessServerIsGivenUp(t *testing.T) {
	for name, c := range map[string]struct {
		handle   http.HandlerFunc
		want     string
		requests int64
	}{
		"silent": {func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }, "next to nothing", 2},
		"dripping": {func(w http.ResponseWriter, r *http.Request) {
			for ; r.Context().Err() == nil; time.Sleep(5 * time.Millisecond) {
				_, _ = w.Write([]byte("#"))
				w.(http.Flusher).Flush()
			}
		}, "next to nothing", 2},
		"failing":  {func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusBadGateway) }, "502 Bad Gateway", tries},
		"cutting":  {func(w http.ResponseWriter, _ *http.Request) { w.Header().Set("Content-Length", "9") }, "short", tries},
		"denying":  {func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusForbidden) }, "403", 1},
		"circling": {func(w http.ResponseWriter, r *http.Request) { http.Redirect(w, r, "/", http.StatusFound) }, "more than 10", maxRedirects + 1},
	} {
		t.Run(name, func(t *testing.T) {
			var requests atomic.Int64
			l := named(t, serve(t, func(w http.ResponseWriter, r *http.Request) { requests.Add(1); c.handle(w, r) }), Options{})
			if c.want == "next to nothing" {
				l.session.patience = 50 * time.Millisecond
			}
			_, _, err := l.ReadAll(t.Context(), 1<<20)
			if err == nil || !strings.Contains(err.Error(), c.want) || requests.Load() > c.requests {
				t.Errorf("%v, after %d requests", err, requests.Load())
			}
		})
	}
}

func TestADeadServerIsNotAskedForEverySegment(t *testing.T) {
	var requests atomic.Int64
	l := named(t, serve(t, func(http.ResponseWriter, *http.Request) { requests.Add(1); panic(http.ErrAbortHandler) }), Options{})
	for range 10 * hopeless {
		if _, err := l.Size(t.Context()); !errors.Is(err, ErrUnreachable) {
			t.Fatal(err)
		}
	}
	if most := int64(hopeless * (tries + 1)); requests.Load() > most {
		t.Errorf("%d requests, want at most %d", requests.Load(), most)
	}
}

func TestCancellingEndsARequest(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	l := named(t, serve(t, func(_ http.ResponseWriter, r *http.Request) { cancel(); <-r.Context().Done() }), Options{})
	if _, err := l.Open(ctx, 0, -1); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func TestAStallGetsOneMoreTry(t *testing.T) {
	var requests atomic.Int64
	l := named(t, serve(t, func(_ http.ResponseWriter, r *http.Request) {
		if requests.Add(1) != 2 {
			<-r.Context().Done()
		}
	}), Options{})
	l.session.patience = 300 * time.Millisecond
	if _, _, err := l.ReadAll(t.Context(), 1); err != nil {
		t.Fatal(err)
	}
	// A HEAD and a GET for the first size, and one GET for the next.
	for _, most := range []int64{4, 5} {
		if _, err := l.Size(t.Context()); !errors.Is(err, ErrUnreachable) || requests.Load() > most {
			t.Errorf("%v after %d requests, want at most %d", err, requests.Load(), most)
		}
	}
}
