package tables

import (
	"fmt"
	"math"

	"github.com/vbrtui/vbrtui/caching"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/report"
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
func Compare(results []caching.Result, total unit.Bits, margins bool) report.Table {
	columns := []report.Column{
		{Name: "algorithm", Label: "algorithm"},
		{Name: "budget_bytes", Label: "budget", Kind: report.KindBytes},
		{Name: "cached_bytes", Label: "cached", Kind: report.KindBytes, Minor: margins},
		{Name: "cached_frames", Label: "frames", Kind: report.KindCount, Minor: true},
		{Name: "cbr_bps", Label: "CBR rate", Kind: report.KindRate},
		{Name: "buffer_bytes", Label: "buffer", Kind: report.KindBytes},
		{Name: "paced_buffer_bytes", Label: "paced buffer", Kind: report.KindBytes, Minor: true},
		{Name: "rate_gap", Label: "rate gap", Kind: report.KindFraction},
		{Name: "buffer_gap", Label: "buffer gap", Kind: report.KindFraction},
	}
	if margins {
		columns = append(columns, report.Column{Name: "min_margin_s", Label: "margin", Kind: report.KindDuration})
	}
	rows := make([][]report.Cell, len(results))
	for i, r := range results {
		share := notation.Percentage(float64(r.Budget)/float64(max(total, 1)), 2)
		rows[i] = []report.Cell{
			report.Text(string(r.Algorithm)), report.Bytes(r.Budget).Shown(share), report.Bytes(r.Cached), report.Number(r.Frames),
			report.Number(r.Rate), report.Bytes(r.Buffer), report.Bytes(r.PacedBuffer),
			report.Number(r.RateGap), report.Number(r.BufferGap),
		}
		if margins {
			rows[i] = append(rows[i], marginCell(r.Margin))
		}
	}
	t := report.NewTable(columns, rows)
	t.Remarks = []string{"A gap is how far above the bound, the lowest rate that any selection can reach."}
	return t
}

func marginCell(margin unit.Seconds) report.Cell {
	if math.IsInf(float64(margin), 1) {
		return report.Text("endless")
	}
	return report.Number(margin)
}

// MarginRemarks says what the margins in a comparison mean.
func MarginRemarks(p *caching.Planner) []string {
	rate, buffer := p.PacedLink()
	return []string{
		"The margin is the least video that the client ever has in hand; it stalls at 0",
		fmt.Sprintf("or below. Its link is paced: %s into a buffer of %s.", notation.Rate(rate), notation.Size(buffer)),
	}
}

// Select returns a row for each step of a selection.
func Select(t *trace.Trace, steps []caching.Step) report.Table {
	return report.Table{
		Columns: []report.Column{
			{Name: "step", Label: "step", Kind: report.KindIndex},
			{Name: "frame", Label: "frame", Kind: report.KindIndex},
			{Name: "type", Label: "type"},
			{Name: "size_bytes", Label: "size", Kind: report.KindBytes},
			{Name: "held_bytes", Label: "held", Kind: report.KindBytes},
			{Name: "cached_bytes", Label: "cached", Kind: report.KindBytes},
			{Name: "cbr_bps", Label: "CBR rate", Kind: report.KindRate},
			{Name: "buffer_bytes", Label: "buffer", Kind: report.KindBytes},
		},
		Len: len(steps),
		Row: func(i int) []report.Cell {
			s := steps[i]
			return []report.Cell{
				report.Number(i + 1), report.Number(s.Frame), report.Text(t.Types[s.Frame].String()), report.Bytes(t.Sizes[s.Frame]),
				report.Bytes(s.Held), report.Bytes(s.Cached), report.Number(s.Rate), report.Bytes(s.Buffer),
			}
		},
	}
}

// Allocation returns a row for each video. Staging adds the cut-off rate.
func Allocation(files []string, videos []caching.Video, a caching.Allocation, by caching.Algorithm) report.Table {
	columns := []report.Column{
		{Name: "file", Label: "file"},
		{Name: "weight", Label: "weight", Kind: report.KindNumber},
		{Name: "cache_bytes", Label: "cache", Kind: report.KindBytes},
		{Name: "cbr_bps", Label: "CBR rate", Kind: report.KindRate},
		{Name: "cutoff_bps", Label: "cut-off", Kind: report.KindRate},
	}
	minimised := "cut-off rates"
	if by != caching.Staging {
		columns, minimised = columns[:len(columns)-1], "rates"
	}
	rows := make([][]report.Cell, len(files))
	for i, s := range a.Shares {
		rows[i] = []report.Cell{
			report.Text(files[i]), report.Number(videos[i].Weight), report.Bytes(s.Cache), report.Number(s.Rate), report.Number(s.Reserved),
		}[:len(columns)]
	}
	t := report.NewTable(columns, rows)
	t.Remarks = []string{
		fmt.Sprintf("The weighted sum of the %s is %s.", minimised, notation.Rate(a.Total)),
		fmt.Sprintf("A split in proportion to size needs %s: this one saves %s.", notation.Rate(a.Proportional), notation.Percentage(a.Saving(), 2)),
	}
	return t
}
