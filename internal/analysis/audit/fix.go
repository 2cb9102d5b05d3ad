package audit

import (
	"cmp"
	"math"

	"github.com/vbrtui/vbrtui/internal/media/playlist"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A truth is what was measured of a claim.
type truth struct {
	*playlist.Claim
	figures
}

// The rules of what a fix leaves undone.
const (
	NothingDeclared Rule = "nothing-declared"
	InNames         Rule = "bandwidth-in-names"
	NotFixed        Rule = "not-fixed"
	OnlyRaised      Rule = "only-raised"
)

// Fix returns the manifest with the measured figures, rounded up, and a note
// for each rendition whose figures could not simply be put in.
func (r *Result) Fix() (manifest []byte, undone []Finding, err error) {
	figures := map[*playlist.Claim]playlist.Figures{}
	for _, row := range r.Renditions {
		var why Rule
		if len(row.truths) == 0 {
			why = NotFixed
		}
		for _, t := range row.truths {
			var rule Rule
			figures[t.Claim], rule = t.fix(row.Live)
			why = cmp.Or(why, rule)
		}
		if r.Format == playlist.HLS && !r.pkg.Multivariant {
			why = NothingDeclared
		}
		if why != "" {
			undone = append(undone, Finding{Rule: why, Rendition: row.Name})
		}
	}
	manifest, err = r.pkg.Rewrite(figures)
	return manifest, undone, err
}

func (t truth) fix(live bool) (playlist.Figures, Rule) {
	up := func(r unit.Rate) int64 { return int64(math.Ceil(min(float64(r), 1<<53))) }
	switch {
	case !known(t.peak):
		return playlist.Figures{}, NotFixed
	case t.InNames:
		return playlist.Figures{}, InNames
	case !live && !t.partial && !t.Dependent:
		return playlist.Figures{Bandwidth: up(t.peak), Average: up(t.average)}, ""
	}
	// What was not seen may need all that is declared.
	var raised playlist.Figures
	if t.peak > t.Bandwidth {
		raised.Bandwidth = up(t.peak)
	}
	if t.average > t.Average {
		raised.Average = up(t.average)
	}
	return raised, OnlyRaised
}
