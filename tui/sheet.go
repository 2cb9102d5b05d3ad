package tui

import (
	"context"
	"errors"
	"slices"

	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/report"
	"github.com/vbrtui/vbrtui/tui/internal/task"
)

// A sheet is the tables and charts behind a screen, as they are exported.
type sheet struct {
	tables []named[figure.Table] // the first is the screen's own
	charts []named[figure.Chart]

	stem     string   // starts the name of each file
	caption  string   // says under each chart what its data is
	inputs   []string // which no export may replace
	firstRow int      // where to start copying a table too long to copy whole
}

type named[T any] struct {
	name  string
	value T
}

// errPending says that a sheet needs results which are on their way.
var errPending = errors.New("not worked out yet")

func ready[V any](r task.Result[V]) error {
	if !r.Done {
		return errPending
	}
	return r.Err
}

func newSheet(name string, t figure.Table) sheet { return sheet{}.table(name, t) }

func (s sheet) table(name string, t figure.Table) sheet {
	s.tables = append(s.tables, named[figure.Table]{name, t})
	return s
}

func (s sheet) chart(name string, c figure.Chart) sheet {
	s.charts = append(s.charts, named[figure.Chart]{name, c})
	return s
}

func (s sheet) copiedFrom(row int) sheet {
	s.firstRow = row
	return s
}

// csv returns the tables as files, with the given text around each name.
func (s sheet) csv(prefix, suffix string) report.Files {
	var files report.Files
	for _, t := range s.tables {
		files = append(files, report.Table(prefix+t.name+suffix, t.value))
	}
	return files
}

// folder returns the export of every table and chart to a folder of their own.
func (s sheet) folder() export {
	files := s.csv("", "")
	for _, c := range s.charts {
		files = append(files, report.Chart(c.name, c.value, s.caption))
	}
	return export{dir: s.stem + "-" + s.tables[0].name, inputs: s.inputs, files: given(files)}
}

func given(files report.Files) func(context.Context, func(float64)) (report.Files, error) {
	return func(context.Context, func(float64)) (report.Files, error) { return files, nil }
}

// inputs returns every file that was named or is open.
func (v *viewer) inputs() []string {
	paths := slices.Clone(v.options.Paths)
	for _, d := range v.documents {
		if !d.sample {
			paths = append(paths, d.path)
		}
	}
	return paths
}

func (v *viewer) stem() string { return report.Folders([]string{v.document().path})[0] }

// sheet returns that of the screen in view, marked with its file.
func (v *viewer) sheet(f *film) (sheet, error) {
	s, err := v.screens[v.active].sheet(f)
	if s.inputs = v.inputs(); s.stem == "" {
		s.stem, s.caption = v.stem(), report.Caption(v.document().path, f.Trace, v.model)
	}
	return s, err
}

// report returns the export of all that the report command would write of the
// file in view, with the settings as they stand.
func (v *viewer) report(f *film) export {
	d := v.document()
	source := report.Source{Name: d.path, Trace: f.Trace}
	if !d.sample && d.path != "-" {
		source.Path = d.path
	}
	settings := report.Settings{
		Options: v.cachingOptions(), Algorithms: v.shownAlgorithms(), Budgets: v.budgets(f.whole.Total),
		Budget: v.budget, Shown: v.algorithm(), Link: v.plan.link(f), Version: v.options.Version,
	}
	return export{dir: v.stem() + "-report", inputs: v.inputs(), files: func(ctx context.Context, progress func(float64)) (report.Files, error) {
		whole, err := report.New(ctx, source, settings, progress)
		return whole.Files, err
	}}
}
