package app

import (
	"errors"
	"fmt"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/report"
	"github.com/vbrtui/vbrtui/tui/internal/export"
	"github.com/vbrtui/vbrtui/tui/internal/keymap"
	"github.com/vbrtui/vbrtui/tui/internal/screen"
	"github.com/vbrtui/vbrtui/tui/internal/task"
	"github.com/vbrtui/vbrtui/tui/internal/terminal"
	"github.com/vbrtui/vbrtui/tui/internal/widget"
)

// exporting is a job that is being written.
type exporting struct {
	export.Job
	work task.Slot[struct{}, export.Outcome]
}

// ExportKeys take the screen's figures, which may be [export.ErrPending], and the export
// of everything.
func (f *Frame) ExportKeys(current func() (export.Figures, error), everything func() export.Job) []keymap.Binding {
	with := func(use func(export.Figures)) func() {
		return func() {
			f.Await(func() bool {
				figures, err := current()
				switch {
				case errors.Is(err, export.ErrPending):
					return false
				case err != nil:
					f.complain(errors.New(screen.Explain(err)))
				default:
					use(figures)
				}
				return true
			})
		}
	}
	choose := func() {
		f.dialog = &widget.Dialog{
			Title: "Export",
			Entries: []widget.Entry{
				{Term: "s", Text: "this screen: its tables as CSV and its charts as SVG"},
				{Term: "a", Text: "all of it: every table and chart"},
			},
			Choices: []keymap.Binding{
				keymap.Press("s", "s", "", with(func(figures export.Figures) { f.askFolder(figures.Folder()) })).Hinted("this screen"),
				keymap.Press("a", "a", "", func() { f.askFolder(everything()) }).Hinted("all"),
			},
		}
	}
	return []keymap.Binding{
		keymap.Press("e", "e", "export this screen as CSV, to a new file in the working folder", with(func(figures export.Figures) { f.begin(figures.CSV()) })).Hinted("export"),
		keymap.Press("E", "E", "export CSV and SVG, of this screen or of everything, to a folder", choose),
		keymap.Press("y", "y", "copy this screen's table to your own clipboard (OSC 52)", with(f.copyTable)),
	}
}

func (f *Frame) askFolder(job export.Job) {
	fresh := job.FreshDir()
	f.Ask(widget.Prompt{Label: "folder", Example: "another", Current: func() string { return fresh }, Accept: func(text string) error {
		job.Dir = widget.ExpandHome(text)
		if err := report.CheckDir(job.Dir); err != nil {
			return err
		}
		f.begin(job)
		return nil
	}})
}

func (f *Frame) begin(job export.Job) {
	if f.export != nil {
		f.Say("Another export is still being written.")
		return
	}
	f.export = &exporting{Job: job}
}

func (f *Frame) advanceExport() {
	if f.export == nil {
		return
	}
	job := f.export.Job
	r := f.export.work.Get(f.pool, "exporting", struct{}{}, job.Run)
	if !r.Done {
		return
	}
	leaving := f.leaving
	f.export, f.leaving = nil, false
	switch {
	case r.Err != nil && job.Dir == ".":
		f.complain(fmt.Errorf("%w; E exports to another folder", r.Err))
	case r.Err != nil:
		f.complain(r.Err)
	case r.Value.Existing != nil:
		f.askToOverwrite(job, r.Value)
	case leaving:
		f.quit()
	default:
		f.Say("Wrote %s", export.Describe(r.Value.Files, job.Dir))
	}
}

func (f *Frame) askToOverwrite(job export.Job, found export.Outcome) {
	text := found.Existing[0] + " exists."
	if others := len(found.Existing) - 1; others > 0 {
		text = fmt.Sprintf("%s and %s exist.", found.Existing[0], notation.Plural(others, "other file"))
	}
	f.dialog = &widget.Dialog{Title: "Overwrite?", Entries: []widget.Entry{{Text: text + " Nothing has been written yet."}}, Choices: []keymap.Binding{
		keymap.Press("y", "y", "", func() {
			f.begin(job.Overwriting(found))
		}).Hinted("overwrite"),
		keymap.Press("n", "n", "", func() { f.Say("Nothing was written.") }).Hinted("keep what is there"),
	}}
}

func (f *Frame) copyTable(figures export.Figures) {
	text, message := figures.Clipboard()
	f.commands = append(f.commands, terminal.Copy(text))
	f.Say("%s", message)
}
