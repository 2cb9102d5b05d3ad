package fetch

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"sync"
	"time"

	"github.com/klauspost/compress/gzip"
)

// slots holds a value for each request in flight.
var slots = make(chan struct{}, AtOnce)

// An answer is a response whose body is still to be read. It holds a slot until
// it is closed.
type answer struct {
	io.Reader // the file's own bytes, from start
	response  *http.Response
	from      Location
	start     int64
	total     int64 // the size of the whole file, or -1
	ranged    bool  // the server gave the range that was asked for
	Close     func()
}

// send makes one request, when its turn comes.
func (l Location) send(ctx context.Context, method string, want span) (*answer, error) {
	select {
	case slots <- struct{}{}:
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	s, u := l.session, l.parsed()
	ctx, cancel := context.WithCancelCause(ctx)
	body := &watchedBody{ctx: ctx, patience: s.patience, left: s.patience}
	body.alarm = time.AfterFunc(s.patience, func() {
		cancel(&setback{text: fmt.Sprintf("the server sends next to nothing for %v", s.patience), stalled: true})
	})
	response, err := transport.RoundTrip(s.request(ctx, method, u, want))
	body.alarm.Stop()
	if err != nil {
		if cause := context.Cause(ctx); cause != nil {
			err = cause
		} else {
			err = explain(err)
		}
		cancel(nil)
		<-slots
		return nil, err
	}
	s.cookies.SetCookies(u, response.Cookies())
	body.r = response.Body
	return &answer{Reader: body, response: response, from: l, total: -1, Close: sync.OnceFunc(func() {
		response.Body.Close()
		cancel(nil)
		<-slots
	})}, nil
}

// errNoRanges says that ranges from this server are of no use.
var errNoRanges = errors.New("the server sends a part of the file that was not asked for")

// place works out which bytes of the file the body holds.
func (a *answer) place(want span) error {
	r := a.response
	stated := r.Header.Get("Content-Range")
	encoding := strings.ToLower(r.Header.Get("Content-Encoding"))
	plain := encoding == "" || encoding == "identity"
	switch {
	case r.StatusCode == http.StatusRequestedRangeNotSatisfiable:
		if _, err := fmt.Sscanf(stated, "bytes */%d", &a.total); err != nil {
			a.total = want.from // at most
		}
		if want == whole || a.total < 0 || a.total > want.from {
			return errNoRanges
		}
		a.Reader, a.start, a.ranged = http.NoBody, want.from, true
	case r.StatusCode == http.StatusPartialContent:
		var last int64
		_, err := fmt.Sscanf(stated, "bytes %d-%d/%d", &a.start, &last, &a.total)
		if err != nil || !plain || a.start < 0 || a.start > want.from || last < want.from || last >= a.total || want == whole && last != a.total-1 {
			return errNoRanges
		}
		a.Reader, a.ranged = io.LimitReader(a.Reader, last+1-a.start), true
	case plain:
		a.total = r.ContentLength
	case r.Request.Method == http.MethodHead: // its length is not the file's
	case encoding == "gzip" || encoding == "x-gzip":
		unpacked, err := gzip.NewReader(a.Reader)
		if err != nil {
			return &setback{text: "the server's gzip data is cut off or damaged", answered: true}
		}
		a.Reader = unpacked
	default:
		return errors.New("the server compresses the file unasked, and not with gzip")
	}
	return nil
}

// A watchedBody fails where the server stalls or drips. Time that the reader
// spends elsewhere is not held against it.
type watchedBody struct {
	ctx            context.Context
	r              io.Reader
	alarm          *time.Timer
	patience, left time.Duration
	got            int // since left was renewed
}

var errCutShort = &setback{text: "the server cuts its answer short", answered: true}

func (b *watchedBody) Read(p []byte) (int, error) {
	start := time.Now()
	b.alarm.Reset(b.left)
	// A chunked body does not return until p is full, so p is kept small.
	n, err := b.r.Read(p[:min(len(p), 8*headSize)])
	b.alarm.Stop()
	b.left -= time.Since(start)
	if b.got += n; b.got >= headSize {
		b.left, b.got = b.patience, 0
	}
	switch {
	case err == nil || errors.Is(err, io.EOF):
		return n, err
	case b.ctx.Err() != nil:
		return n, context.Cause(b.ctx)
	}
	return n, errCutShort
}
