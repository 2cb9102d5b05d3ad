package trace

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"os"
	"time"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/media/playlist"
	"github.com/vbrtui/vbrtui/internal/media/video"
	"github.com/vbrtui/vbrtui/internal/text"
)

// Follow is [Load] for a file that is still being written. It calls update with
// what the file holds, and again whenever that changes, until ctx ends. An error
// given to update is not final: the file may have no frames yet, or be gone for
// a moment. Follow itself fails only if path is no regular file to begin with.
//
// Only what has been added to TS, Matroska, fragmented MP4, a bare stream or
// text is read. Other files, and any that shrinks or is replaced, are read
// again. A frame that is half written is left for later, and is no damage.
func Follow(ctx context.Context, path string, opts Options, update func(*Trace, error)) error {
	const poll, restPerWork = 250 * time.Millisecond, 4
	info, err := os.Stat(path)
	if err == nil && !info.Mode().IsRegular() {
		err = errors.New("only a regular file can be followed")
	}
	if err = cmp.Or(err, opts.check()); err != nil {
		return inFile(path, err)
	}
	f := follower{path: path, opts: opts}
	defer f.close()
	for first := true; ; first = false {
		start := time.Now()
		if t, changed, err := f.look(ctx); changed && ctx.Err() == nil {
			update(t, err)
		}
		rest := poll
		if !first { // so that a file which must be read again does not take a core
			rest = max(poll, restPerWork*time.Since(start))
		}
		select {
		case <-ctx.Done():
			return nil
		case <-time.After(rest):
		}
	}
}

// edge is how much of a file's start, and of its end, stands for all of it.
const edge = 8 << 10

type follower struct {
	path string
	opts Options
	gone bool

	file    *os.File
	seen    os.FileInfo // at the last look
	edges   []byte      // as they were then
	more    func(size int64) (*Trace, error)
	release func()
}

func (f *follower) close() {
	if f.release != nil {
		f.release()
	}
	if f.file != nil {
		f.file.Close()
	}
	f.file, f.seen, f.more, f.release = nil, nil, nil, nil
}

// look reads on if the file has changed.
func (f *follower) look(ctx context.Context) (t *Trace, changed bool, err error) {
	info, err := os.Stat(f.path)
	if err == nil && !info.Mode().IsRegular() {
		err = errors.New("this is no longer a regular file")
	}
	if err == nil && f.seen != nil && os.SameFile(info, f.seen) && info.Size() == f.seen.Size() && info.ModTime().Equal(f.seen.ModTime()) {
		return nil, false, nil
	}
	if err == nil && !f.hasOnlyGrown(info) {
		f.close()
		f.file, err = os.Open(f.path)
	}
	if err != nil {
		f.close()
		changed, f.gone = !f.gone, true
		return nil, changed, inFile(f.path, err)
	}
	f.gone, f.seen, f.edges = false, info, f.readEdges(info.Size())
	if f.more == nil {
		f.chooseReader(ctx)
	}
	t, err = f.more(info.Size())
	f.opts.Progress = nil // what is added takes no time
	return t, true, err
}

// hasOnlyGrown is false for a file that was too short to tell its format by.
func (f *follower) hasOnlyGrown(now os.FileInfo) bool {
	return f.seen != nil && os.SameFile(now, f.seen) && edge <= f.seen.Size() && f.seen.Size() < now.Size() &&
		bytes.Equal(f.edges, f.readEdges(f.seen.Size()))
}

func (f *follower) readEdges(size int64) []byte {
	n := min(size, edge)
	edges := make([]byte, 2*n)
	// What cannot be read differs from what could, and the reader will say why.
	_, _ = f.file.ReadAt(edges[:n], 0)
	_, _ = f.file.ReadAt(edges[n:], size-n)
	return edges
}

func (f *follower) chooseReader(ctx context.Context) {
	head := f.edges[:len(f.edges)/2]
	_, compression, err := text.Decompress(bytes.NewReader(head))
	switch {
	case err != nil || compression != "" || text.CheckUnwrapped(head) != nil || playlist.Recognise(head):
		f.more = func(int64) (*Trace, error) { return Load(ctx, f.path, f.opts) }
	case video.Recognise(head):
		reader := video.Follow(ctx, f.opts.askOf(media.Source{Path: f.path, At: f.file, Progress: f.progress}))
		f.more = func(size int64) (t *Trace, err error) {
			frames, err := reader.ReadOn(size)
			if err == nil {
				t, err = settleVideo(frames, f.opts)
			}
			return t, inFile(f.path, err)
		}
	default:
		reader := followText(f.file, f.opts)
		f.release, f.more = reader.close, func(int64) (*Trace, error) {
			t, err := reader.more(ctx)
			return t, inFile(f.path, err)
		}
	}
}

func (f *follower) progress(done int64) {
	if f.opts.Progress != nil {
		f.opts.Progress(done, f.seen.Size())
	}
}
