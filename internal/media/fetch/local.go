package fetch

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"syscall"
)

// localSize returns the size of a regular file.
func localSize(path string) (int64, error) {
	return regularSize(os.Stat(path))
}

func regularSize(info fs.FileInfo, err error) (int64, error) {
	switch {
	case err != nil:
		return 0, withoutPath(err)
	case !info.Mode().IsRegular():
		return 0, &fault{ErrRefused, "it is not a regular file"}
	}
	return info.Size(), nil
}

// openLocal looks before it opens, since opening a device can have effects, and
// again after, since the name may have changed hands.
func openLocal(path string, offset, length int64) (*File, error) {
	if _, err := localSize(path); err != nil {
		return nil, err
	}
	f, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	if err != nil {
		return nil, withoutPath(err)
	}
	size, err := regularSize(f.Stat())
	if err != nil {
		f.Close()
		return nil, err
	}
	return &File{io.NewSectionReader(f, offset, within(size, offset, length)), f.Close}, nil
}

func withoutPath(err error) error {
	if system, ok := errors.AsType[*fs.PathError](err); ok {
		return system.Err
	}
	return err
}
