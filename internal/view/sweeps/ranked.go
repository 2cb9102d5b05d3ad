package sweeps

import (
	"slices"
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/vbrtui/vbrtui/internal/analysis/trials"
	"github.com/vbrtui/vbrtui/internal/view/figure"
)

// bestMark follows the best figure of a column.
const bestMark = "*"

// A strip is one column of a ranked table.
type strip struct {
	heading string
	cell    func(facet, entrant int) string
}

// across returns a table of one metric, with as many of the swept values across as
// fit, and how many that is.
func (f field) across(metric string) (lines []string, shown int) {
	s, standings := f.scale(metric), f.standings(metric)
	mean := strip{"mean", func(facet, e int) string { return s.estimate(standings[facet][e].Overall) }}
	for shown = min(len(f.places), terminalWidth/4); ; shown-- {
		var strips []strip
		for i := range shown {
			place := i * (len(f.places) - 1) / (shown - 1)
			strips = append(strips, f.marked(keyText(f.column(f.X), f.places[place]), metric, place, func(e trials.Estimate) string { return s.number(e.Mean) }))
		}
		if lines = f.ranked(s.heading(f.column(metric).Label), metric, append(strips, mean)); fits(lines) || shown == 2 {
			return lines, shown
		}
	}
}

// sideBySide returns a table of several metrics, for a sweep of one value.
func (f field) sideBySide(metrics []string) []string {
	var strips []strip
	for _, metric := range metrics {
		s := f.scale(metric)
		strips = append(strips, f.marked(s.heading(f.column(metric).Label), metric, 0, s.estimate))
	}
	return f.ranked(f.column(f.Series).Label, f.judged[0], strips)
}

// standings returns a metric's standings by facet and then by entrant.
func (f field) standings(metric string) [][]trials.Standing {
	all := make([][]trials.Standing, len(f.facets))
	for facet := range all {
		all[facet] = f.rank(metric, facet)
		slices.SortFunc(all[facet], func(a, b trials.Standing) int { return a.Series - b.Series })
	}
	return all
}

// marked returns the figures at one place. All that read the same as the best are
// marked, unless every one does.
func (f field) marked(heading, metric string, place int, write func(trials.Estimate) string) strip {
	standings, s := f.standings(metric), f.scale(metric)
	return strip{heading, func(facet, e int) string {
		best := s.number(f.best(metric, standings[facet], place))
		isBest := func(standing trials.Standing) bool { return s.number(standing.Places[place].Mean) == best }
		contenders, own := f.contenders(standings[facet]), standings[facet][e]
		if f.goals[metric] != neither && f.entrants[e].names[0] != f.oracle && isBest(own) && len(slices.DeleteFunc(contenders, isBest)) > 0 {
			return write(own.Places[place]) + bestMark
		}
		return write(own.Places[place]) + " "
	}}
}

// ranked writes a row for each entrant at each facet, in the order of one metric.
func (f field) ranked(corner, metric string, strips []strip) []string {
	columns := []figure.Column{{Label: corner}, {Minor: len(f.facets) == 1, Kind: figure.KindNumber}}
	if f.Facet != "" {
		columns[1].Label, _, _ = strings.Cut(f.column(f.Facet).Label, " ")
	}
	for _, s := range strips {
		columns = append(columns, figure.Column{Label: s.heading, Kind: figure.KindNumber})
	}
	var rows [][]figure.Cell
	for facet, value := range f.facets {
		for _, standing := range f.rank(metric, facet) {
			row := []figure.Cell{figure.Text(f.entrants[standing.Series].name()), {}}
			if f.Facet != "" {
				row[1] = figure.Text(keyText(f.column(f.Facet), value))
			}
			for _, s := range strips {
				row = append(row, figure.Text(s.cell(facet, standing.Series)))
			}
			rows = append(rows, row)
		}
	}
	var text strings.Builder
	_ = figure.NewTable(columns, rows).Write(&text, figure.ForPeople) // a Builder takes everything
	return strings.Split(strings.TrimSuffix(text.String(), "\n"), "\n")
}

func fits(lines []string) bool {
	return !slices.ContainsFunc(lines, func(line string) bool { return runewidth.StringWidth(line) > terminalWidth })
}
