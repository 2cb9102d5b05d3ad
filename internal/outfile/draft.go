package outfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"sync"
	"syscall"
)

// drafts are the unfinished files of this process. The lock is also held while
// one is copied into place, so that [Abandon] waits for that.
var drafts = struct {
	sync.Mutex
	paths map[string]bool
}{paths: map[string]bool{}}

// Abandon removes every unfinished file, for a process that is about to exit.
// No write starts or ends after it.
func Abandon() {
	drafts.Lock()
	for path := range drafts.paths {
		os.Remove(path)
	}
}

func newDraft(dir string, permissions fs.FileMode) (*os.File, error) {
	drafts.Lock()
	defer drafts.Unlock()
	path := filepath.Join(dir, fmt.Sprintf(".vbrtui-%016x.tmp", rand.Uint64()))
	f, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_EXCL, permissions)
	if err == nil {
		drafts.paths[path] = true
	}
	return f, err
}

func discard(draft *os.File) {
	drafts.Lock()
	defer drafts.Unlock()
	draft.Close()
	os.Remove(draft.Name())
	delete(drafts.paths, draft.Name())
}

// replace fills a draft and puts it at path. Old is what is there, or nil. The
// draft is renamed where nobody could tell that from a write to the old file,
// and otherwise copied into it.
func replace(path string, old fs.FileInfo, fill func(io.Writer) error) error {
	permissions := fs.FileMode(0o666) // less the user's umask
	if old != nil {
		permissions = 0o600
	}
	draft, err := newDraft(filepath.Dir(path), permissions)
	rename := err == nil && (old == nil || passFor(draft, old))
	if err != nil && old != nil {
		draft, err = newDraft(os.TempDir(), permissions)
	}
	if err != nil {
		return err
	}
	defer discard(draft)
	if err := fill(draft); err != nil {
		return err
	}
	if rename {
		if err := errors.Join(flush(draft), draft.Close()); err != nil {
			return err
		}
		// A file that is mounted into a container cannot be renamed over.
		if err := os.Rename(draft.Name(), path); err == nil || old == nil {
			return err
		}
	}
	return copyInto(path, draft.Name())
}

// flush syncs f, on a file system that can.
func flush(f *os.File) error {
	if err := f.Sync(); !errors.Is(err, errors.ErrUnsupported) && !errors.Is(err, syscall.EINVAL) {
		return err
	}
	return nil
}

func copyInto(path, draft string) error {
	drafts.Lock()
	defer drafts.Unlock()
	from, err := os.Open(draft)
	if err != nil {
		return err
	}
	defer from.Close()
	to, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	size, err := io.Copy(to, from)
	if err == nil {
		err = errors.Join(to.Truncate(size), flush(to))
	}
	return errors.Join(err, to.Close())
}
