package app

import (
	"context"

	"github.com/vbrtui/vbrtui/internal/view/report"
	"github.com/vbrtui/vbrtui/tui/internal/export"
	"github.com/vbrtui/vbrtui/tui/internal/screen"
)

func (v *Viewer) stem() string { return report.Folders([]string{v.State.File().Path})[0] }

// figures returns those of the screen in view, marked with its file.
func (v *Viewer) figures(c screen.Context) (export.Figures, error) {
	s, err := v.tabs[v.active].Figures(c)
	if s.Inputs = c.Inputs(); s.Stem == "" {
		s.Stem, s.Caption = v.stem(), report.Caption(v.State.File().Path, c.Trace.Trace, c.Model)
	}
	return s, err
}

// report returns the export of all that the report command would write of the
// file in view, with the settings as they stand.
func (v *Viewer) report(c screen.Context) export.Job {
	t := c.Trace
	f := v.State.File()
	source := report.Source{Name: f.Path, Trace: t.Trace}
	if !f.Sample && f.Path != "-" {
		source.Path = f.Path
	}
	settings := report.Settings{
		Options: c.CachingOptions(), Algorithms: c.ShownAlgorithms(), Budgets: c.Budgets(t.Whole.Total),
		Budget: c.Budget, Shown: c.Algorithm(), Link: c.Link(), Version: v.version,
	}
	return export.Job{Dir: v.stem() + "-report", Inputs: c.Inputs(), Files: func(ctx context.Context, progress func(float64)) (report.Files, error) {
		whole, err := report.New(ctx, source, settings, progress)
		return whole.Files, err
	}}
}
