package screen

import (
	"fmt"
	"math"
	"slices"
	"strings"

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

func (s *compareScreen) Keys(c Context) []keymap.Binding {
	view, total := "relative", c.Trace.Whole.Total
	if s.relative {
		view = "absolute"
	}
	cache := keymap.LeftRight("less or more cache; so do - and +", setting.Cache(c.State).Step).
		Also("- _", func() { c.StepBudget(total, -1) }).Also("+ =", func() { c.StepBudget(total, +1) }).Hinted("cache")
	cache.Value = c.Budget.String()
	budgets, switches := c.Budgets(total), c.Algorithms.Switches()
	keys := []keymap.Binding{
		cache, c.hint(setting.Delay), switches[0], switches[1],
		keymap.Press("v", "v", "view the curves as they are, or relative to the bound", func() { s.relative = !s.relative }).Hinted(view),
		keymap.UpDown("choose an algorithm, of all seven", setting.Algorithm(c.State).Step).Hinted("choose"), switches[2],
		keymap.Ends("the least or the most cache on the chart", func(by int) { c.ChooseBudget(budgets[widget.Clamp(by*len(budgets), len(budgets))]) }),
	}
	if c.IsOn(caching.SCB) || c.Algorithm() == caching.SCB {
		keys = append(keys, c.hint(setting.Rate), c.hint(setting.Buffer))
	}
	return keys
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
		area.Bottom(1).Text(2, 0, fmt.Sprintf("margin: playing time left if a link of %s into %s died", notation.RateUp(rate), notation.SizeUp(buffer)), canvas.Faint)
	}
	shown := c.Algorithms.Shown()
	c.Algorithms.Table(s.table(c, swept.Value, budget), shown, c.ChooseAlgorithm).Draw(c, area.Bottom(len(shown)+1))
	if area.H >= widget.RoomyHeight {
		area.Bottom(1)
	}

	total, budgets := t.Whole.Total, c.Budgets(t.Whole.Total)
	places := make([]float64, len(budgets))
	for i, b := range budgets {
		places[i] = charts.Share(b.Of(total), total)
	}
	rate, buffer := s.charts(c, swept.Value)
	rate.X.Label, buffer.X.Label = "", "cached"
	if s.relative {
		rate.Y.Label, buffer.Y.Label = "rate over bound", "buffer over bound"
	}
	plots := []plot.Plot{c.Algorithms.Plot(buffer), c.Algorithms.Plot(rate)}
	plots[0].LogY = !s.relative
	widget.SideBySide{
		Plots: plots, Lopsided: true,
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
		return fmt.Sprintf("%s needs %s and a buffer of %s.", opening, notation.RateUp(chosen.Rate), notation.SizeUp(chosen.Buffer))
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
	full := widget.Beside(tables.Compare(results, c.Trace.Whole.Total, margins), onSCQ(results, swept, budget), "")
	major := []string{"algorithm", "cbr_bps", "rate_on_scq", "buffer_bytes", "buffer_on_scq"}
	minor := []string{"buffer_gap", "rate_gap", "cached_frames", "paced_buffer_bytes", "cached_bytes"}
	if s.relative {
		major[2], major[4], minor[0], minor[1] = minor[1], minor[0], major[4], major[2]
	}
	if margins {
		major = append(major, "min_margin_s")
	}
	table := widget.Only(full, major, minor...)
	for name, label := range map[string]string{"rate_gap": "over bound", "buffer_gap": "over bound", "rate_on_scq": "on scq", "buffer_on_scq": "on scq"} {
		// Beside its own figure, a column need not say of what it is.
		if column := &table.Columns[table.Index(name)]; column.Minor {
			of, _, _ := strings.Cut(name, "_")
			column.Label = of + " " + label
		} else {
			column.Label = label
		}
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

// onSCQ has how much more or less each result needs than scq.
func onSCQ(results []caching.Result, swept state.Comparison, budget unit.Bits) figure.Table {
	change := func(saving float64) figure.Cell {
		text := notation.Percentage(math.Abs(saving), 1)
		switch {
		case text == "0.0%":
		case saving > 0:
			text = "-" + text
		default:
			text = "+" + text
		}
		if cell := figure.Number(-saving); cell.IsNumber {
			return cell.Shown(text)
		}
		return figure.Cell{}
	}
	scq, known := swept.At(caching.SCQ, budget)
	rows := make([][]figure.Cell, len(results))
	for i, r := range results {
		rate, buffer := r.Saving(scq)
		switch rows[i] = make([]figure.Cell, 2); {
		case r.Algorithm == caching.SCQ:
			rows[i] = []figure.Cell{figure.Text(" "), figure.Text(" ")}
		case known:
			rows[i] = []figure.Cell{change(rate), change(buffer)}
		}
	}
	return figure.NewTable([]figure.Column{{Name: "rate_on_scq", Kind: figure.KindFraction}, {Name: "buffer_on_scq", Kind: figure.KindFraction}}, rows)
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
