package report

import (
	"fmt"
	"net/url"
	"strings"

	"github.com/vbrtui/vbrtui/internal/analysis/audit"
	"github.com/vbrtui/vbrtui/internal/analysis/explore"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/charts"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/trace"
)

// A Digest is what an [Overview] needs of a report. It does not hold the trace.
type Digest struct {
	Folder string // where the report was written, within the overview's

	name    string
	row     []figure.Cell
	seconds []trace.Bin
	caveats []string
	verdict []tables.Checked // one, if a verdict was asked for
	audit   *audit.Result
}

// Overview sets several reports side by side: a joint table, their bitrates
// overlaid, and a summary that links to each and lists any files left out.
func Overview(digests []Digest, leftOut []string, s Settings) Files {
	var d document
	var rows [][]figure.Cell
	var links []string
	for _, g := range digests {
		rows = append(rows, g.row)
		links = append(links, fmt.Sprintf("- [%s](%s/%s)", escape(g.qualified(notation.InputName(g.name))), url.PathEscape(g.Folder), SummaryName))
	}
	joint := tables.Analysis(rows)
	joint.Record = false
	d.heading(1, "Report on "+notation.Plural(len(digests), "file"))
	d.show(tables.InReadingOrder(joint))
	d.table("analyze", joint, "a row for each file, as from vbrtui analyze")
	d.chart("bitrate", overlay(digests))
	d.verdicts(digests, len(leftOut))
	d.heading(2, "Input")
	d.paragraph("Each file has a report of its own, with its checksum and what was guessed.")
	d.block(links...)
	if len(leftOut) > 0 {
		d.facts(fact{"Left out because of an error", list(leftOut)})
	}
	d.parameters(s)
	return d.finish()
}

// verdicts sets side by side what check and audit found of each file.
func (d *document) verdicts(digests []Digest, leftOut int) {
	var checked []tables.Checked
	var audited []*audit.Result
	for _, g := range digests {
		if checked = append(checked, g.verdict...); g.audit != nil && len(g.audit.Renditions) > 0 {
			audited = append(audited, g.audit)
		}
	}
	if len(checked) > 0 {
		table := tables.Checks(checked, leftOut)
		d.heading(2, "Verdicts")
		d.paragraph(table.Title)
		d.show(table)
		for _, note := range table.Remarks {
			d.paragraph(note)
		}
		d.table("check-summary", table, "a row for each file, as from vbrtui check --summary")
	}
	if len(audited) > 0 {
		declared, findings := tables.Audit(audited...), tables.Findings(audited...)
		d.heading(2, "What the packages declare")
		if d.show(declared); findings.Len > 0 {
			d.show(findings)
		}
		d.table("audit", declared, "declared against measured bandwidth, as from vbrtui audit")
		d.table("audit-findings", findings, "what is wrong, as from vbrtui audit --findings")
	}
}

func (g Digest) qualified(name string) string {
	if len(g.caveats) == 0 {
		return name
	}
	return name + " (" + strings.Join(g.caveats, ", ") + ")"
}

// overlay widens the bins until the curves can be told apart.
func overlay(digests []Digest) figure.Chart {
	const mostBins = 150
	longest := 0
	for _, g := range digests {
		longest = max(longest, len(g.seconds))
	}
	width := 0
	for _, width = range []int{1, 2, 5, 10, 20, 30, 60, 120, 300, 600} {
		if longest <= width*mostBins {
			break
		}
	}
	streams := make([]charts.Stream, len(digests))
	for i, g := range digests {
		streams[i] = charts.Stream{Name: g.qualified(g.Folder), Bins: explore.Merge(g.seconds, width)}
	}
	if width == 1 {
		return charts.Bitrate("second", streams...)
	}
	return charts.Bitrate(notation.Plural(width, "second"), streams...)
}
