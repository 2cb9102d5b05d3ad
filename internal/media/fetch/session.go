package fetch

import (
	"context"
	"crypto/tls"
	"errors"
	"net"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"os"
	"sync"
	"sync/atomic"
	"time"
)

const (
	tries = 3
	// hopeless is how many fetches in a row may use up their tries before a host
	// is given up, so that a long package on a dead server fails soon.
	hopeless     = 2 * AtOnce
	longestPause = 5 * time.Second // whatever Retry-After asks
)

// A schedule is how long to wait.
type schedule struct {
	patience time.Duration // for an answer, and for each few kilobytes of it
	pause    time.Duration // before the second try; each later one is four times longer
}

// A session is what is known of the servers behind one operand.
type session struct {
	Options
	schedule
	home    *url.URL // what the user named; nil for a local file
	cookies http.CookieJar
	spools  spools

	mu    sync.Mutex
	hosts map[string]*host
}

// A host is what a server has shown of itself.
type host struct {
	refusesHead atomic.Bool
	wantsToken  atomic.Bool  // segments need the query of their manifest
	failures    atomic.Int64 // fetches in a row that used up their tries
	silences    atomic.Int64 // those of them that had no answer at all
}

func newSession(home *url.URL, o Options) *session {
	jar, _ := cookiejar.New(nil) // it never fails
	return &session{
		Options: o, home: home, cookies: jar, hosts: map[string]*host{},
		schedule: schedule{patience: 10 * time.Second, pause: 200 * time.Millisecond},
	}
}

func (l Location) host() *host {
	name, s := l.parsed().Host, l.session
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.hosts[name] == nil {
		s.hosts[name] = &host{}
	}
	return s.hosts[name]
}

// A setback is a failure that another try may not meet.
type setback struct {
	text     string
	answered bool
	stalled  bool          // it took all our patience
	wait     time.Duration // as the server asks
}

func (s *setback) Error() string { return s.text }

// persist calls try until it meets no setback, or has been called too often.
func (l Location) persist(ctx context.Context, try func() error) error {
	h, pause := l.host(), l.session.pause
	if h.silences.Load() >= hopeless {
		return &fault{ErrUnreachable, "the server has stopped answering"}
	}
	for n := 1; ; n++ {
		err := try()
		s, again := errors.AsType[*setback](err)
		switch {
		case ctx.Err() != nil && err != nil:
			return ctx.Err()
		case !again:
			h.failures.Store(0)
			h.silences.Store(0)
			return err
		// A stall is slow to repeat: it gets one more try, unless the last fetch met one too.
		case n == tries || h.failures.Load() >= hopeless || s.stalled && (n > 1 || h.silences.Load() > 0):
			if h.failures.Add(1); !s.answered {
				h.silences.Add(1)
			}
			return &fault{ErrUnreachable, s.text}
		}
		select {
		case <-time.After(min(max(pause, s.wait), longestPause)):
			pause *= 4
		case <-ctx.Done():
		}
	}
}

// explain puts a transport's error in words of our own, since its text may
// quote the URL, or whatever the server sent back.
func explain(err error) error {
	if bad, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		return faultf(ErrUnreachable, "the server's certificate is not trusted (%v)", bad.Err)
	}
	if lookup, ok := errors.AsType[*net.DNSError](err); ok {
		if lookup.IsNotFound {
			return &fault{ErrUnreachable, "there is no such host"}
		}
		return &setback{text: "the host's name cannot be looked up"}
	}
	if system, ok := errors.AsType[*os.SyscallError](err); ok {
		return &setback{text: "the connection fails: " + system.Err.Error()}
	}
	return &setback{text: "the server breaks off, or does not speak this protocol"}
}
