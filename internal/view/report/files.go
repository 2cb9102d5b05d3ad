// Package report writes tables and charts to a folder: those of one screen, or
// the whole report on a trace with its summary.
//
// The files are made first and written afterwards, so that a caller can say what
// would be overwritten, and so that nothing is written where the work fails or
// a file would replace an input.
package report

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/vbrtui/vbrtui/internal/outfile"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/svg"
)

// A File is a name and what to write under it.
type File struct {
	Name string // within the folder, with its extension
	fill func(io.Writer) error
}

// Table returns name.csv.
func Table(name string, t figure.Table) File {
	return File{name + ".csv", func(w io.Writer) error { return t.Write(w, figure.CSV) }}
}

// Chart returns name.svg. The caption says what the data is; see [Caption].
func Chart(name string, c figure.Chart, caption string) File {
	return File{name + ".svg", func(w io.Writer) error { return svg.Write(w, c, caption) }}
}

// Files go into one folder, in order.
type Files []File

// Paths returns where the files go in dir.
func (files Files) Paths(dir string) []string {
	paths := make([]string, len(files))
	for i, f := range files {
		paths[i] = filepath.Join(dir, f.Name)
	}
	return paths
}

// Existing returns the paths that writing to dir would overwrite.
func (files Files) Existing(dir string) []string {
	var existing []string
	for _, path := range files.Paths(dir) {
		if _, err := os.Lstat(path); err == nil {
			existing = append(existing, path)
		}
	}
	return existing
}

// Write writes each file whole into dir, which it makes if need be. If any of
// them is one of the inputs, it writes none.
func (files Files) Write(ctx context.Context, dir string, inputs []string) error {
	for _, path := range files.Existing(dir) {
		if err := outfile.Check(path, inputs); err != nil {
			return err
		}
	}
	if err := os.MkdirAll(filepath.Clean(dir), 0o777); err != nil {
		if cause, ok := errors.AsType[*fs.PathError](err); ok {
			err = cause.Err
		}
		return fmt.Errorf("cannot make the directory %s: %w", dir, err)
	}
	for i, path := range files.Paths(dir) {
		if err := outfile.Write(ctx, path, inputs, files[i].fill); err != nil {
			return err
		}
	}
	return nil
}

// CheckDir reports why dir cannot be a folder, so that a long run can be
// refused before it starts. It makes nothing.
func CheckDir(dir string) error {
	for path := filepath.Clean(dir); ; path = filepath.Dir(path) {
		info, err := os.Stat(path)
		if err == nil && !info.IsDir() {
			return fmt.Errorf("cannot write into %s: %s is a file, not a directory", dir, path)
		}
		if err == nil || path == filepath.Dir(path) {
			return nil
		}
	}
}
