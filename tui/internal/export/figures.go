// Package export takes what a screen shows away: as CSV and SVG files, written
// in the background, or as text for the clipboard.
package export

import (
	"context"
	"errors"

	"github.com/vbrtui/vbrtui/internal/analysis/inputs"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/report"
	"github.com/vbrtui/vbrtui/tui/internal/task"
)

// Figures are the tables and charts behind a screen, as they are exported.
type Figures struct {
	tables []named[figure.Table] // the first is the screen's own
	charts []named[figure.Chart]

	Stem     string         // starts the name of each file
	Caption  string         // says under each chart what its data is
	Inputs   []string       // which no export may replace
	Opened   []inputs.Input // nor any file of these
	firstRow int            // where to start copying a table too long to copy whole
}

type named[T any] struct {
	name  string
	value T
}

// ErrPending says that an export needs results which are on their way.
var ErrPending = errors.New("not worked out yet")

// Ready returns [ErrPending] until a result is done, and then its error.
func Ready[V any](r task.Result[V]) error {
	if !r.Done {
		return ErrPending
	}
	return r.Err
}

// New returns figures that start with the screen's own table.
func New(name string, t figure.Table) Figures { return Figures{}.Table(name, t) }

// Table adds a table.
func (f Figures) Table(name string, t figure.Table) Figures {
	f.tables = append(f.tables, named[figure.Table]{name, t})
	return f
}

// Chart adds a chart.
func (f Figures) Chart(name string, c figure.Chart) Figures {
	f.charts = append(f.charts, named[figure.Chart]{name, c})
	return f
}

// CopiedFrom sets where to start copying a table too long to copy whole.
func (f Figures) CopiedFrom(row int) Figures {
	f.firstRow = row
	return f
}

// csv returns the tables as files, with the given text around each name.
func (f Figures) csv(prefix, suffix string) report.Files {
	var files report.Files
	for _, t := range f.tables {
		files = append(files, report.Table(prefix+t.name+suffix, t.value))
	}
	return files
}

// Folder returns the export of every table and chart to a folder of their own.
func (f Figures) Folder() Job {
	files := f.csv("", "")
	for _, c := range f.charts {
		files = append(files, report.Chart(c.name, c.value, f.Caption))
	}
	return Job{Dir: f.Stem + "-" + f.tables[0].name, Inputs: f.Inputs, Opened: f.Opened, Files: given(files)}
}

func given(files report.Files) func(context.Context, func(float64)) (report.Files, error) {
	return func(context.Context, func(float64)) (report.Files, error) { return files, nil }
}
