// Package outfile writes files whole or not at all, and never over an input or a video.
package outfile

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

// Check reports why path cannot be written, so that a long run can be refused
// before it starts. Among the inputs, "-" is whatever standard input reads.
func Check(path string, inputs []string) error {
	target, err := os.Stat(path)
	if err != nil {
		if dir, err := os.Stat(filepath.Dir(path)); err != nil || !dir.IsDir() {
			return fmt.Errorf("cannot write %s: there is no directory %s", path, filepath.Dir(path))
		}
		return nil
	}
	if target.IsDir() {
		return fmt.Errorf("cannot write %s: it is a directory", path)
	}
	for _, input := range inputs {
		source, err := os.Stat(input)
		if input == "-" {
			source, err = os.Stdin.Stat()
		}
		if err == nil && target.Mode().IsRegular() && os.SameFile(source, target) {
			return fmt.Errorf("will not write %s: it is the input", path)
		}
	}
	if target.Mode().IsRegular() && isBinary(path) {
		return fmt.Errorf("will not write %s: it is a video or other binary file; name another, or delete it first", path)
	}
	return nil
}

// isBinary reports whether a file starts as no text does. All that is written
// here is text, so such a file is no earlier output: more likely the name after
// -o was forgotten, and the first of "*.mp4" took its place.
func isBinary(path string) bool {
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer f.Close()
	head := make([]byte, 4096)
	n, _ := io.ReadFull(f, head) // a short file is all head
	isUTF16 := bytes.HasPrefix(head, []byte("\xff\xfe"))
	return !isUTF16 && bytes.IndexByte(head[:n], 0) >= 0
}

// Write replaces the file at path with what fill writes. If fill fails or ctx
// ends first, what was at path stays as it was.
func Write(ctx context.Context, path string, inputs []string, fill func(io.Writer) error) error {
	if err := Check(path, inputs); err != nil {
		return err
	}
	err := replace(path, func(w io.Writer) error { return fill(Cancellable(ctx, w)) })
	if err == nil {
		return nil
	}
	// These name the temporary file, which would only puzzle.
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	} else if cause, ok := errors.AsType[*os.LinkError](err); ok {
		err = cause.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

func replace(path string, fill func(io.Writer) error) error {
	old, err := os.Stat(path)
	exists := err == nil
	if exists && (!old.Mode().IsRegular() || strings.HasPrefix(path, "/dev/std") || strings.HasPrefix(path, "/dev/fd/")) {
		// A device, a pipe or an open descriptor can be written to but not replaced.
		f, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		if err != nil {
			return err
		}
		return errors.Join(fill(f), f.Close())
	}
	if linked, err := filepath.EvalSymlinks(path); err == nil {
		path = linked
	}
	// Unlike os.CreateTemp, this leaves the permissions to the user's umask.
	draft := filepath.Join(filepath.Dir(path), fmt.Sprintf(".vbrtui-%016x.tmp", rand.Uint64()))
	f, err := os.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer os.Remove(draft)
	if exists {
		_ = f.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	if err := errors.Join(fill(f), f.Close()); err != nil {
		return err
	}
	return os.Rename(draft, path)
}

// Cancellable returns a writer that fails once ctx has ended.
func Cancellable(ctx context.Context, w io.Writer) io.Writer {
	return writerFunc(func(p []byte) (int, error) {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		return w.Write(p)
	})
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }
