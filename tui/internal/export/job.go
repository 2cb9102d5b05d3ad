package export

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/internal/analysis/inputs"
	"github.com/vbrtui/vbrtui/internal/view/report"
	"github.com/vbrtui/vbrtui/tui/internal/task"
)

// A Job is files to write to a folder.
type Job struct {
	Dir       string
	Inputs    []string       // which it may not replace
	Opened    []inputs.Input // nor any file of these
	Files     func(ctx context.Context, progress func(fraction float64)) (report.Files, error)
	overwrite bool // the user has agreed to it
}

// An Outcome is what came of a job: if any files exist, nothing was written.
type Outcome struct {
	Files    report.Files
	Existing []string
}

// Run makes the files and writes them, unless that would replace any.
func (j Job) Run(ctx context.Context, r task.Report[Outcome]) (Outcome, error) {
	files, err := j.Files(ctx, r.Progress)
	if err != nil {
		return Outcome{}, err
	}
	if existing := files.Existing(j.Dir); existing != nil && !j.overwrite {
		return Outcome{files, existing}, nil
	}
	return Outcome{Files: files}, files.Write(ctx, j.Dir, slices.Concat(j.Inputs, inputs.Files(ctx, j.Opened)))
}

// Overwriting returns the job that writes what this one found in its way.
func (j Job) Overwriting(found Outcome) Job {
	j.Files, j.overwrite = given(found.Files), true
	return j
}

// FreshDir returns the job's folder, numbered if that name is taken.
func (j Job) FreshDir() string {
	return j.Dir + numbered(func(suffix string) bool {
		_, err := os.Lstat(j.Dir + suffix)
		return err == nil
	})
}

// CSV returns the job that writes the tables to new files in the working folder.
func (f Figures) CSV() Job {
	suffix := numbered(func(suffix string) bool { return f.csv(f.Stem+"-", suffix).Existing(".") != nil })
	return Job{Dir: ".", Inputs: f.Inputs, Opened: f.Opened, Files: given(f.csv(f.Stem+"-", suffix))}
}

// numbered returns the first of "", "-2", "-3" and so on that is not taken.
func numbered(taken func(suffix string) bool) string {
	suffix := ""
	for n := 2; taken(suffix); n++ {
		suffix = fmt.Sprint("-", n)
	}
	return suffix
}

// Describe names the files that were written to a folder.
func Describe(files report.Files, dir string) string {
	if full, err := filepath.Abs(dir); err == nil {
		dir = full
	}
	switch {
	case len(files) == 1:
		return files.Paths(dir)[0]
	case len(files) > 4:
		return fmt.Sprintf("%d files in %s", len(files), dir)
	}
	var names []string
	for _, f := range files {
		names = append(names, f.Name)
	}
	return strings.Join(names, ", ") + " in " + dir
}
