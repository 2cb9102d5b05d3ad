package report

import (
	"fmt"
	"io"
	"strings"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/internal/view/figure"
)

// SummaryName is the file of a report to read first.
const SummaryName = "summary.md"

// A document is a Markdown summary and the files that it points to. Its
// methods take plain text, and escape it.
type document struct {
	text    strings.Builder
	files   Files
	index   []string // a list item for each table
	caption string
}

// markup matches what Markdown, or GitHub's dialect of it, could act on. An
// underscore inside a word, as in t_peak, is plain.
var markup = text.Pattern("[\\\\`*\\[\\]<>|~&#$]|\\b_+|_+\\b|://|www\\.|@")

func escape(s string) string {
	return markup().ReplaceAllStringFunc(notation.Printable(s), func(found string) string {
		switch found {
		case "://":
			return `\://`
		case "www.":
			return `www\.`
		}
		return `\` + strings.Join(strings.Split(found, ""), `\`)
	})
}

func (d *document) block(lines ...string) {
	if d.text.Len() > 0 {
		d.text.WriteString("\n")
	}
	d.text.WriteString(strings.Join(lines, "\n") + "\n")
}

func (d *document) heading(level int, text string) {
	d.block(strings.Repeat("#", level) + " " + escape(text))
}

func (d *document) paragraph(lines ...string) { d.block(escape(strings.Join(lines, " "))) }

// code adds lines to be copied as they are.
func (d *document) code(lines ...string) {
	indented := make([]string, len(lines))
	for i, line := range lines {
		indented[i] = "    " + notation.Printable(line)
	}
	d.block(indented...)
}

// A fact is a name and its value.
type fact struct{ name, value string }

func (d *document) facts(facts ...fact) {
	var lines []string
	for _, f := range facts {
		lines = append(lines, "- **"+escape(f.name)+":** "+escape(f.value))
	}
	d.block(lines...)
}

// show puts a table into the summary, as people see it in a terminal.
func (d *document) show(t figure.Table) {
	if t.Record && t.Len == 1 {
		d.showRecord(t)
		return
	}
	line := func(text func(j int, c figure.Column) string) string {
		row := "|"
		for j, c := range t.Columns {
			if !c.Minor {
				row += " " + text(j, c) + " |"
			}
		}
		return row
	}
	lines := []string{
		line(func(_ int, c figure.Column) string { return escape(c.Label) }),
		line(func(_ int, c figure.Column) string {
			if c.Kind == figure.KindText {
				return "---"
			}
			return "--:"
		}),
	}
	format := figure.NewFormatter(t)
	for i := range t.Len {
		row := t.Row(i)
		lines = append(lines, line(func(j int, _ figure.Column) string { return escape(format.Cell(j, row[j])) }))
	}
	d.block(lines...)
}

func (d *document) showRecord(t figure.Table) {
	lines := []string{"| quantity | value |", "| --- | --: |"}
	for j, cell := range t.Row(0) {
		if cell.IsNumber && cell.Text == "" {
			cell.Text = t.Columns[j].Kind.Format(cell.Value)
		}
		lines = append(lines, "| "+escape(t.Columns[j].Label)+" | "+escape(cell.Text)+" |")
	}
	d.block(lines...)
}

// table adds a table as a file, to be listed with what it holds.
func (d *document) table(name string, t figure.Table, holds string) {
	f := Table(name, t)
	d.files = append(d.files, f)
	d.index = append(d.index, fmt.Sprintf("- [%s](%[1]s): %s", f.Name, escape(holds)))
}

// chart adds a chart as a file, and shows it.
func (d *document) chart(name string, c figure.Chart) {
	f := Chart(name, c, d.caption)
	d.files = append(d.files, f)
	d.block(fmt.Sprintf("![%s](%s)", escape(c.Title), f.Name))
}

// finish lists the tables and returns the files. The summary comes last, so
// that a new one means a whole report.
func (d *document) finish() Files {
	d.heading(2, "Tables")
	d.paragraph("Numbers are not rounded. A column's suffix, such as _bps, is its unit.")
	d.block(d.index...)
	return append(d.files, File{SummaryName, func(w io.Writer) error {
		_, err := io.WriteString(w, d.text.String())
		return err
	}})
}
