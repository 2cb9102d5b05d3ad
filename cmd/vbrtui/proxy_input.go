package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/pflag"

	"github.com/vbrtui/vbrtui/caching/proxy"
	"github.com/vbrtui/vbrtui/caching/workload"
	"github.com/vbrtui/vbrtui/internal/media/fetch"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/trace"
)

// requestFlags say where the proxy's requests come from.
type requestFlags struct {
	log     *setting[string]
	columns *workload.LogOptions
	traces  input
}

func requestOptions(fs *pflag.FlagSet) requestFlags {
	f := requestFlags{
		log:     option(fs, "log", "FILE", "", "replay this request log; - is standard input", verbatim).naming(filePath),
		columns: &workload.LogOptions{},
	}
	for _, c := range []struct {
		into        *string
		name, usage string
	}{
		{&f.columns.IDColumn, "id", "the log's column of ids: its name, or its number from 1"},
		{&f.columns.SizeColumn, "size", "the same for sizes"},
		{&f.columns.TimeColumn, "time", "the same for times, or none"},
		{&f.columns.VersionColumn, "version", "the same for versions, or none"},
		{&f.columns.OffsetColumn, "offset", "the same for offsets, or none"},
		{&f.columns.DurationColumn, "duration", "the same for durations, or none"},
		{&f.columns.SessionColumn, "session", "the same for sessions, or none"},
	} {
		option(fs, c.name+"-column", "NAME", "", c.usage, func(text string) (string, error) {
			*c.into = text
			return text, nil
		})
	}
	f.traces = inputFlags(fs)
	return f
}

func (f requestFlags) logPaths() []string {
	if !f.log.given {
		return nil
	}
	return []string{f.log.value}
}

// expandCatalogue turns folders and patterns into the files in them, by name.
func expandCatalogue(patterns []string) (files []string, err error) {
	for _, pattern := range patterns {
		if fetch.IsURL(pattern) {
			return nil, fmt.Errorf("%s: a catalogue's files must be on disk", fetch.Name(pattern))
		}
		info, err := os.Stat(pattern)
		matches := []string{pattern}
		switch {
		case err == nil && info.IsDir():
			entries, _ := os.ReadDir(pattern)
			matches = nil
			for _, e := range entries {
				if !e.IsDir() && !strings.HasPrefix(e.Name(), ".") {
					matches = append(matches, filepath.Join(pattern, e.Name()))
				}
			}
		case err != nil && strings.ContainsAny(pattern, "*?["):
			matches, _ = filepath.Glob(pattern)
		}
		if len(matches) == 0 {
			return nil, fmt.Errorf("%s: no files for the catalogue", pattern)
		}
		files = append(files, matches...)
	}
	return files, nil
}

// A requestSource gives the workload of each run.
type requestSource struct {
	scenario *proxy.Scenario
	videos   []workload.Video   // nil for synthetic ones
	log      *workload.Workload // nil for synthetic viewers
	logName  string
}

func (f requestFlags) read(ctx context.Context, con *console, scenario *proxy.Scenario, files []string) (s requestSource, err error) {
	if o := f.columns; !f.log.given && cmp.Or(o.IDColumn, o.SizeColumn, o.TimeColumn, o.VersionColumn, o.OffsetColumn, o.DurationColumn, o.SessionColumn) != "" {
		return s, errors.New("a column is named, but there is no --log")
	}
	if in := f.traces; len(files) == 0 && (in.given()) {
		return s, errors.New("--fps, --unit, --column and the like say how to read a --catalogue, and there is none")
	}
	s.scenario = scenario
	names := videoNames(files)
	s.videos, err = eachFile(ctx, con, f.traces, files, func(i int, t *trace.Trace) (workload.Video, error) {
		return scenario.Encoding().Cut(names[i], t)
	})
	if err != nil || !f.log.given {
		return s, err
	}
	s.logName = notation.InputName(f.log.value)
	s.log, err = f.readLog(ctx, con, s)
	return s, err
}

// videoNames returns what a log calls each file: its own name, or its path where
// that name is shared.
func videoNames(files []string) []string {
	names, uses := make([]string, len(files)), map[string]int{}
	for _, file := range files {
		uses[filepath.Base(file)]++
	}
	for i, file := range files {
		if names[i] = filepath.Base(file); uses[names[i]] > 1 {
			names[i] = filepath.ToSlash(file)
		}
	}
	return names
}

func (f requestFlags) readLog(ctx context.Context, con *console, s requestSource) (*workload.Workload, error) {
	r := con.stdin
	if f.log.value != "-" {
		file, err := os.Open(f.log.value)
		if cause, ok := errors.AsType[*os.PathError](err); ok {
			return nil, fmt.Errorf("%s: %w", f.log.value, cause.Err)
		}
		defer file.Close()
		r = file
	}
	update, done := con.progress("reading " + s.logName)
	defer done()
	options := *f.columns
	options.Videos = s.videos
	options.Progress = func(read, total int64) {
		if total > 0 {
			update(float64(read) / float64(total))
		}
	}
	w, err := s.scenario.Encoding().ReadLog(ctx, s.logName, r, options)
	if err != nil {
		return nil, err
	}
	for _, note := range w.Notes {
		con.note("%s: %s", s.logName, note)
	}
	return w, nil
}

func (s requestSource) workload(ctx context.Context, seed uint64) (*workload.Workload, error) {
	if s.log != nil {
		return s.log, nil
	}
	return s.scenario.Generate(ctx, s.videos, seed)
}
