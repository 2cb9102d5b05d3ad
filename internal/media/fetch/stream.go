package fetch

import (
	"context"
	"errors"
	"io"
	"net/http"
	"sync"
)

// maxResumes bounds the requests of a stream whose server keeps breaking off.
const maxResumes = 100

// A stream reads a span of a URL in order, and resumes where an answer ends early.
type stream struct {
	ctx  context.Context
	at   Location
	left span

	body     *answer
	requests int
	noRanges bool

	// What the last answer showed:
	total  int64 // -1 where unknown
	ranged bool
}

func (l Location) stream(ctx context.Context, want span) *stream {
	return &stream{ctx: ctx, at: l, left: want, total: -1}
}

func (s *stream) Close() {
	if s.body != nil {
		s.body.Close()
		s.body = nil
	}
}

func (s *stream) ended() bool {
	return s.left.from == s.left.to || s.total >= 0 && s.left.from >= s.total
}

func (s *stream) Read(p []byte) (n int, err error) {
	if s.left.to >= 0 {
		p = p[:min(int64(len(p)), s.left.to-s.left.from)]
	}
	if len(p) > 0 && !s.ended() {
		err = s.at.persist(s.ctx, func() (err error) {
			if s.body == nil {
				if err := s.connect(); err != nil {
					return err
				}
			}
			n, err = s.read(p)
			return err
		})
	}
	if s.ended() {
		s.Close()
		err = io.EOF
	}
	return n, err
}

// connect asks for what is left, and passes over any bytes that come before it.
func (s *stream) connect() error {
	if err := s.request(); err != nil {
		return err
	}
	skipped, err := io.CopyN(io.Discard, s.body, s.left.from-s.body.start)
	if errors.Is(err, io.EOF) && !s.ranged {
		s.total = skipped
	} else if err != nil {
		s.Close()
		return errCutShort
	}
	return nil
}

func (s *stream) request() (err error) {
	if s.requests++; s.requests > maxResumes {
		return &fault{ErrUnreachable, errCutShort.text}
	}
	if !s.noRanges {
		s.body, err = s.at.ask(s.ctx, http.MethodGet, s.left)
		s.noRanges = errors.Is(err, errNoRanges)
	}
	if s.noRanges {
		s.body, err = s.at.ask(s.ctx, http.MethodGet, whole)
	}
	if err == nil {
		s.total, s.ranged = s.body.total, s.body.ranged
	}
	return err
}

// read reads from the open answer. It fails only if it has brought nothing.
func (s *stream) read(p []byte) (int, error) {
	n, err := s.body.Read(p)
	s.left.from += int64(n)
	if err == nil {
		return n, nil
	}
	s.Close()
	if errors.Is(err, io.EOF) && s.total < 0 {
		s.total = s.left.from
	}
	if _, ok := errors.AsType[*setback](err); n > 0 || s.ended() {
		return n, nil
	} else if ok {
		return 0, err
	}
	return 0, errCutShort
}

// A sharedStream may be closed while another goroutine reads it, as one does
// that was left behind when its work was cancelled.
type sharedStream struct {
	mu     sync.Mutex
	stream *stream
	cancel func()
}

func (s *sharedStream) Read(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.stream.Read(p)
}

func (s *sharedStream) Close() {
	s.cancel()
	s.mu.Lock()
	defer s.mu.Unlock()
	s.stream.Close()
}
