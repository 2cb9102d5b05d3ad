// Package audit holds what an HLS or DASH manifest declares to what its
// segments are.
//
// Each list of segments is surveyed once, however many variants play it, and
// then measured. A fault in a segment or a media playlist is a finding, and the
// rest is still done. A figure from part of the segments is only a floor, so it
// can show that too little is declared, but never too much.
package audit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/vbrtui/vbrtui/internal/media/playlist"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// maxFindings bounds the memory taken where many variants share a faulty playlist.
const maxFindings = 1_000_000

// Options are the choices of an audit.
type Options struct {
	Progress func(fraction float64) // may be nil; called from several goroutines, one at a time
}

// A Result is the audit of one package.
type Result struct {
	File       string // safe to show
	Format     playlist.Format
	Renditions []Rendition
	Notes      []Finding // what the audit leaves out, through no fault of the package

	// Unfetched is why some of the package could not be asked for at all, or nil.
	Unfetched error

	pkg *playlist.Package
}

// A Rendition is an HLS variant, with its groups, or a DASH representation.
// A figure is NaN where it is not declared, or could not be measured.
type Rendition struct {
	Name     string
	Format   playlist.Format
	Segments int
	Live     bool
	Partial  bool // the measured figures leave out segments that could not be read

	Declared, Measured               unit.Rate
	DeclaredAverage, MeasuredAverage unit.Rate
	Peak                             Place // where Measured is needed

	Rates    []SegmentRate
	Added    unit.Rate // what its groups add to Measured
	Findings []Finding // errors first, and bandwidths first among those

	truths []truth
}

// A SegmentRate is a segment's bytes over its declared duration; NaN if it is absent.
type SegmentRate struct {
	Start, Duration unit.Seconds
	Rate            unit.Rate
}

var none = unit.Rate(math.NaN())

func known(r unit.Rate) bool { return !math.IsNaN(float64(r)) }

// An auditor audits one package.
type auditor struct {
	*Result
	tracks   []*track
	trackOf  map[*playlist.Rendition]*track
	progress progress
}

// Run audits a package. It fails only if ctx ends or the package is past a
// limit, and its error does not name the manifest.
func Run(ctx context.Context, pkg *playlist.Package, o Options) (*Result, error) {
	a := &auditor{
		Result:  &Result{File: pkg.Location.String(), Format: pkg.Format, pkg: pkg},
		trackOf: map[*playlist.Rendition]*track{}, progress: progress{report: o.Progress},
	}
	if err := a.list(ctx); err != nil {
		return nil, err
	}
	for _, t := range a.tracks {
		if err := a.survey(ctx, t); err != nil {
			return nil, err
		}
		t.measure(pkg.MinBuffer)
	}
	checkTiming(a.tracks)
	findings := 0
	for _, r := range pkg.Renditions {
		if !r.Variant {
			continue
		}
		row := a.judge(r)
		if a.Renditions, findings = append(a.Renditions, row), findings+len(row.Findings); findings > maxFindings {
			return nil, fmt.Errorf("there are more than the limit of %s findings", notation.Count(maxFindings))
		}
	}
	a.noteOmissions()
	return a.Result, nil
}

// list makes a track for each list of segments that is played.
func (a *auditor) list(ctx context.Context) error {
	for _, variant := range a.pkg.Renditions {
		if !variant.Variant {
			continue
		}
		played := []*playlist.Rendition{variant}
		for _, g := range variant.Groups {
			played = append(played, g.Members...)
		}
		for _, r := range played {
			if err := a.addTrack(ctx, r); err != nil {
				return err
			}
		}
	}
	return nil
}

