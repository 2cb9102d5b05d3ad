package tables

import (
	"fmt"
	"math"

	"github.com/vbrtui/vbrtui/caching"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// DefaultAlgorithms returns those that a comparison runs unless told otherwise.
func DefaultAlgorithms() []caching.Algorithm {
	return []caching.Algorithm{caching.Prefix, caching.SCQ, caching.Normalized, caching.Latest, caching.Bound}
}

// DefaultBudgets returns 0% to 10% in steps of 0.5%.
func DefaultBudgets() []notation.Budget {
	var budgets []notation.Budget
	for share := notation.Share(0); share <= 10*notation.Percent; share += notation.Percent / 2 {
		budgets = append(budgets, notation.Budget{Share: share})
	}
	return budgets
}

// Sizes returns each budget for something of the given size.
func Sizes(budgets []notation.Budget, total unit.Bits) []unit.Bits {
	sizes := make([]unit.Bits, len(budgets))
	for i, b := range budgets {
		sizes[i] = b.Of(total)
	}
	return sizes
}

// Compare returns a row for each result on a trace of the given size.
func Compare(results []caching.Result, total unit.Bits, margins bool) figure.Table {
	columns := []figure.Column{
		{Name: "algorithm", Label: "algorithm"},
		{Name: "budget_bytes", Label: "budget", Kind: figure.KindBytes},
		{Name: "cached_bytes", Label: "cached", Kind: figure.KindBytes, Minor: margins},
		{Name: "cached_frames", Label: "frames", Kind: figure.KindCount, Minor: true},
		{Name: "cbr_bps", Label: "CBR rate", Kind: figure.KindRate},
		{Name: "buffer_bytes", Label: "buffer", Kind: figure.KindBytes},
		{Name: "paced_buffer_bytes", Label: "paced buffer", Kind: figure.KindBytes, Minor: true},
		{Name: "rate_gap", Label: "rate gap", Kind: figure.KindFraction},
		{Name: "buffer_gap", Label: "buffer gap", Kind: figure.KindFraction},
	}
	if margins {
		columns = append(columns, figure.Column{Name: "min_margin_s", Label: "margin", Kind: figure.KindDuration})
	}
	rows := make([][]figure.Cell, len(results))
	for i, r := range results {
		share := notation.Percentage(float64(r.Budget)/float64(max(total, 1)), 2)
		rows[i] = []figure.Cell{
			figure.Text(string(r.Algorithm)), figure.Bytes(r.Budget).Shown(share), figure.Bytes(r.Cached), figure.Number(r.Frames),
			neededRate(r.Rate), neededSize(r.Buffer), neededSize(r.PacedBuffer),
			figure.Number(r.RateGap), figure.Number(r.BufferGap),
		}
		if margins {
			rows[i] = append(rows[i], marginCell(r.Margin))
		}
	}
	t := figure.NewTable(columns, rows)
	t.Remarks = []string{"A gap is how far above the bound, the lowest rate that any selection can reach."}
	return t
}

func marginCell(margin unit.Seconds) figure.Cell {
	if math.IsInf(float64(margin), 1) {
		return figure.Text("endless")
	}
	return figure.Number(margin)
}

// MarginRemarks says what the margins in a comparison mean.
func MarginRemarks(p *caching.Planner) []string {
	rate, buffer := p.PacedLink()
	return []string{
		"The margin is the least video that the client ever has in hand; it stalls at 0",
		fmt.Sprintf("or below. Its link is paced: %s into a buffer of %s.", notation.RateUp(rate), notation.SizeUp(buffer)),
	}
}

// Select returns a row for each step of a selection.
func Select(t *trace.Trace, steps []caching.Step) figure.Table {
	return figure.Table{
		Columns: []figure.Column{
			{Name: "step", Label: "step", Kind: figure.KindIndex},
			{Name: "frame", Label: "frame", Kind: figure.KindIndex},
			{Name: "type", Label: "type"},
			{Name: "size_bytes", Label: "size", Kind: figure.KindBytes},
			{Name: "held_bytes", Label: "held", Kind: figure.KindBytes},
			{Name: "cached_bytes", Label: "cached", Kind: figure.KindBytes},
			{Name: "cbr_bps", Label: "CBR rate", Kind: figure.KindRate},
			{Name: "buffer_bytes", Label: "buffer", Kind: figure.KindBytes},
		},
		Len: len(steps),
		Row: func(i int) []figure.Cell {
			s := steps[i]
			return []figure.Cell{
				figure.Number(i + 1), figure.Number(t.Number(s.Frame)), figure.Text(t.Types[s.Frame].String()), figure.Bytes(t.Sizes[s.Frame]),
				figure.Bytes(s.Held), figure.Bytes(s.Cached), neededRate(s.Rate), neededSize(s.Buffer),
			}
		},
	}
}

// Allocation returns a row for each video. Staging adds the cut-off rate.
func Allocation(files []string, videos []caching.Video, a caching.Allocation, by caching.Algorithm) figure.Table {
	columns := []figure.Column{
		{Name: "file", Label: "file"},
		{Name: "weight", Label: "weight", Kind: figure.KindNumber},
		{Name: "cache_bytes", Label: "cache", Kind: figure.KindBytes},
		{Name: "cbr_bps", Label: "CBR rate", Kind: figure.KindRate},
		{Name: "cutoff_bps", Label: "cut-off", Kind: figure.KindRate},
	}
	minimised := "cut-off rates"
	if by != caching.Staging {
		columns, minimised = columns[:len(columns)-1], "rates"
	}
	rows := make([][]figure.Cell, len(files))
	for i, s := range a.Shares {
		rows[i] = []figure.Cell{
			figure.Text(files[i]), figure.Number(videos[i].Weight), figure.Bytes(s.Cache), neededRate(s.Rate), neededRate(s.Reserved),
		}[:len(columns)]
	}
	t := figure.NewTable(columns, rows)
	t.Remarks = []string{
		fmt.Sprintf("The weighted sum of the %s is %s.", minimised, notation.RateUp(a.Total)),
		fmt.Sprintf("A split in proportion to size needs %s: this one saves %s.", notation.RateUp(a.Proportional), notation.Percentage(a.Saving(), 2)),
	}
	return t
}
