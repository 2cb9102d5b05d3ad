// Package tables turns the library's results into report tables. The command
// line, the TUI and reports all go through it, so their numbers and column names
// cannot drift apart.
package tables

import (
	"fmt"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/report"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace"
)

// Analysis returns the table of rows made by [AnalysisRow].
func Analysis(rows [][]report.Cell) report.Table {
	t := report.NewTable([]report.Column{
		{Name: "file", Label: "file"},
		{Name: "frames", Label: "frames", Kind: report.KindCount, Minor: true},
		{Name: "fps", Label: "frames a second", Kind: report.KindNumber, Minor: true},
		{Name: "duration_s", Label: "duration", Kind: report.KindClock},
		{Name: "total_bytes", Label: "total size", Kind: report.KindBytes, Minor: true},
		{Name: "min_bytes", Label: "smallest frame", Kind: report.KindBytes, Minor: true},
		{Name: "max_bytes", Label: "largest frame", Kind: report.KindBytes, Minor: true},
		{Name: "mean_bytes", Label: "mean frame", Kind: report.KindBytes, Minor: true},
		{Name: "stddev_bytes", Label: "deviation", Kind: report.KindBytes, Minor: true},
		{Name: "mean_bps", Label: "mean rate", Kind: report.KindRate},
		{Name: "peak_bps", Label: "peak rate", Kind: report.KindRate, Minor: true},
		{Name: "cbr_bps", Label: "CBR rate", Kind: report.KindRate},
		{Name: "peak_frame", Label: "peak frame", Kind: report.KindIndex, Minor: true},
		{Name: "t_peak_s", Label: "t_peak", Kind: report.KindClock},
		{Name: "buffer_bytes", Label: "client buffer", Kind: report.KindBytes},
		{Name: "buffer_frame", Label: "buffer frame", Kind: report.KindIndex, Minor: true},
		{Name: "t_max_s", Label: "t_max", Kind: report.KindClock, Minor: true},
		{Name: "paced_buffer_bytes", Label: "paced buffer", Kind: report.KindBytes, Minor: true},
	}, rows)
	t.Record = true
	return t
}

// AnalysisRow sums up one file. It keeps no reference to the trace. What is
// needed is shown rounded up, so that the figure works as read.
func AnalysisRow(file string, t *trace.Trace, needs smoothing.Needs) []report.Cell {
	s := t.Stats(0, t.Len())
	return []report.Cell{
		report.Text(file), report.Number(s.Frames), report.Number(t.FrameRate.PerSecond()), report.Number(t.Duration()),
		report.Bytes(s.Total), report.Bytes(s.Min), report.Bytes(s.Max), report.Bytes(s.Mean), report.Bytes(s.StdDev),
		report.Number(s.MeanRate), report.Number(s.PeakRate),
		report.Number(needs.Rate).Shown(notation.RateUp(needs.Rate)),
		report.Number(needs.PeakFrame), report.Number(t.Time(needs.PeakFrame)),
		report.Bytes(needs.Buffer).Shown(notation.SizeUp(needs.Buffer)),
		report.Number(needs.BufferFrame), report.Number(t.Time(needs.BufferFrame)),
		report.Bytes(needs.PacedBuffer).Shown(notation.SizeUp(needs.PacedBuffer)),
	}
}

// Heading says what a trace is and which model is applied to it. The title in
// it is not yet safe to print.
func Heading(t *trace.Trace, m smoothing.Model) string {
	heading := "delay " + notation.SpellSpan(m.Delay)
	if m.Prefix > 0 {
		heading += ", first " + notation.Plural(m.Prefix, "frame") + " cached"
	}
	if t.Title != "" {
		return t.Title + "; " + heading
	}
	return t.Format + "; " + heading
}

// Verdict says in plain words what a trace needs, a sentence a line.
func Verdict(t *trace.Trace, needs smoothing.Needs) []string {
	if needs.Rate == 0 {
		return []string{"The link has nothing to carry."}
	}
	return []string{
		fmt.Sprintf("Needs a constant %s because of the passage ending at %s.",
			notation.RateUp(needs.Rate), notation.Clock(t.Time(needs.PeakFrame), 0)),
		fmt.Sprintf("The client must hold %s (at %s), or %s if the sender may pause.",
			notation.SizeUp(needs.Buffer), notation.Clock(t.Time(needs.BufferFrame), 0), notation.SizeUp(needs.PacedBuffer)),
	}
}

// Frames returns a row for each frame.
func Frames(t *trace.Trace, a *smoothing.Analysis) report.Table {
	return report.Table{
		Columns: []report.Column{
			{Name: "frame", Label: "frame", Kind: report.KindIndex},
			{Name: "time_s", Label: "time", Kind: report.KindClock},
			{Name: "type", Label: "type"},
			{Name: "size_bytes", Label: "size", Kind: report.KindBytes},
			{Name: "cumulative_bytes", Label: "sent so far", Kind: report.KindBytes},
			{Name: "slope_bps", Label: "slope", Kind: report.KindRate},
			{Name: "buffer_bytes", Label: "buffer", Kind: report.KindBytes},
		},
		Len: t.Len(),
		Row: func(k int) []report.Cell {
			return []report.Cell{
				report.Number(k), report.Number(t.Time(k)), report.Text(t.Types[k].String()), report.Bytes(t.Sizes[k]),
				report.Bytes(a.Sent(k)), report.Number(a.Slope(k)), report.Bytes(a.Fill(k)),
			}
		},
	}
}

// Bitrate returns a row for each bin.
func Bitrate(bins []trace.Bin) report.Table {
	return report.Table{
		Columns: []report.Column{
			{Name: "start_s", Label: "start", Kind: report.KindClock},
			{Name: "duration_s", Label: "duration", Kind: report.KindDuration},
			{Name: "frames", Label: "frames", Kind: report.KindCount},
			{Name: "bytes", Label: "size", Kind: report.KindBytes},
			{Name: "bps", Label: "bitrate", Kind: report.KindRate},
		},
		Len: len(bins),
		Row: func(i int) []report.Cell {
			b := bins[i]
			return []report.Cell{
				report.Number(b.Start), report.Number(b.Duration), report.Number(b.Frames), report.Bytes(b.Size), report.Number(b.Rate()),
			}
		},
	}
}
