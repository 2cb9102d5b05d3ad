package tables

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/internal/analysis/audit"
	"github.com/vbrtui/vbrtui/internal/media/playlist"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// Audit has a row for each rendition, under the verdict and above the findings.
func Audit(results ...*audit.Result) figure.Table {
	var rows [][]figure.Cell
	for _, result := range results {
		for _, r := range result.Renditions {
			rows = append(rows, []figure.Cell{
				figure.Text(result.File), figure.Text(r.Name), figure.Number(r.Segments),
				figure.Number(r.Declared), figure.Number(r.Measured),
				figure.Number(r.DeclaredAverage), figure.Number(r.MeasuredAverage), figure.Text(r.Verdict().String()),
			})
		}
	}
	t := figure.NewTable([]figure.Column{
		{Name: "file", Label: "file", Minor: len(results) == 1},
		{Name: "rendition", Label: "rendition"},
		{Name: "segments", Label: "segments", Kind: figure.KindCount},
		{Name: "declared_bps", Label: "declared", Kind: figure.KindRate},
		{Name: "measured_bps", Label: "measured", Kind: figure.KindRate},
		{Name: "declared_average_bps", Label: "declared average", Kind: figure.KindRate, Minor: !declaresAverage(results)},
		{Name: "measured_average_bps", Label: "average", Kind: figure.KindRate},
		{Name: "verdict", Label: "verdict"},
	}, rows)
	t.Title = AuditVerdict(results...)
	for _, result := range results {
		lines := append(findingLines(result.Findings(), ""), AuditNotes(result)...)
		if len(results) > 1 && len(lines) > 0 {
			t.Remarks = append(t.Remarks, result.File+":")
			for i := range lines {
				lines[i] = "  " + lines[i]
			}
		}
		t.Remarks = append(t.Remarks, lines...)
	}
	return t
}

func declaresAverage(results []*audit.Result) bool {
	for _, result := range results {
		for _, r := range result.Renditions {
			if r.DeclaredAverage > 0 {
				return true
			}
		}
	}
	return false
}

// Findings has a row for each finding, under the verdict.
func Findings(results ...*audit.Result) figure.Table {
	var files []string
	var all []audit.Finding
	var notes []string
	for _, result := range results {
		for _, f := range result.Findings() {
			files, all = append(files, result.File), append(all, f)
		}
		notes = append(notes, AuditNotes(result)...)
	}
	return figure.Table{
		Title: AuditVerdict(results...), Remarks: notes, Len: len(all),
		Columns: []figure.Column{
			{Name: "file", Label: "file", Minor: len(results) == 1},
			{Name: "rendition", Label: "rendition"},
			{Name: "severity", Label: "severity"},
			{Name: "rule", Label: "rule"},
			{Name: "segment", Label: "segment", Kind: figure.KindIndex},
			{Name: "time_s", Label: "time", Kind: figure.KindClock},
			{Name: "text", Label: "finding"},
		},
		Row: func(i int) []figure.Cell {
			f := all[i]
			var segment, time figure.Cell
			if f.IsSegment() {
				segment, time = figure.Number(f.Segment), figure.Number(f.Time)
			}
			return []figure.Cell{
				figure.Text(files[i]), figure.Text(f.Rendition), figure.Text(severity(f)), figure.Text(string(f.Rule)),
				segment, time, figure.Text(findingText(f)),
			}
		},
	}
}

// AuditVerdict says in a line how some packages fare.
func AuditVerdict(results ...*audit.Result) string {
	var all []audit.Finding
	renditions := 0
	for _, result := range results {
		all, renditions = append(all, result.Findings()...), renditions+len(result.Renditions)
	}
	scope := notation.Plural(renditions, "rendition") + " of " + notation.Plural(len(results), "package")
	if len(results) == 1 {
		scope = notation.Plural(renditions, string(results[0].Format)+" rendition") + " of " + results[0].File
	}
	return tally(all) + " in " + scope + "."
}

// tally gives the verdict on some findings, and counts them.
func tally(findings []audit.Finding) string {
	var counts [audit.Fail + 1]int
	for _, f := range findings {
		counts[f.Severity]++
	}
	errors, warnings := notation.Plural(counts[audit.Fail], "error"), notation.Plural(counts[audit.Warn], "warning")
	switch {
	case len(findings) == 0:
		return "PASS: nothing wrong is found"
	case counts[audit.Fail] == 0:
		return "WARN: " + warnings
	case counts[audit.Warn] == 0:
		return "FAIL: " + errors
	}
	return "FAIL: " + errors + " and " + warnings
}

// AuditLines describes one rendition: its verdict, its figures and its findings.
func AuditLines(r *audit.Rendition) []string {
	pair := func(declared, measured unit.Rate) string {
		words := func(rate unit.Rate, absent, verb string) string {
			if math.IsNaN(float64(rate)) {
				return absent
			}
			return notation.Rate(rate) + " " + verb
		}
		return words(declared, "none declared", "declared") + ", " + words(measured, "not measured", "measured") + "."
	}
	lines := []string{
		fmt.Sprintf("%s in %s.", tally(r.Findings), notation.Plural(r.Segments, "segment")),
		"Bandwidth: " + pair(r.Declared, r.Measured),
	}
	if r.Format == playlist.HLS {
		lines = append(lines, "Average: "+pair(r.DeclaredAverage, r.MeasuredAverage))
	}
	return append(lines, findingLines(r.Findings, r.Name)...)
}

// findingLines writes findings as sentences, errors first, and only the first
// few of a kind. It does not name the rendition that is understood.
func findingLines(findings []audit.Finding, understood string) (lines []string) {
	const most = 3
	type kind struct {
		rendition string
		rule      audit.Rule
	}
	counts, shown := map[kind]int{}, map[kind]int{}
	for _, f := range findings {
		counts[kind{f.Rendition, f.Rule}]++
	}
	findings = slices.Clone(findings)
	slices.SortStableFunc(findings, func(f, g audit.Finding) int { return cmp.Compare(g.Severity, f.Severity) })
	for _, f := range findings {
		k := kind{f.Rendition, f.Rule}
		if shown[k]++; shown[k] > most {
			continue
		}
		var where []string
		switch {
		case f.Rendition == understood:
		case f.Format == playlist.DASH: // its id is often a bare number
			where = append(where, "representation "+f.Rendition)
		default:
			where = append(where, f.Rendition)
		}
		if f.IsSegment() {
			where = append(where, fmt.Sprintf("segment %d at %s", f.Segment, notation.Clock(f.Time, 2)))
		}
		line := severity(f) + ": "
		if where != nil {
			line += strings.Join(where, ", ") + ": "
		}
		if lines = append(lines, line+findingText(f)); shown[k] == most && counts[k] > most {
			lines = append(lines, fmt.Sprintf("  and %s more like it, which audit --findings lists", notation.Count(counts[k]-most)))
		}
	}
	return lines
}

func severity(f audit.Finding) string {
	if f.Severity == audit.Fail {
		return "error"
	}
	return "warning"
}
