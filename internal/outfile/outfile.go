// Package outfile writes a file as a shell's > would, but whole or not at all
// where it can, and never over an input or over anything that is not text.
package outfile

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Check reports why path cannot be written, so that a long run can be refused
// before it starts. Among the inputs, "-" is whatever standard input reads.
func Check(path string, inputs []string) error {
	target, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		_, err = destination(path)
		return cannotWrite(path, err)
	case err != nil:
		return cannotWrite(path, err)
	case target.IsDir():
		return fmt.Errorf("cannot write %s: it is a directory", path)
	case !target.Mode().IsRegular():
		return nil
	}
	for _, input := range inputs {
		source, err := os.Stat(input)
		if input == "-" {
			source, err = os.Stdin.Stat()
		}
		if err == nil && os.SameFile(source, target) {
			return fmt.Errorf("will not write %s: it is the input", path)
		}
	}
	if resolved, _ := destination(path); isDescriptor(resolved) {
		return nil // whoever opened it has decided, and it is only added to
	}
	if !holdsText(path, target.Size()) {
		return fmt.Errorf("will not write %s: it is a video or other data that is not text; name another file, or delete it first", path)
	}
	// A rename would not ask whether the file itself may be written.
	f, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return cannotWrite(path, err)
	}
	return f.Close()
}

// Write replaces the file at path with what fill writes. If fill fails or ctx
// ends first, what was at path stays as it was.
func Write(ctx context.Context, path string, inputs []string, fill func(io.Writer) error) error {
	if err := Check(path, inputs); err != nil {
		return err
	}
	resolved, err := destination(path)
	if err != nil {
		return cannotWrite(path, err)
	}
	return cannotWrite(path, write(resolved, func(w io.Writer) error { return fill(Cancellable(ctx, w)) }))
}

func write(path string, fill func(io.Writer) error) error {
	if stream := standardStream(path); stream != nil {
		return fill(stream)
	}
	old, err := os.Stat(path)
	if err != nil {
		return replace(path, nil, fill)
	}
	if old.Mode().IsRegular() && !isDescriptor(path) {
		return replace(path, old, fill)
	}
	// A device, a pipe or an open descriptor can be written to but not replaced.
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	return errors.Join(fill(f), f.Close())
}

// destination follows path's links to the name that a write lands on, which need
// not exist. It stops at the name of an open descriptor.
func destination(path string) (string, error) {
	const mostLinks = 40
	for range mostLinks {
		if isDescriptor(path) {
			return path, nil
		}
		dir, name := filepath.Split(path)
		folder, err := filepath.EvalSymlinks(dir + ".")
		if errors.Is(err, fs.ErrNotExist) {
			return "", fmt.Errorf("there is no directory %s", filepath.Dir(path))
		} else if err != nil {
			return "", err
		}
		path = filepath.Join(folder, name)
		link, err := os.Readlink(path)
		if err != nil || isDescriptor(path) {
			return path, nil //nolint:nilerr // it is no link
		}
		if path = link; !filepath.IsAbs(link) {
			path = folder + string(filepath.Separator) + link // Join would cancel a ".." against a link
		}
	}
	return "", errors.New("its links go round in a circle")
}

func isDescriptor(path string) bool {
	for _, pattern := range []string{"/dev/stdout", "/dev/stderr", "/dev/fd/*", "/proc/*/fd/*"} {
		if matches, _ := filepath.Match(pattern, path); matches {
			return true
		}
	}
	return false
}

// standardStream returns the stream that path names, if any. Opening it anew
// would lose its offset, and fails for a socket.
func standardStream(path string) *os.File {
	switch path {
	case "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1":
		return os.Stdout
	case "/dev/stderr", "/dev/fd/2", "/proc/self/fd/2":
		return os.Stderr
	}
	return nil
}

func cannotWrite(path string, err error) error {
	if err == nil {
		return nil
	}
	// These may name the draft, which would only puzzle.
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	} else if cause, ok := errors.AsType[*os.LinkError](err); ok {
		err = cause.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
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
