package screen

import (
	"fmt"
	"math"
	"slices"

	"github.com/vbrtui/vbrtui/caching"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/internal/view/charts"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/plot"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/trace/unit"
	"github.com/vbrtui/vbrtui/tui/internal/export"
	"github.com/vbrtui/vbrtui/tui/internal/keymap"
	"github.com/vbrtui/vbrtui/tui/internal/state"
	"github.com/vbrtui/vbrtui/tui/internal/state/setting"
	"github.com/vbrtui/vbrtui/tui/internal/widget"
)

// compareScreen shows rate and buffer against cache, over a table at the chosen budget.
type compareScreen struct {
	relative bool // to the bound
}

func (*compareScreen) Settings(c Context) []setting.Setting {
	if c.IsOn(caching.SCB) || c.Algorithm() == caching.SCB {
		return []setting.Setting{setting.Delay(c.State), setting.Cache(c.State), setting.Rate(c.State), setting.Buffer(c.State), setting.Prefix(c.State)}
	}
	return []setting.Setting{setting.Delay(c.State), setting.Cache(c.State), setting.Algorithm(c.State), setting.Prefix(c.State)}
}

func (s *compareScreen) Keys(c Context) []keymap.Binding {
	view := "relative"
	if s.relative {
		view = "absolute"
	}
	budgets := c.Budgets(c.Trace.Whole.Total)
	return slices.Concat([]keymap.Binding{
		keymap.LeftRight("less or more cache; so do - and +", setting.Cache(c.State).Step).
			Also("- _", func() { c.StepBudget(c.Trace.Whole.Total, -1) }).Also("+ =", func() { c.StepBudget(c.Trace.Whole.Total, +1) }).Hinted("cache"),
		keymap.Ends("the least or the most cache on the chart", func(by int) { c.ChooseBudget(budgets[widget.Clamp(by*len(budgets), len(budgets))]) }),
		keymap.UpDown("choose an algorithm", setting.Algorithm(c.State).Step).Hinted("choose"),
	}, c.Algorithms.Switches(), []keymap.Binding{
		keymap.Press("v", "v", "view the curves as they are, or relative to the bound", func() { s.relative = !s.relative }).Hinted(view),
	})
}

func (s *compareScreen) charts(c Context, swept state.Comparison) (rate, buffer figure.Chart) {
	curves := charts.Comparison{Algorithms: c.ShownAlgorithms(), Results: swept.Results, Total: c.Trace.Whole.Total}
	if s.relative {
		return curves.RateGap(), curves.BufferGap()
	}
	return curves.Rate(), curves.Buffer()
}

func (s *compareScreen) Draw(c Context, area canvas.Area) {
	t := c.Trace
	swept := c.Comparison()
	if swept.Err != nil {
		DrawTrouble(area, swept.Err)
		return
	}
	budget := c.Budget.Of(t.Whole.Total)
	widget.Headline(&area, s.verdict(c, swept.Value, budget))
	if planner := c.Planner(); planner.OK() && c.CachingOptions().Margins {
		rate, buffer := planner.Value.PacedLink()
		area.Bottom(1).Text(2, 0, fmt.Sprintf("margin: playing time left if a link of %s into %s died", notation.Rate(rate), notation.Size(buffer)), canvas.Faint)
	}
	c.Algorithms.Table(s.table(c, swept.Value, budget), c.Algorithms.All(), c.ChooseAlgorithm).Draw(c, area.Bottom(len(c.Algorithms.Names)+1))
	if area.H >= widget.RoomyHeight {
		area.Bottom(1)
	}

	total, budgets := t.Whole.Total, c.Budgets(c.Trace.Whole.Total)
	places := make([]float64, len(budgets))
	for i, b := range budgets {
		places[i] = charts.Share(b.Of(total), total)
	}
	rate, buffer := s.charts(c, swept.Value)
	rate.X.Label, buffer.X.Label = "cache", "cache"
	if s.relative {
		rate.Y.Label, buffer.Y.Label = "rate over bound", "buffer over bound"
	}
	widget.SideBySide{
		Plots:  []plot.Plot{c.Algorithms.Plot(rate), c.Algorithms.Plot(buffer)},
		Places: places, Cursor: charts.Share(budget, total), Choose: func(i int) { c.ChooseBudget(budgets[i]) },
	}.Draw(c, area)
}

func (s *compareScreen) verdict(c Context, swept state.Comparison, budget unit.Bits) string {
	chosen, ok := swept.At(c.Algorithm(), budget)
	scq, scqOK := swept.At(caching.SCQ, budget)
	opening := fmt.Sprintf("At %s, %s", c.Budget, c.Algorithm())
	switch {
	case !ok || !scqOK:
		return "Choosing the frames to cache…"
	case chosen.Rate == 0:
		return opening + " leaves the link nothing to carry."
	case c.Algorithm() == caching.SCQ:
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
func (s *compareScreen) table(c Context, swept state.Comparison, budget unit.Bits) figure.Table {
	results := make([]caching.Result, len(c.Algorithms.Names))
	for _, i := range c.Algorithms.Shown() {
		results[i], _ = swept.At(c.AlgorithmAt(i), budget)
	}
	margins := c.CachingOptions().Margins
	full := widget.Beside(tables.Compare(results, c.Trace.Whole.Total, margins), savings(results, swept, budget), "")
	major, minor := []string{"algorithm", "cbr_bps", "buffer_bytes"}, []string{"cached_frames", "paced_buffer_bytes", "cached_bytes"}
	gaps, saved := []string{"rate_gap", "buffer_gap"}, []string{"rate_saving", "buffer_saving"}
	if s.relative {
		gaps, saved = saved, gaps
	}
	if margins {
		major = append(major, "min_margin_s")
	}
	table := widget.Only(full, append(major, saved...), append(minor, gaps...)...)
	if j := table.Index("rate_saving"); margins && c.width() < 100 || c.width() < 80 {
		table.Columns[j].Label = "saving: rate"
	}
	row := table.Row
	table.Row = func(i int) []figure.Cell {
		cells := row(i)
		if results[i].Algorithm == "" {
			clear(cells)
		}
		cells[0] = figure.Text(c.Algorithms.Names[i])
		return cells
	}
	return table
}

// savings has each result's saving against scq.
func savings(results []caching.Result, swept state.Comparison, budget unit.Bits) figure.Table {
	scq, known := swept.At(caching.SCQ, budget)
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

func (s *compareScreen) Figures(c Context) (export.Figures, error) {
	swept := c.Comparison()
	if err := export.Ready(swept); err != nil {
		return export.Figures{}, err
	}
	shown := c.ShownAlgorithms()
	results := slices.DeleteFunc(slices.Clone(swept.Value.Results), func(r caching.Result) bool { return !slices.Contains(shown, r.Algorithm) })
	rate, buffer := s.charts(c, swept.Value)
	suffix := ""
	if s.relative {
		suffix = "-gap"
	}
	return export.New("compare", tables.Compare(results, c.Trace.Whole.Total, c.CachingOptions().Margins)).
		Chart("compare-rate"+suffix, rate).Chart("compare-buffer"+suffix, buffer), nil
}
