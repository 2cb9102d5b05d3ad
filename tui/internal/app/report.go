package app

import (
	"context"

	"github.com/vbrtui/vbrtui/internal/analysis/audit"
	"github.com/vbrtui/vbrtui/internal/view/report"
	"github.com/vbrtui/vbrtui/tui/internal/export"
	"github.com/vbrtui/vbrtui/tui/internal/screen"
	"github.com/vbrtui/vbrtui/tui/internal/state"
)

func (v *Viewer) stem() string { return report.Folders([]string{v.State.File().Name})[0] }

// figures returns those of the screen in view, marked with its file.
func (v *Viewer) figures() (export.Figures, error) {
	c, ready := v.context()
	if !ready {
		return export.Figures{}, export.ErrPending
	}
	s, err := v.tabs[v.active].Figures(c)
	if s.Opened = c.Inputs(); s.Stem == "" {
		s.Stem, s.Caption = v.stem(), report.Caption(v.State.File().Name, c.Trace.Trace, c.Model)
	}
	return s, err
}

// report returns the export of all that the report command would write of the
// file in view, with the settings as they stand.
func (v *Viewer) report(c screen.Context) export.Job {
	t := c.Trace
	f := v.State.File()
	source := report.Source{Name: f.Name, Path: f.Path, Trace: t.Trace}
	if c.Following {
		source.Path = "" // its checksum would be of more than was read
	}
	settings := report.Settings{
		Options: c.CachingOptions(), Algorithms: c.ReportedAlgorithms(), Budgets: c.Budgets(t.Whole.Total),
		Budget: c.Budget, Shown: c.Algorithm(), Link: c.Link(), Version: v.version,
	}
	in, request, asCheck := f.Input, c.Request(), c.Check.On
	return export.Job{Dir: v.stem() + "-report", Opened: c.Inputs(), Files: func(ctx context.Context, progress func(float64)) (report.Files, error) {
		if pkg := in.Package(); pkg != nil {
			result, err := audit.Run(ctx, pkg, audit.Options{})
			if err != nil {
				return nil, err
			}
			source.Audit = result.Only(in.Rendition)
		}
		if asCheck {
			request, err := state.WithOwnLimit(t, request)
			if err != nil {
				return nil, err
			}
			settings.Check = &request
		}
		whole, err := report.New(ctx, source, settings, progress)
		return whole.Files, err
	}}
}
