package report

import (
	"strings"

	"github.com/vbrtui/vbrtui/internal/analysis/audit"
	"github.com/vbrtui/vbrtui/internal/view/charts"
	"github.com/vbrtui/vbrtui/internal/view/tables"
)

// audit holds a rendition to what its manifest declares. Any other input has no such section.
func (d *document) audit(result *audit.Result) {
	if result == nil || len(result.Renditions) == 0 {
		return
	}
	d.table("audit", tables.Audit(result), "declared against measured bandwidth, as from vbrtui audit")
	d.table("audit-findings", tables.Findings(result), "what is wrong with the rendition, as from vbrtui audit --findings")
	d.heading(2, "What the package declares")
	d.paragraph("These figures are those of the whole rendition, with its container and whatever is played with it.")
	for i := range result.Renditions {
		for _, line := range tables.AuditLines(&result.Renditions[i]) {
			d.paragraph(strings.TrimSpace(line))
		}
	}
	for _, note := range tables.AuditNotes(result) {
		d.paragraph(note)
	}
	d.chart("segment-rates", charts.SegmentRates(&result.Renditions[0]))
}
