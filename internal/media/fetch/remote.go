package fetch

import (
	"context"
	"errors"
	"io"
	"slices"
	"sync"
)

const (
	maxWindows = 16       // an MP4's index is several tables, read side by side
	maxWindow  = 4 << 20  // bytes
	near       = 16 << 10 // a skip this short costs less than a request
)

// A remote is random access to a URL. It fetches little at a new place, and ever
// more while reading goes on from where it stopped.
type remote struct {
	ctx   context.Context
	at    Location
	total int64 // the size of the file
	end   int64 // of the part that is wanted

	mu      sync.Mutex
	windows []window // the oldest first
}

// A window is bytes that have been fetched.
type window struct {
	from int64
	data []byte
}

func (w window) to() int64 { return w.from + int64(len(w.data)) }

// open learns the size, and fetches the start of the part.
func (r *remote) open(offset, length int64) error {
	first := span{offset, offset + headSize}
	if length >= 0 {
		first.to = offset + min(max(length, 1), headSize)
	}
	data, total, err := r.fetch(first)
	r.total, r.end, r.windows = total, offset+within(total, offset, length), []window{{offset, data}}
	return err
}

// fetch returns as much of want as exists, and the size of the file.
func (r *remote) fetch(want span) (data []byte, total int64, err error) {
	data = make([]byte, want.to-want.from)
	spools := &r.at.session.spools
	if !spools.has(r.at) {
		s := r.at.stream(r.ctx, want)
		defer s.Close()
		if err := r.at.persist(r.ctx, s.request); err != nil {
			return nil, 0, err
		}
		if s.total >= 0 && s.body.start == want.from {
			n, err := fill(s, data)
			return data[:n], s.total, err
		}
		// To pass over the start of a file for each range would be quadratic.
		s.Close()
	}
	n, total, err := spools.readAt(r.ctx, r.at, data, want.from)
	return data[:n], total, err
}

// fill reads until p is full or r ends.
func fill(r io.Reader, p []byte) (int, error) {
	n, err := io.ReadFull(r, p)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = nil
	}
	return n, err
}

// ReadAt is called only for bytes before r.end.
func (r *remote) ReadAt(p []byte, offset int64) (n int, err error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for n < len(p) {
		w, err := r.window(offset+int64(n), int64(len(p)-n))
		if err != nil {
			return n, err
		}
		n += copy(p[n:], w.data[offset+int64(n)-w.from:])
	}
	return n, nil
}

// window returns one that holds the byte at offset.
func (r *remote) window(offset, need int64) (window, error) {
	if i := slices.IndexFunc(r.windows, func(w window) bool { return w.from <= offset && offset < w.to() }); i >= 0 {
		return r.windows[i], nil
	}
	size := max(need, headSize)
	if i := slices.IndexFunc(r.windows, func(w window) bool { return w.to() <= offset && offset < w.to()+near }); i >= 0 {
		before := int64(len(r.windows[i].data))
		// A small window is kept: it tends to be a header, which is read again.
		if size = max(size, min(4*before, maxWindow)); before > 4*near {
			r.windows = slices.Delete(r.windows, i, i+1)
		}
	}
	data, _, err := r.fetch(span{offset, offset + min(size, r.end-offset)})
	if err != nil {
		return window{}, err
	}
	if len(data) == 0 {
		return window{}, errors.New("the file has shrunk while it was being fetched")
	}
	if len(r.windows) == maxWindows {
		r.windows = slices.Delete(r.windows, 0, 1)
	}
	r.windows = append(r.windows, window{offset, data})
	return window{offset, data}, nil
}
