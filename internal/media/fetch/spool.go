package fetch

import (
	"context"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"sync"
)

// Limits on a file that must be fetched whole.
const (
	maxSpool   = 64 << 30
	maxUnsized = 1 << 30 // where the server states no length, and so may never end
)

// spools keeps, in temporary files, the last few files from servers that give
// no ranges.
type spools struct {
	mu     sync.Mutex
	recent []*spool // the least recently used first
}

type spool struct {
	url   string
	users int // guarded by spools.mu

	mu      sync.Mutex
	file    *os.File // nil until it is whole
	size    int64
	discard func()
}

func (c *spools) has(l Location) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return slices.ContainsFunc(c.recent, func(s *spool) bool { return s.url == l.url })
}

// readAt fills p as far as the file at l goes, and returns its size too.
func (c *spools) readAt(ctx context.Context, l Location, p []byte, offset int64) (n int, size int64, err error) {
	s := c.take(l.url)
	defer c.giveBack(s)
	if err := s.download(ctx, l); err != nil {
		return 0, 0, err
	}
	n, err = fill(io.NewSectionReader(s.file, offset, int64(len(p))), p)
	return n, s.size, err
}

func (c *spools) take(url string) *spool {
	c.mu.Lock()
	defer c.mu.Unlock()
	s := &spool{url: url, discard: func() {}}
	if i := slices.IndexFunc(c.recent, func(s *spool) bool { return s.url == url }); i >= 0 {
		s = c.recent[i]
		c.recent = slices.Delete(c.recent, i, i+1)
	}
	s.users++
	c.recent = append(c.recent, s)
	return s
}

func (c *spools) giveBack(s *spool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	s.users--
	if i := slices.IndexFunc(c.recent, func(s *spool) bool { return s.users == 0 }); i >= 0 && len(c.recent) > 4*AtOnce {
		c.recent[i].discard()
		c.recent = slices.Delete(c.recent, i, i+1)
	}
}

func (s *spool) download(ctx context.Context, l Location) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.file != nil {
		return nil
	}
	f, err := os.CreateTemp("", "vbrtui-*")
	if err != nil {
		return fmt.Errorf("a server that gives no ranges needs a temporary file: %w", err)
	}
	// Removed while open, it is gone however the program ends. Windows refuses that.
	removed := os.Remove(f.Name()) == nil
	discard := func() {
		if f.Close(); !removed {
			os.Remove(f.Name())
		}
	}
	if s.size, err = copyWhole(ctx, f, l); err != nil {
		discard()
		return err
	}
	s.file, s.discard = f, sync.OnceFunc(discard)
	runtime.AddCleanup(s, func(discard func()) { discard() }, s.discard)
	return nil
}

func copyWhole(ctx context.Context, w io.Writer, l Location) (int64, error) {
	body := l.stream(ctx, whole)
	defer body.Close()
	if err := l.persist(ctx, body.request); err != nil {
		return 0, err
	}
	limit, n := int64(maxSpool), body.total
	if body.total < 0 {
		limit = maxUnsized
	}
	var err error
	if n <= limit {
		n, err = io.Copy(w, io.LimitReader(body, limit+1))
	}
	if n > limit {
		return 0, faultf(ErrRefused, "the server gives no ranges, and the whole is over the limit of %d GiB", limit>>30)
	}
	return n, err
}
