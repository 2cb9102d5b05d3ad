package tui

import (
	"fmt"
	"math"
	"slices"

	"github.com/vbrtui/vbrtui/caching"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/charts"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/trace/unit"
	"github.com/vbrtui/vbrtui/tui/internal/canvas"
	"github.com/vbrtui/vbrtui/tui/internal/plot"
)

// compareScreen shows rate and buffer against cache, over a table at the chosen budget.
type compareScreen struct {
	*viewer
	relative bool // to the bound
}

func (*compareScreen) name() string { return "Compare" }

func (*compareScreen) timeless() {}

func (s *compareScreen) dials() []dial {
	if s.isOn(caching.SCB) || s.algorithm() == caching.SCB {
		return []dial{s.delayDial(), s.cacheDial(), s.rateDial(), s.bufferDial(), s.prefixDial()}
	}
	return []dial{s.delayDial(), s.cacheDial(), s.algorithmDial(), s.prefixDial()}
}

func (s *compareScreen) keys(f *film) []binding {
	view := "relative"
	if s.relative {
		view = "absolute"
	}
	budgets := s.budgets(f.whole.Total)
	return slices.Concat([]binding{
		leftRight("less or more cache; so do - and +", s.cacheDial().step).
			also("- _", func() { s.stepBudget(f.whole.Total, -1) }).also("+ =", func() { s.stepBudget(f.whole.Total, +1) }).hinted("cache"),
		ends("the least or the most cache on the chart", func(by int) { s.chooseBudget(budgets[clamp(by*len(budgets), len(budgets))]) }),
		upDown("choose an algorithm", s.algorithmDial().step).hinted("choose"),
	}, s.algorithms.switches(), []binding{
		press("v", "v", "view the curves as they are, or relative to the bound", func() { s.relative = !s.relative }).hinted(view),
	})
}

func (s *compareScreen) charts(f *film, c comparison) (rate, buffer figure.Chart) {
	curves := charts.Comparison{Algorithms: s.shownAlgorithms(), Results: c.results, Total: f.whole.Total}
	if s.relative {
		return curves.RateGap(), curves.BufferGap()
	}
	return curves.Rate(), curves.Buffer()
}

func (s *compareScreen) draw(f *film, area canvas.Area) {
	c := s.comparison(f)
	if c.Err != nil {
		drawTrouble(area, c.Err)
		return
	}
	budget := s.budget.Of(f.whole.Total)
	headline(&area, s.verdict(c.Value, budget))
	if planner := s.planner(f); planner.OK() && s.cachingOptions().Margins {
		rate, buffer := planner.Value.PacedLink()
		area.Bottom(1).Text(2, 0, fmt.Sprintf("margin: playing time left if a link of %s into %s died", notation.Rate(rate), notation.Size(buffer)), canvas.Faint)
	}
	s.drawGrid(area.Bottom(len(s.algorithms.names)+1), s.algorithms.grid(s.table(f, c.Value, budget), s.algorithms.all(), s.chooseAlgorithm))
	if area.H >= roomyHeight {
		area.Bottom(1)
	}

	total, budgets := f.whole.Total, s.budgets(f.whole.Total)
	places := make([]float64, len(budgets))
	for i, b := range budgets {
		places[i] = charts.Share(b.Of(total), total)
	}
	rate, buffer := s.charts(f, c.Value)
	rate.X.Label, buffer.X.Label = "cache", "cache"
	if s.relative {
		rate.Y.Label, buffer.Y.Label = "rate over bound", "buffer over bound"
	}
	s.drawPair(area, pair{
		plots:  []plot.Plot{s.algorithms.plot(rate), s.algorithms.plot(buffer)},
		places: places, cursor: charts.Share(budget, total), choose: func(i int) { s.chooseBudget(budgets[i]) },
	})
}

func (s *compareScreen) verdict(c comparison, budget unit.Bits) string {
	chosen, ok := c.at(s.algorithm(), budget)
	scq, scqOK := c.at(caching.SCQ, budget)
	opening := fmt.Sprintf("At %s, %s", s.budget, s.algorithm())
	switch {
	case !ok || !scqOK:
		return "Choosing the frames to cache…"
	case chosen.Rate == 0:
		return opening + " leaves the link nothing to carry."
	case s.algorithm() == caching.SCQ:
		return fmt.Sprintf("%s needs %s and a buffer of %s.", opening, notation.Rate(chosen.Rate), notation.Size(chosen.Buffer))
	}
	rate, buffer := chosen.Saving(scq)
	return fmt.Sprintf("%s needs %s rate and %s buffer than scq.", opening, lessOrMore(rate), lessOrMore(buffer))
}

func lessOrMore(saving float64) string {
	switch percent := notation.Percentage(math.Abs(saving), 1); {
	case percent == "0.0%":
		return "no more"
	case saving < 0:
		return percent + " more"
	default:
		return percent + " less"
	}
}

// table has a row for every algorithm, empty where it is off or not yet done.
func (s *compareScreen) table(f *film, c comparison, budget unit.Bits) figure.Table {
	results := make([]caching.Result, len(s.algorithms.names))
	for _, i := range s.algorithms.shown() {
		results[i], _ = c.at(s.algorithmAt(i), budget)
	}
	margins := s.cachingOptions().Margins
	full := beside(tables.Compare(results, f.whole.Total, margins), savings(results, c, budget), "")
	major, minor := []string{"algorithm", "cbr_bps", "buffer_bytes"}, []string{"cached_frames", "paced_buffer_bytes", "cached_bytes"}
	gaps, saved := []string{"rate_gap", "buffer_gap"}, []string{"rate_saving", "buffer_saving"}
	if s.relative {
		gaps, saved = saved, gaps
	}
	if margins {
		major = append(major, "min_margin_s")
	}
	t := only(full, append(major, saved...), append(minor, gaps...)...)
	if j := t.Index("rate_saving"); margins && s.width < 100 || s.width < 80 {
		t.Columns[j].Label = "saving: rate"
	}
	row := t.Row
	t.Row = func(i int) []figure.Cell {
		cells := row(i)
		if results[i].Algorithm == "" {
			clear(cells)
		}
		cells[0] = figure.Text(s.algorithms.names[i])
		return cells
	}
	return t
}

// savings has each result's saving against scq.
func savings(results []caching.Result, c comparison, budget unit.Bits) figure.Table {
	scq, known := c.at(caching.SCQ, budget)
	rows := make([][]figure.Cell, len(results))
	for i, r := range results {
		if rows[i] = make([]figure.Cell, 2); known && r.Algorithm != "" {
			rate, buffer := r.Saving(scq)
			rows[i] = []figure.Cell{figure.Number(rate), figure.Number(buffer)}
		}
	}
	return figure.NewTable([]figure.Column{
		{Name: "rate_saving", Label: "saving on scq: rate", Kind: figure.KindFraction},
		{Name: "buffer_saving", Label: "buffer", Kind: figure.KindFraction},
	}, rows)
}

func (s *compareScreen) sheet(f *film) (sheet, error) {
	c := s.comparison(f)
	if err := ready(c); err != nil {
		return sheet{}, err
	}
	shown := s.shownAlgorithms()
	results := slices.DeleteFunc(slices.Clone(c.Value.results), func(r caching.Result) bool { return !slices.Contains(shown, r.Algorithm) })
	rate, buffer := s.charts(f, c.Value)
	suffix := ""
	if s.relative {
		suffix = "-gap"
	}
	return newSheet("compare", tables.Compare(results, f.whole.Total, s.cachingOptions().Margins)).
		chart("compare-rate"+suffix, rate).chart("compare-buffer"+suffix, buffer), nil
}
