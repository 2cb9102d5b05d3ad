package tabular

import (
	"slices"
	"strings"
	"unicode"

	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/trace/internal/text/cell"
)

var (
	label            = text.Pattern(`^[\pL ]+:\s*`)         // "Format: size, time"
	startsWithNumber = text.Pattern(`^[\s"]*[\d.]+[\s,;"]`) // "25 [frames/second]"
	bracketed        = text.Pattern(`^[\[(].*[\])]$`)       // "[No.]"
	wideGap          = text.Pattern(`\s*\t\s*|\s{2,}`)
	// A word, with the unit in brackets or the "No." that belongs to it.
	headingWord = text.Pattern(`[^\s\[(]+(?:\s+(?i:no\.|nr\.|#))?(?:\s*[\[(][^\])]*[\])])?`)
)

// names returns the columns' names from the line above the rows that fits them
// best, or nothing. A heading is often punctuated unlike its rows, so each way
// of cutting it is tried.
func (t *top) names() []name {
	const furthest = 60
	var best []name
	bestScore, bestAt := 0, 0
	for at := len(t.preamble) - 1; at >= max(0, len(t.preamble)-furthest); at-- {
		line := t.preamble[at]
		if startsWithNumber().MatchString(line.text) {
			continue
		}
		for way, headings := range t.cuts(line) {
			names := newNames(headings)
			// Only in the table's own punctuation, just above it, need a heading not prove itself.
			trusted := way == 0 && !line.comment && t.onlyUnitsBelow(at)
			if score := t.fit(names, trusted); score > bestScore || score == bestScore && score > 0 && allUnits(best) {
				best, bestScore, bestAt = names, score, at
			}
		}
	}
	if best != nil && bestAt+1 < len(t.preamble) {
		return t.withUnits(best, t.preamble[bestAt+1])
	}
	return best
}

func (t *top) onlyUnitsBelow(at int) bool {
	return !slices.ContainsFunc(t.preamble[at+1:], func(n note) bool { return !n.comment && !allUnits(newNames(t.cuts(n)[0])) })
}

func allUnits(names []name) bool {
	return slices.ContainsFunc(names, name.isUnit) &&
		!slices.ContainsFunc(names, func(n name) bool { return !n.isUnit() && n.role != unknownRole && !bracketed().MatchString(n.text) })
}

// cuts returns the ways of cutting a line into names, the table's own first.
func (t *top) cuts(line note) [][]string {
	heading := line.text
	if line.comment {
		heading = label().ReplaceAllString(heading, "")
	}
	by := func(separator byte) (headings []string) {
		for _, field := range (text.Dialect{Separator: separator}).Split(nil, []byte(heading)) {
			headings = append(headings, string(field))
		}
		return headings[:min(len(headings), maxColumns)]
	}
	own := by(t.dialect.Separator)
	if len(t.rows.columns) == 1 {
		return [][]string{{strings.Trim(heading, "\"',; \t")}}
	}
	all := [][]string{own}
	for _, headings := range [][]string{wideGap().Split(heading, maxColumns), by('|'), by(','), by(';'), headingWord().FindAllString(heading, maxColumns)} {
		all = append(all, slices.DeleteFunc(headings, func(h string) bool { return h != "#" && !strings.ContainsFunc(h, unicode.IsLetter) }))
	}
	if t.dialect.Separator == text.Blanks && !strings.Contains(heading, `"`) {
		all[0] = all[len(all)-1]
	}
	return all
}

// fit scores names as a heading of the rows. It is 0 if they are none.
func (t *top) fit(names []name, trusted bool) (score int) {
	columns := t.rows.columns
	if len(columns) == 1 {
		return fitAlone(names[0], trusted)
	}
	exact := len(names) == len(columns)
	separated := trusted && t.dialect.Separator != text.Blanks && len(names) > 1
	known := 0
	for i, n := range names[:min(len(names), len(columns))] {
		if len(n.words) == 0 && len(n.text) > 1 && !slices.ContainsFunc(names, func(n name) bool { return n.role == sizeRole }) {
			return 0 // a number, so this is more like a row
		}
		if n.role == unknownRole {
			continue
		}
		if known++; !separated && !n.suits(columns[i]) {
			return 0
		}
	}
	switch {
	case separated:
		return 4*known + 3
	case exact && (known > 1 || trusted):
		return 4*known + 2
	case len(names) > len(columns) && known > 2:
		return 4*known + 1
	}
	return 0
}

// fitAlone scores a line above a single column, which is as likely a title.
// A comment is a heading only if it has no other words than a heading's.
func fitAlone(n name, trusted bool) int {
	switch {
	case strings.ContainsAny(n.text, "0123456789:="):
		return 0
	case n.isPlainSize():
		return 2
	case trusted, n.role != unknownRole && n.isAll(isKnown):
		return 1
	}
	return 0
}

// suits reports whether a column could be what its name says.
func (n name) suits(c cell.Column) bool {
	switch n.role {
	case sizeRole:
		return c.Kind == cell.Number && (c.Whole || c.Median() > 100 || n.sizeUnit.Base != 0)
	case timeRole, durationRole:
		return c.Numeric() || c.Kind == cell.Missing
	case indexRole:
		return !c.Numeric() || c.Rising() || c.Distinct < 4
	case typeRole:
		return !c.Numeric() || c.Max() < 64
	}
	return true
}

// withUnits adds a row of units, if line is one, to the names above it.
func (t *top) withUnits(names []name, line note) []name {
	for _, cut := range t.cuts(line) {
		units := newNames(cut)
		aligned := len(units) == len(names) || t.dialect.Separator != text.Blanks && len(units) < len(names)
		if !aligned || !allUnits(units) {
			continue
		}
		for i, u := range units {
			if u.isUnit() {
				own := names[i].text
				names[i] = newName(own + " " + u.text)
				names[i].text = own
			}
		}
		break
	}
	return names
}