func (a *auditor) addTrack(ctx context.Context, r *playlist.Rendition) error {
	if a.trackOf[r] != nil {
		return nil
	}
	if i := slices.IndexFunc(a.tracks, func(t *track) bool { return t.Shares(r) }); i >= 0 {
		a.trackOf[r] = a.tracks[i]
		return nil
	}
	list, err := a.pkg.List(ctx, r)
	if errors.Is(err, playlist.ErrLimit) {
		return fmt.Errorf("%s: %w", r.Name, err)
	}
	t := &track{Rendition: r, format: a.Format, List: cmp.Or(list, &playlist.List{})}
	switch {
	case a.unfetched(err):
		t.add(Finding{Rule: Unfetched, Cause: err.Error()})
	case err != nil:
		t.add(Finding{Rule: Unlisted, Cause: err.Error()})
	case len(t.Segments) == 0:
		t.add(Finding{Rule: NoSegments})
	}
	a.tracks, a.trackOf[r] = append(a.tracks, t), t
	a.progress.total += len(t.Segments)
	return ctx.Err()
}

func (a *auditor) judge(r *playlist.Rendition) Rendition {
	t := a.trackOf[r]
	row := Rendition{
		Name: r.Name, Format: a.Format, Segments: len(t.Segments), Live: t.Live, Rates: t.rates,
		Declared: none, Measured: none, DeclaredAverage: none, MeasuredAverage: none,
		Findings: slices.Clone(t.findings),
	}
	if a.Format == playlist.HLS {
		a.judgeVariant(&row, r)
	} else {
		judgeRepresentation(&row, r, t)
	}
	slices.SortStableFunc(row.Findings, func(f, g Finding) int {
		return cmp.Or(cmp.Compare(g.Severity, f.Severity), cmp.Compare(f.Rule.rank(), g.Rule.rank()), cmp.Compare(f.Time, g.Time))
	})
	return row
}

func (a *auditor) noteOmissions() {
	note := func(rule Rule, rendition string, count int) {
		if count > 0 {
			a.Notes = append(a.Notes, Finding{Rule: rule, Rendition: rendition, Count: count})
		}
	}
	for _, t := range a.tracks {
		gaps, sealed := 0, 0
		for _, s := range t.Segments {
			if s.Gap {
				gaps++
			} else if s.Sealed {
				sealed++
			}
		}
		note(Gaps, t.Name, gaps)
		note(Sealed, t.Name, sealed)
		note(Absent, t.Name, t.Absent)
		note(Outside, t.Name, t.Outside)
	}
	note(IFramePlaylists, "", a.pkg.IFramePlaylists)
	note(RemoteElements, "", a.pkg.RemoteElements)
}

// Verdict returns the worst of the renditions' verdicts.
func (r *Result) Verdict() (worst Verdict) {
	for i := range r.Renditions {
		worst = max(worst, r.Renditions[i].Verdict())
	}
	return worst
}

// Verdict returns the worst severity among the findings.
func (r *Rendition) Verdict() Verdict {
	if len(r.Findings) == 0 {
		return Pass
	}
	return r.Findings[0].Severity
}

// Findings returns each finding once, though several variants play what it is about.
func (r *Result) Findings() []Finding {
	var all []Finding
	seen := map[Finding]bool{}
	for _, row := range r.Renditions {
		for _, f := range row.Findings {
			if !seen[f] {
				all, seen[f] = append(all, f), true
			}
		}
	}
	return all
}

// Rendition returns the first of a name, or nil.
func (r *Result) Rendition(name string) *Rendition {
	if i := slices.IndexFunc(r.Renditions, func(row Rendition) bool { return row.Name == name }); i >= 0 {
		return &r.Renditions[i]
	}
	return nil
}

// Only returns the result for the renditions of one name.
func (r *Result) Only(name string) *Result {
	narrow := *r
	narrow.Renditions = slices.DeleteFunc(slices.Clone(r.Renditions), func(row Rendition) bool { return row.Name != name })
	narrow.Notes = slices.DeleteFunc(slices.Clone(r.Notes), func(f Finding) bool { return f.Rendition != name })
	return &narrow
}
