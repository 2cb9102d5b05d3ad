package tui

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/report"
	"github.com/vbrtui/vbrtui/tui/internal/task"
	"github.com/vbrtui/vbrtui/tui/internal/terminal"
)

// An export is files to write to a folder, in the background.
type export struct {
	dir       string
	inputs    []string
	files     func(ctx context.Context, progress func(fraction float64)) (report.Files, error)
	overwrite bool // the user has agreed to it

	work task.Slot[struct{}, exported]
}

// exported is what came of an export: if any files exist, nothing was written.
type exported struct {
	files    report.Files
	existing []string
}

// exportKeys take the screen's sheet, which may be [errPending], and the export
// of everything.
func (s *shell) exportKeys(current func() (sheet, error), everything func() export) []binding {
	with := func(use func(sheet)) func() {
		return func() {
			s.await(func() bool {
				sh, err := current()
				switch {
				case errors.Is(err, errPending):
					return false
				case err != nil:
					s.complain(errors.New(explain(err)))
				default:
					use(sh)
				}
				return true
			})
		}
	}
	choose := func() {
		s.dialog = &dialog{
			title: "Export",
			entries: []entry{
				{"s", "this screen: its tables as CSV and its charts as SVG"},
				{"a", "all of it: every table and chart"},
			},
			choices: []binding{
				press("s", "s", "", with(func(sh sheet) { s.askFolder(sh.folder()) })).hinted("this screen"),
				press("a", "a", "", func() { s.askFolder(everything()) }).hinted("all"),
			},
		}
	}
	return []binding{
		press("e", "e", "export this screen as CSV, to a new file in the working folder", with(s.exportCSV)).hinted("export"),
		press("E", "E", "export CSV and SVG, of this screen or of everything, to a folder", choose),
		press("y", "y", "copy this screen's table to your own clipboard (OSC 52)", with(s.copyTable)),
	}
}

// numbered returns the first of "", "-2", "-3" and so on that is not taken.
func numbered(taken func(suffix string) bool) string {
	suffix := ""
	for n := 2; taken(suffix); n++ {
		suffix = fmt.Sprint("-", n)
	}
	return suffix
}

func (s *shell) exportCSV(sh sheet) {
	suffix := numbered(func(suffix string) bool { return sh.csv(sh.stem+"-", suffix).Existing(".") != nil })
	s.begin(export{dir: ".", inputs: sh.inputs, files: given(sh.csv(sh.stem+"-", suffix))})
}

func (s *shell) askFolder(e export) {
	fresh := e.dir + numbered(func(suffix string) bool {
		_, err := os.Lstat(e.dir + suffix)
		return err == nil
	})
	s.ask(prompt{label: "folder", example: "another", current: func() string { return fresh }, accept: func(text string) error {
		e.dir = expandHome(text)
		if err := report.CheckDir(e.dir); err != nil {
			return err
		}
		s.begin(e)
		return nil
	}})
}

// expandHome reads a leading ~ as a shell would.
func expandHome(path string) string {
	if home, err := os.UserHomeDir(); err == nil && (path == "~" || strings.HasPrefix(path, "~/")) {
		return home + path[1:]
	}
	return path
}

func (s *shell) begin(e export) {
	if s.export != nil {
		s.say("Another export is still being written.")
		return
	}
	s.export = &e
}

func (s *shell) advanceExport() {
	if s.export == nil {
		return
	}
	e := *s.export
	r := s.export.work.Get(s.pool, "exporting", struct{}{}, func(ctx context.Context, r task.Report[exported]) (exported, error) {
		files, err := e.files(ctx, r.Progress)
		if err != nil {
			return exported{}, err
		}
		if existing := files.Existing(e.dir); existing != nil && !e.overwrite {
			return exported{files, existing}, nil
		}
		return exported{files: files}, files.Write(ctx, e.dir, e.inputs)
	})
	if !r.Done {
		return
	}
	leaving := s.leaving
	s.export, s.leaving = nil, false
	switch {
	case r.Err != nil && e.dir == ".":
		s.complain(fmt.Errorf("%w; E exports to another folder", r.Err))
	case r.Err != nil:
		s.complain(r.Err)
	case r.Value.existing != nil:
		s.askToOverwrite(e, r.Value)
	case leaving:
		s.quit()
	default:
		s.say("Wrote %s", describeFiles(r.Value.files, e.dir))
	}
}

func describeFiles(files report.Files, dir string) string {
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

func (s *shell) askToOverwrite(e export, found exported) {
	text := found.existing[0] + " exists."
	if others := len(found.existing) - 1; others > 0 {
		text = fmt.Sprintf("%s and %s exist.", found.existing[0], notation.Plural(others, "other file"))
	}
	s.dialog = &dialog{title: "Overwrite?", entries: []entry{{text: text + " Nothing has been written yet."}}, choices: []binding{
		press("y", "y", "", func() {
			s.begin(export{dir: e.dir, inputs: e.inputs, files: given(found.files), overwrite: true})
		}).hinted("overwrite"),
		press("n", "n", "", func() { s.say("Nothing was written.") }).hinted("keep what is there"),
	}}
}

// clip returns as much of a table as a terminal will take, in CSV: all of it if
// that fits, and otherwise whole rows from the given one on.
func clip(t figure.Table, from int) (text string, first, rows int) {
	const shortestRow = 4
	if t.Len*shortestRow <= terminal.MaxCopy {
		if text = rowsAsCSV(t, 0, t.Len); len(text) <= terminal.MaxCopy {
			return text, 0, t.Len
		}
	}
	for rows = min(t.Len-from, terminal.MaxCopy/shortestRow/4); ; rows = rows * terminal.MaxCopy / len(text) * 19 / 20 {
		if text = rowsAsCSV(t, from, rows); len(text) <= terminal.MaxCopy || rows == 0 {
			return text, from, rows
		}
	}
}

func rowsAsCSV(t figure.Table, from, rows int) string {
	var text bytes.Buffer
	part := figure.Table{Columns: t.Columns, Len: rows, Row: func(i int) []figure.Cell { return t.Row(from + i) }}
	_ = part.Write(&text, figure.CSV) // a buffer takes every write
	return text.String()
}

func (s *shell) copyTable(sh sheet) {
	t := sh.tables[0].value
	text, first, rows := clip(t, sh.firstRow)
	s.commands = append(s.commands, terminal.Copy(text))
	if rows == t.Len {
		s.say("Copied %s as CSV, if your terminal allows it (OSC 52).", notation.Plural(rows, "row"))
		return
	}
	s.say("Copied rows %s to %s of %s, all that a terminal takes; e exports the rest.",
		notation.Count(first+1), notation.Count(first+rows), notation.Count(t.Len))
}
