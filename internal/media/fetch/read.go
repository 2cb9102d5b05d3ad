package fetch

import (
	"cmp"
	"context"
	"errors"
	"io"
	"math"
	"net/http"

	"github.com/vbrtui/vbrtui/internal/media"
)

// headSize is how much comes with the answer that gives a size: enough for
// what a file is, and for the index of most segments.
const headSize = 4 << 10

// A File is a file, or a range of one, that is open. ReadAt counts from the
// start of the range, and Size is as much of the range as exists.
type File struct {
	*io.SectionReader
	release func() error
}

// Close frees what f holds.
func (f *File) Close() error { return f.release() }

// within returns how much of a range a file of that size holds.
func within(size, offset, length int64) int64 {
	rest := max(size-offset, 0)
	if length < 0 {
		return rest
	}
	return min(rest, length)
}

// Open opens length bytes from offset, or all the rest if length is negative.
// For a URL one request gives the size and the first bytes, and later reads
// fetch ranges, under ctx.
func (l Location) Open(ctx context.Context, offset, length int64) (*File, error) {
	if err := cmp.Or(l.refusal, ctx.Err()); err != nil {
		return nil, err
	}
	if offset < 0 || max(length, headSize) > math.MaxInt64-offset {
		return nil, errors.New("its byte range is beyond any file")
	}
	if l.url == "" {
		return openLocal(l.path, offset, length)
	}
	r := &remote{ctx: ctx, at: l}
	if err := r.open(offset, length); err != nil {
		return nil, err
	}
	return &File{io.NewSectionReader(r, offset, r.end-offset), func() error { return nil }}, nil
}

// Size returns the number of bytes at l.
func (l Location) Size(ctx context.Context) (int64, error) {
	if err := cmp.Or(l.refusal, ctx.Err()); err != nil {
		return 0, err
	}
	if l.url == "" {
		return localSize(l.path)
	}
	host := l.host()
	if !host.refusesHead.Load() && host.failures.Load() == 0 {
		// However HEAD fails, GET may not: a signature is often for GET alone.
		a, err := l.ask(ctx, http.MethodHead, whole)
		if err == nil {
			if a.Close(); a.total > 0 {
				return a.total, nil
			}
		} else if s, ok := errors.AsType[*setback](err); ok && s.stalled {
			host.silences.Add(1) // so that the GET is its second try
		}
	}
	r := &remote{ctx: ctx, at: l}
	if err := r.open(0, 1); err != nil {
		return 0, err
	}
	host.refusesHead.Store(true)
	return r.total, nil
}

// Head returns the first few kilobytes at l.
func (l Location) Head(ctx context.Context) ([]byte, error) {
	if l.url == "" {
		return l.ReadRange(ctx, 0, headSize)
	}
	s := l.stream(ctx, span{0, headSize})
	defer s.Close()
	return io.ReadAll(s)
}

// ReadRange returns as much as exists of length bytes from offset. For a URL
// that takes one request.
func (l Location) ReadRange(ctx context.Context, offset, length int64) ([]byte, error) {
	if l.url != "" && length > 0 {
		data, _, err := (&remote{ctx: ctx, at: l}).fetch(span{offset, offset + length})
		return data, err
	}
	f, err := l.Open(ctx, offset, length)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return io.ReadAll(f)
}

// ReadAll returns the bytes at l, if they are no more than limit, and where they
// came from after any redirects: that is what their references are relative to.
func (l Location) ReadAll(ctx context.Context, limit int64) (data []byte, final Location, err error) {
	read := func(r io.Reader, size int64) (err error) {
		if size <= limit {
			data, err = io.ReadAll(io.LimitReader(r, limit+1))
		}
		if max(size, int64(len(data))) > limit {
			return faultf(ErrRefused, "it is larger than the limit of %d MiB", limit>>20)
		}
		return err
	}
	if l.url == "" {
		f, err := l.Open(ctx, 0, -1)
		if err != nil {
			return nil, l, err
		}
		defer f.Close()
		err = read(f, f.Size())
		return data, l, err
	}
	// A live playlist changes, so a second try starts again rather than resume.
	final = l
	err = l.persist(ctx, func() error {
		a, err := l.ask(ctx, http.MethodGet, whole)
		if err != nil {
			return err
		}
		defer a.Close()
		final = a.from
		return read(a, a.total)
	})
	return data, final, err
}

// Source opens a URL as the input of a reader: with random access if the server
// gives ranges, and else as a stream. The size is -1 where it is unknown. The
// caller must call done.
func (l Location) Source(ctx context.Context) (src media.Source, size int64, done func(), err error) {
	first := l.stream(ctx, span{0, headSize})
	head, err := io.ReadAll(first)
	first.Close()
	if err != nil {
		return src, 0, nil, err
	}
	if !first.ranged {
		ctx, cancel := context.WithCancel(ctx)
		s := &sharedStream{stream: l.stream(ctx, whole), cancel: cancel}
		return media.Source{Reader: s, Size: -1}, first.total, s.Close, nil
	}
	r := &remote{ctx: ctx, at: l, total: first.total, end: first.total, windows: []window{{0, head}}}
	f := io.NewSectionReader(r, 0, r.total)
	return media.Source{Reader: f, At: f, Size: r.total, Frugal: true}, r.total, func() {}, nil
}
