package screen

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/internal/analysis/audit"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/internal/view/charts"
	"github.com/vbrtui/vbrtui/internal/view/plot"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/tui/internal/export"
	"github.com/vbrtui/vbrtui/tui/internal/state"
	"github.com/vbrtui/vbrtui/tui/internal/task"
	"github.com/vbrtui/vbrtui/tui/internal/widget"
)

// A packageView is what the Files screen shows of a package: what each rendition
// declares against what its segments measure, with the findings.
type packageView struct {
	// A rendition that is no open file, such as sound, is chosen beside one that is.
	rendition string
	beside    *state.File

	segments task.Slot[*audit.Rendition, plot.Plot]
}

var verdictColours = map[audit.Verdict]canvas.Style{audit.Pass: canvas.Green, audit.Warn: canvas.Yellow, audit.Fail: canvas.Red}

// chosenRendition returns its row in the audit.
func (s *packageView) chosenRendition(c Context, result *audit.Result) int {
	name := c.File().Rendition
	if s.beside == c.File() {
		name = s.rendition
	}
	return max(slices.IndexFunc(result.Renditions, func(r audit.Rendition) bool { return r.Name == name }), 0)
}

// chooseRendition puts it on the other screens too, if it is an open file.
func (s *packageView) chooseRendition(c Context, name string) {
	if i := slices.IndexFunc(c.Files, func(f *state.File) bool { return f.Package() == c.File().Package() && f.Rendition == name }); i >= 0 {
		c.ChooseFile(i)
	}
	s.rendition, s.beside = name, c.File()
}

func (s *packageView) move(c Context, by int) {
	c.await(func(c Context) bool {
		r := c.Audit()
		if r.OK() && len(r.Value.Renditions) > 0 {
			all := r.Value.Renditions
			s.chooseRendition(c, all[widget.Clamp(s.chosenRendition(c, r.Value)+by, len(all))].Name)
		}
		return r.Done
	})
}

func listFindings(c Context) bool {
	r := c.Audit()
	if r.Err != nil {
		c.Say("%s", Explain(r.Err))
	}
	if r.OK() {
		var entries []widget.Entry
		for i := range r.Value.Renditions {
			rendition := &r.Value.Renditions[i]
			entries = append(entries, widget.Entry{Term: rendition.Name})
			for _, line := range tables.AuditLines(rendition) {
				entries = append(entries, widget.Entry{Text: line})
			}
			entries = append(entries, widget.Entry{})
		}
		for _, note := range tables.AuditNotes(r.Value) {
			entries = append(entries, widget.Entry{Text: note})
		}
		c.Explain("Findings", entries)
	}
	return r.Done
}

func (s *packageView) draw(c Context, area canvas.Area) {
	r := c.Audit()
	if !r.OK() || len(r.Value.Renditions) == 0 {
		DrawTrouble(area, r.Err)
		return
	}
	result, row := r.Value, s.chosenRendition(c, r.Value)
	chosen, table := &result.Renditions[row], tables.Audit(result)
	brief := *result
	brief.File = filepath.Base(brief.File)
	widget.Sentence(&area, tables.AuditVerdict(&brief), verdictColours[result.Verdict()]|canvas.Bold)
	if c.Range.IsSet() {
		area.Top(1).Text(0, 0, "A package declares its figures for the whole, so the range does not apply here.", canvas.Faint)
	}
	drawFindings(&area, chosen)
	minor := []string{"declared_average_bps", "measured_average_bps", "segments"}
	if table.Columns[table.Index(minor[0])].Minor { // none is declared
		minor = minor[1:]
	} else if area.W < 100 { // the two would not both fit
		minor = minor[2:]
	}
	widget.Table{
		Table:    widget.Only(table, []string{"rendition", "verdict", "declared_bps", "measured_bps"}, minor...),
		Selected: row, Choose: func(row int) { s.chooseRendition(c, result.Renditions[row].Name) },
		Colour: func(row int) canvas.Style { return verdictColours[result.Renditions[row].Verdict()] },
	}.Draw(c, area.Bottom(1+min(table.Len, area.H/3)))

	rates := s.segments.Get(c.Pool, "charting", chosen, func(context.Context, task.Report[plot.Plot]) (plot.Plot, error) {
		p := plot.New(charts.SegmentRates(chosen), func(i int, _ string) plot.Pen { return plot.Pen{Colour: plot.Colour(i)} })
		for i := range p.Marks {
			if p.Marks[i].Colour = canvas.Plain; strings.HasPrefix(p.Marks[i].Label, "declared") {
				p.Marks[i].Colour = canvas.Yellow
			}
		}
		p.FromZero, p.Y.Label = true, "bitrate by segment"
		if chosen.Added > 0 {
			p.Y.Label += " + groups"
		}
		return p, nil
	})
	if rates.OK() {
		rates.Value.Draw(area)
	}
}

// drawFindings takes from the bottom of area the lines for as many as there is room for.
func drawFindings(area *canvas.Area, r *audit.Rendition) {
	// The lines before the findings give figures that the table has.
	figures := *r
	figures.Findings = nil
	sentences := tables.AuditLines(r)[len(tables.AuditLines(&figures)):]
	var lines []string
	room := max(area.H/5, 2)
	for i, sentence := range sentences {
		more := area.Wrap(sentence)
		// The first is cut if need be; any other shows whole or not at all.
		if need := len(lines) + len(more) + min(len(sentences)-1-i, 1); need > room {
			if i == 0 {
				lines = more[:min(len(more), room-1)]
			}
			lines = append(lines, fmt.Sprintf("… and more: ! lists its %s.", notation.Plural(len(r.Findings), "finding")))
			break
		}
		lines = append(lines, more...)
	}
	widget.DrawOver(area.Bottom(len(lines)), lines, canvas.Plain)
}

func (s *packageView) figures(c Context) (export.Figures, error) {
	r := c.Audit()
	if err := export.Ready(r); err != nil {
		return export.Figures{}, err
	}
	figures := export.New("audit", tables.Audit(r.Value)).Table("findings", tables.Findings(r.Value))
	if all := r.Value.Renditions; len(all) > 0 {
		figures = figures.Chart("segments", charts.SegmentRates(&all[s.chosenRendition(c, r.Value)]))
	}
	return figures, nil
}
