package report

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/vbrtui/vbrtui/caching"
	"github.com/vbrtui/vbrtui/internal/analysis/audit"
	"github.com/vbrtui/vbrtui/internal/analysis/check"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A Source is a trace and where it came from.
type Source struct {
	Name  string // as the user gave it; "-" is standard input
	Path  string // the file to take a checksum of; "" for none
	Trace *trace.Trace
	Audit *audit.Result // of this rendition alone; nil for any other input
}

// Settings are the parameters of a report.
type Settings struct {
	caching.Options
	Algorithms []caching.Algorithm // at least one
	Budgets    []notation.Budget   // to compare the algorithms at

	// Each algorithm's selection is listed at Budget, and the curves after
	// caching are those of Shown: by default normalized if it is among
	// Algorithms, and else the first.
	Budget notation.Budget
	Shown  caching.Algorithm

	// Link is the one to plan for; its model is ignored. With no limit to its
	// buffer it gets ten seconds at the mean rate, and with no rate the least that works.
	Link smoothing.Link
	// Check, if set, is what to give the verdict on in place of Link. A rate or
	// a buffer that it lacks is found as for Link.
	Check *check.Request

	Segment, MinBuffer unit.Span // of a playlist; by default 6 s and 2 s

	Version string // of the program
	Command string // that makes the report again; may be empty
}

// A reporter makes the report on one trace.
type reporter struct {
	document
	Source
	Settings
	progress func(fraction float64)

	uncached *smoothing.Analysis
	seconds  []trace.Bin
	curve    []smoothing.Link // the trade-off
	planned  smoothing.Link   // Link, with a buffer
	least    *smoothing.Link  // the least rate for that buffer; nil where none works
	verdict  *check.Result    // nil where no rate can serve the buffer
	margins  check.Least      // of the verdict
}

// A Report is the whole of what there is to say about one trace.
type Report struct {
	Files
	Digest Digest
}

// New works out every table and chart of a trace, and its summary. If
// progress is not nil, it is told the fraction done from time to time.
func New(ctx context.Context, source Source, settings Settings, progress func(fraction float64)) (Report, error) {
	r := &reporter{Source: source, Settings: settings, progress: progress}
	r.Segment = cmp.Or(r.Segment, unit.Span{Time: 6 * time.Second})
	r.MinBuffer = cmp.Or(r.MinBuffer, unit.Span{Time: 2 * time.Second})
	r.caption = Caption(r.Name, r.Trace, r.Model)
	if progress == nil {
		r.progress = func(float64) {}
	}
	var err error
	if r.uncached, err = smoothing.Analyze(r.Trace, r.Model, nil); err != nil {
		return Report{}, err
	}
	if r.seconds, err = r.Trace.Bins(unit.Span{Time: time.Second}); err != nil {
		return Report{}, err
	}
	if err := r.plan(ctx); err != nil {
		return Report{}, err
	}
	digest := Digest{name: r.Name, row: tables.AnalysisCells(r.Name, r.Trace, r.uncached), seconds: r.seconds, caveats: caveats(r.Trace), audit: r.Audit}
	r.heading(1, "Report on "+baseName(r.Name))
	if r.Check != nil && r.verdict != nil {
		r.paragraph(tables.CheckHeadline(r.verdict))
		digest.verdict = []tables.Checked{tables.CheckRow(r.Name, r.verdict, r.margins)}
	}
	r.paragraph(tables.Summary(r.Trace, r.uncached)...)
	r.table("analyze", tables.Analysis([][]figure.Cell{digest.row}), "statistics and needs, as from vbrtui analyze")
	sections := []func(context.Context) error{r.provenance, r.stream, r.delivery, r.planning, r.playlist}
	for _, section := range sections {
		if err := cmp.Or(section(ctx), ctx.Err()); err != nil {
			return Report{}, err
		}
	}
	r.audit(r.Audit)
	return Report{r.finish(), digest}, nil
}

// Caption says under a chart's title what it is a chart of, so that a figure
// that travels alone still owns up to synthetic data and to guesses.
func Caption(name string, t *trace.Trace, m smoothing.Model) string {
	heading := baseName(name) + ": " + tables.Heading(t, m)
	alreadySaid := func(caveat string) bool { return strings.Contains(heading, caveat) }
	parts := append([]string{heading}, slices.DeleteFunc(caveats(t), alreadySaid)...)
	if slices.ContainsFunc(t.Notes, func(n trace.Note) bool { return n.Topic == trace.GuessedTypes }) {
		parts = append(parts, "frame types inferred")
	}
	return strings.Join(parts, "; ")
}

// caveats lists what casts doubt on a trace's rates.
func caveats(t *trace.Trace) []string {
	var all []string
	if t.Synthetic {
		all = append(all, "synthetic")
	}
	if t.Damaged {
		all = append(all, "cut off or damaged")
	}
	for _, n := range t.Notes {
		switch n.Topic {
		case trace.GuessedFrameRate:
			all = append(all, notation.Number(t.FrameRate.PerSecond())+" fps assumed")
		case trace.GuessedUnit:
			all = append(all, string(t.Unit)+" assumed")
		}
	}
	return all
}

func baseName(name string) string { return filepath.Base(notation.InputName(name)) }
