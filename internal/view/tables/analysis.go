package tables

import (
	"fmt"
	"slices"

	"github.com/vbrtui/vbrtui/internal/analysis/explore"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace"
)

// Analysis returns the table of rows made by [AnalysisCells].
func Analysis(rows [][]figure.Cell) figure.Table {
	t := figure.NewTable([]figure.Column{
		{Name: "file", Label: "file"},
		{Name: "frames", Label: "frames", Kind: figure.KindCount, Minor: true},
		{Name: "fps", Label: "frames a second", Kind: figure.KindNumber, Minor: true},
		{Name: "duration_s", Label: "duration", Kind: figure.KindClock},
		{Name: "total_bytes", Label: "total size", Kind: figure.KindBytes, Minor: true},
		{Name: "min_bytes", Label: "smallest frame", Kind: figure.KindBytes, Minor: true},
		{Name: "max_bytes", Label: "largest frame", Kind: figure.KindBytes, Minor: true},
		{Name: "mean_bytes", Label: "mean frame", Kind: figure.KindBytes, Minor: true},
		{Name: "stddev_bytes", Label: "deviation", Kind: figure.KindBytes, Minor: true},
		{Name: "mean_bps", Label: "mean rate", Kind: figure.KindRate},
		{Name: "peak_bps", Label: "largest frame x fps", Kind: figure.KindRate, Minor: true},
		{Name: "cbr_bps", Label: "CBR rate", Kind: figure.KindRate},
		{Name: "peak_frame", Label: "peak frame", Kind: figure.KindIndex, Minor: true},
		{Name: "t_peak_s", Label: "t_peak", Kind: figure.KindClock},
		{Name: "buffer_bytes", Label: "client buffer", Kind: figure.KindBytes},
		{Name: "buffer_frame", Label: "buffer frame", Kind: figure.KindIndex, Minor: true},
		{Name: "t_max_s", Label: "t_max", Kind: figure.KindClock, Minor: true},
		{Name: "paced_buffer_bytes", Label: "paced buffer", Kind: figure.KindBytes, Minor: true},
		{Name: "peak_second_bps", Label: "peak rate (1 s)", Kind: figure.KindRate},
		{Name: "passage_start_s", Label: "passage start", Kind: figure.KindClock, Minor: true},
		{Name: "passage_bps", Label: "passage rate", Kind: figure.KindRate, Minor: true},
	}, rows)
	t.Record = true
	return t
}

// AnalysisCells sums up one file. It keeps no reference to the trace.
func AnalysisCells(file string, t *trace.Trace, a *smoothing.Analysis) []figure.Cell {
	return analysisCells(file, t, a, explore.Blame(t, a))
}

func analysisCells(file string, t *trace.Trace, a *smoothing.Analysis, passage trace.Bin) []figure.Cell {
	var passageRate figure.Cell
	if passage.Duration > 0 {
		passageRate = measuredRate(passage.Rate())
	}
	s := t.Stats(0, t.Len())
	return []figure.Cell{
		figure.Text(file), figure.Number(s.Frames), figure.Number(t.FrameRate.PerSecond()), figure.Number(t.Duration()),
		figure.Bytes(s.Total), figure.Bytes(s.Min), figure.Bytes(s.Max), figure.Bytes(s.Mean), figure.Bytes(s.StdDev),
		measuredRate(s.MeanRate), measuredRate(s.PeakRate),
		neededRate(a.Rate), figure.Number(t.Number(a.PeakFrame)), figure.Number(t.Time(a.PeakFrame)),
		neededSize(a.Buffer), figure.Number(t.Number(a.BufferFrame)), figure.Number(t.Time(a.BufferFrame)),
		neededSize(a.PacedBuffer), measuredRate(explore.PeakSecond(t, 0, t.Len()).Rate()), figure.Number(passage.Start), passageRate,
	}
}

// InReadingOrder returns an [Analysis] for people, with related figures together.
// Scripts get the columns in the order in which they were introduced.
func InReadingOrder(t figure.Table) figure.Table {
	order := make([]int, len(t.Columns))
	for j := range order {
		order[j] = j
	}
	for _, move := range [][2]string{
		{"peak_second_bps", "mean_bps"}, {"passage_bps", "cbr_bps"}, {"passage_start_s", "cbr_bps"},
	} {
		column, after := t.Index(move[0]), t.Index(move[1])
		order = slices.DeleteFunc(order, func(j int) bool { return j == column })
		order = slices.Insert(order, slices.Index(order, after)+1, column)
	}
	row := t.Row
	t.Columns, t.Row = inOrder(t.Columns, order), func(i int) []figure.Cell { return inOrder(row(i), order) }
	return t
}

func inOrder[T any](items []T, order []int) []T {
	moved := make([]T, len(order))
	for to, from := range order {
		moved[to] = items[from]
	}
	return moved
}

// AnalysisRecord returns the analysis of one file, with its summary.
func AnalysisRecord(path string, t *trace.Trace, m smoothing.Model) (figure.Table, error) {
	a, err := smoothing.Analyze(t, m, nil)
	if err != nil {
		return figure.Table{}, err
	}
	passage := explore.Blame(t, a)
	table := Analysis([][]figure.Cell{analysisCells(path, t, a, passage)})
	table.Title, table.Remarks = Heading(t, m), summary(t, a, passage)
	if varying := VaryingRate(t); varying != "" {
		table.Remarks = append([]string{"The " + varying + "."}, table.Remarks...)
	}
	return table, nil
}

// VaryingRate says between what the frame rate varies, or is "" if it does not.
func VaryingRate(t *trace.Trace) string {
	slowest, fastest := t.FrameRates()
	if slowest == fastest {
		return ""
	}
	return fmt.Sprintf("frame rate varies between %s and %s fps", notation.Number(slowest), notation.Number(fastest))
}

// Summary says in plain words what a trace needs, and why, a sentence a line.
func Summary(t *trace.Trace, a *smoothing.Analysis) []string {
	return summary(t, a, explore.Blame(t, a))
}

func summary(t *trace.Trace, a *smoothing.Analysis, passage trace.Bin) []string {
	if a.Rate == 0 {
		return []string{"The link has nothing to carry."}
	}
	blame := stretch(passage.Start, passage.Start+passage.Duration)
	if passage.Duration > 0 {
		blame += ", at " + notation.Rate(passage.Rate())
	}
	held, paced := notation.SizeUp(a.Buffer), "even"
	if less := notation.SizeUp(a.PacedBuffer); less != held {
		paced = "or " + less
	}
	return []string{
		fmt.Sprintf("Needs a constant %s for the passage %s.", notation.RateUp(a.Rate), blame),
		fmt.Sprintf("The client must hold %s (at %s), %s if the sender may pause.", held, notation.Clock(t.Time(a.BufferFrame), 0), paced),
	}
}
