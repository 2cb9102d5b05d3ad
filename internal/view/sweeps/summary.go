package sweeps

import (
	"fmt"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"
	"github.com/mattn/go-runewidth"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/figure"
)

// What a summary should fit.
const (
	terminalWidth  = 80
	terminalHeight = 45
)

// Summary returns the lines that tell people what was simulated, who won and by
// how much, the ranking, and what the terms mean. It leaves out what it can to fit
// one screen, but never a series or a metric that was asked for.
func (o *Outcome) Summary() []string {
	f := o.field()
	var lines []string
	for _, c := range f.choices() {
		if lines = f.summary(c); len(lines) <= terminalHeight {
			break
		}
	}
	return lines
}

// contents is how much a summary has.
type contents struct {
	tabled      int  // metrics
	seriesTerms bool // a line for each series
	airy        bool // a line for each sentence
}

// mostTabled is how many metrics get a table of their own unasked.
const mostTabled = 3

// choices lists what a summary may have, the fullest first.
func (f field) choices() (all []contents) {
	for _, seriesTerms := range []bool{true, false} {
		if f.askedFor || len(f.places) == 1 {
			all = append(all, contents{len(f.judged), seriesTerms, true}, contents{len(f.judged), seriesTerms, false})
			continue
		}
		for n := min(len(f.judged), mostTabled); n > 0; n-- {
			all = append(all, contents{n, seriesTerms, true}, contents{n, seriesTerms, false})
		}
	}
	return all
}

func (f field) summary(c contents) []string {
	tables, tabled, remarks := f.tables(c.tabled)
	verdicts := []string{f.setting}
	for facet := range f.facets {
		verdicts = append(verdicts, f.verdict(f.judged[0], facet, true))
	}
	explained := tabled
	if len(f.facets) == 1 && len(f.entrants) > 1 {
		// The winner on one metric is often not the winner on the next.
		n := min(len(f.judged), mostTabled)
		for _, metric := range f.judged[1:n] {
			verdicts = append(verdicts, f.verdict(metric, 0, false))
		}
		explained = max(explained, n)
	}
	var terms []figure.Term
	for _, metric := range f.judged[:explained] {
		terms = append(terms, metricTerm(f.column(metric)))
		remarks = append(remarks, f.caveats[metric])
	}
	more := "For more: --metric, --plot, --wide, --tui."
	for _, t := range f.series {
		if c.seriesTerms || t.Name == f.oracle {
			terms = append(terms, t)
		} else {
			more = "For more: --list (the policies), --metric, --plot, --wide, --tui."
		}
	}
	lines := c.prose(verdicts)
	for _, table := range tables {
		lines = slices.Concat(lines, []string{""}, table)
	}
	lines = slices.Concat(lines, []string{""}, explain(append(terms, f.words...)))
	if c.airy {
		lines = append(lines, "")
	}
	return append(lines, c.prose(slices.Concat([]string{strings.Join(remarks, " ")}, f.cautions, []string{more}))...)
}

func (c contents) prose(sentences []string) (lines []string) {
	if !c.airy {
		return wrap(strings.Join(sentences, " "))
	}
	for _, sentence := range sentences {
		if strings.TrimSpace(sentence) != "" {
			lines = append(lines, wrap(sentence)...)
		}
	}
	return lines
}

// tables returns those of up to n metrics, how many they have, and how to read them.
func (f field) tables(n int) (tables [][]string, tabled int, remarks []string) {
	if len(f.places) == 1 {
		for rest := f.judged; len(rest) > 0 && (f.askedFor || tabled == 0); {
			take := len(rest)
			for take > 1 && !fits(f.sideBySide(rest[:take])) {
				take--
			}
			tables, tabled, rest = append(tables, f.sideBySide(rest[:take])), tabled+take, rest[take:]
		}
	} else {
		fewest := len(f.places)
		for _, metric := range f.judged[:n] {
			table, shown := f.across(metric)
			tables, tabled, fewest = append(tables, table), tabled+1, min(fewest, shown)
		}
		remark := fmt.Sprintf("Ranks are by the mean over the %d %s", len(f.places), f.swept)
		if fewest < len(f.places) {
			remark += ", not all shown"
		}
		remarks = append(remarks, remark+".")
	}
	if slices.ContainsFunc(slices.Concat(tables...), func(line string) bool { return strings.Contains(line, bestMark) }) {
		remarks = append(remarks, bestMark+" is the best.")
	}
	if f.runs > 1 {
		remarks = append(remarks, runsRemark(f.runs))
	}
	return tables, tabled, remarks
}

func explain(terms []figure.Term) (lines []string) {
	width := 0
	for _, t := range terms {
		width = max(width, runewidth.StringWidth(t.Name)+2)
	}
	for _, t := range terms {
		lines = append(lines, runewidth.FillRight(t.Name, width)+t.Meaning)
	}
	return lines
}

// wrap breaks at spaces alone, so that no name or flag is cut at a hyphen.
func wrap(text string) (lines []string) {
	line := ""
	for word := range strings.FieldsSeq(notation.Printable(text)) {
		if line != "" && runewidth.StringWidth(line+" "+word) > terminalWidth {
			lines, line = append(lines, line), ""
		}
		line = strings.TrimPrefix(line+" "+word, " ")
	}
	return strings.Split(ansi.Hardwrap(strings.Join(append(lines, line), "\n"), terminalWidth, true), "\n")
}
