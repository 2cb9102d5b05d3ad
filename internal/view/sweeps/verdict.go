package sweeps

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/internal/analysis/trials"
)

// verdict says who wins on one metric at one facet, and by how much. In full it
// also measures the winner against the baseline, and says where others lead.
func (f field) verdict(metric string, facet int, inFull bool) string {
	subject := f.column(metric).Label
	if f.Facet != "" {
		c := f.column(f.Facet)
		subject += fmt.Sprintf(" at %s %s", c.Label, keyText(c, f.facets[facet]))
	}
	standings, s := f.contenders(f.rank(metric, facet)), f.scale(metric)
	if len(standings) == 0 {
		return "There is no figure for " + subject + "."
	}
	first, superlative := standings[0], "Best"
	if f.goals[metric] == neither {
		superlative = "Highest"
	}
	level := 1
	for level < len(standings) && s.number(standings[level].Overall.Mean) == s.number(first.Overall.Mean) {
		level++
	}
	amount := s.amount(first.Overall.Mean)
	switch {
	case len(standings) == 1:
		return fmt.Sprintf("On %s, %s has %s.", subject, f.names(standings), amount)
	case level == len(standings):
		return fmt.Sprintf("No difference in %s: %s for each.", subject, amount)
	}
	text := fmt.Sprintf("%s on %s: %s (%s)", superlative, subject, f.names(standings[:level]), amount)
	next := standings[level]
	gap := trials.Gap(first, next)
	if gap.MayBeZero() {
		text += ", too close to call against " + f.names(standings[level:level+1])
	} else if inFull {
		text += fmt.Sprintf(", %s ahead of %s", s.gap(gap), f.names(standings[level:level+1]))
	}
	if !inFull {
		return text + "."
	}
	if i := slices.IndexFunc(standings, func(s trials.Standing) bool { return f.entrants[s.Series].names[0] == f.baseline }); i > level {
		if gap := trials.Gap(first, standings[i]); gap.MayBeZero() {
			text += " or " + f.baseline
		} else {
			text += fmt.Sprintf(", and %s ahead of %s", s.gap(gap), f.baseline)
		}
	}
	return text + f.upsets(metric, standings[:level], standings) + "."
}

func (f field) names(standings []trials.Standing) string {
	const listed = 3
	var names []string
	for _, s := range standings[:min(len(standings), listed)] {
		names = append(names, f.entrants[s.Series].name())
	}
	if rest := len(standings) - listed; rest > 0 {
		names = append(names, fmt.Sprint(rest, " more"))
	}
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return names[0]
}

// upsets says at which of the swept values the winners of the mean are beaten.
func (f field) upsets(metric string, winners, standings []trials.Standing) string {
	var lost []int
	for place := range f.places {
		if s := f.scale(metric); s.number(f.best(metric, winners, place)) != s.number(f.best(metric, standings, place)) {
			lost = append(lost, place)
		}
	}
	at := func(i int) string { return keyText(f.column(f.X), f.places[lost[i]]) }
	switch n := len(lost); {
	case n == 0:
		return ""
	case n == len(f.places):
		return "; but at each of the " + f.swept + " another does better"
	case n == 1:
		return "; but not at " + at(0) + f.placeUnit
	case lost[n-1]-lost[0] == n-1:
		return fmt.Sprintf("; but not from %s to %s%s", at(0), at(n-1), f.placeUnit)
	default:
		return fmt.Sprintf("; but not at %d of the %d %s", n, len(f.places), f.swept)
	}
}
