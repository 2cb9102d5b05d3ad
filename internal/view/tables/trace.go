// Package tables turns the library's results into tables. The command
// line, the TUI and reports all go through it, so their numbers and column names
// cannot drift apart.
package tables

import (
	"fmt"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace"
)

// Analysis returns the table of rows made by [AnalysisRow].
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
		{Name: "peak_bps", Label: "peak rate", Kind: figure.KindRate, Minor: true},
		{Name: "cbr_bps", Label: "CBR rate", Kind: figure.KindRate},
		{Name: "peak_frame", Label: "peak frame", Kind: figure.KindIndex, Minor: true},
		{Name: "t_peak_s", Label: "t_peak", Kind: figure.KindClock},
		{Name: "buffer_bytes", Label: "client buffer", Kind: figure.KindBytes},
		{Name: "buffer_frame", Label: "buffer frame", Kind: figure.KindIndex, Minor: true},
		{Name: "t_max_s", Label: "t_max", Kind: figure.KindClock, Minor: true},
		{Name: "paced_buffer_bytes", Label: "paced buffer", Kind: figure.KindBytes, Minor: true},
	}, rows)
	t.Record = true
	return t
}

// AnalysisRow sums up one file. It keeps no reference to the trace. What is
// needed is shown rounded up, so that the figure works as read.
func AnalysisRow(file string, t *trace.Trace, needs smoothing.Needs) []figure.Cell {
	s := t.Stats(0, t.Len())
	return []figure.Cell{
		figure.Text(file), figure.Number(s.Frames), figure.Number(t.FrameRate.PerSecond()), figure.Number(t.Duration()),
		figure.Bytes(s.Total), figure.Bytes(s.Min), figure.Bytes(s.Max), figure.Bytes(s.Mean), figure.Bytes(s.StdDev),
		figure.Number(s.MeanRate), figure.Number(s.PeakRate),
		figure.Number(needs.Rate).Shown(notation.RateUp(needs.Rate)),
		figure.Number(needs.PeakFrame), figure.Number(t.Time(needs.PeakFrame)),
		figure.Bytes(needs.Buffer).Shown(notation.SizeUp(needs.Buffer)),
		figure.Number(needs.BufferFrame), figure.Number(t.Time(needs.BufferFrame)),
		figure.Bytes(needs.PacedBuffer).Shown(notation.SizeUp(needs.PacedBuffer)),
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
func Frames(t *trace.Trace, a *smoothing.Analysis) figure.Table {
	return figure.Table{
		Columns: []figure.Column{
			{Name: "frame", Label: "frame", Kind: figure.KindIndex},
			{Name: "time_s", Label: "time", Kind: figure.KindClock},
			{Name: "type", Label: "type"},
			{Name: "size_bytes", Label: "size", Kind: figure.KindBytes},
			{Name: "cumulative_bytes", Label: "sent so far", Kind: figure.KindBytes},
			{Name: "slope_bps", Label: "slope", Kind: figure.KindRate},
			{Name: "buffer_bytes", Label: "buffer", Kind: figure.KindBytes},
		},
		Len: t.Len(),
		Row: func(k int) []figure.Cell {
			return []figure.Cell{
				figure.Number(k), figure.Number(t.Time(k)), figure.Text(t.Types[k].String()), figure.Bytes(t.Sizes[k]),
				figure.Bytes(a.Sent(k)), figure.Number(a.Slope(k)), figure.Bytes(a.Fill(k)),
			}
		},
	}
}

// Bitrate returns a row for each bin.
func Bitrate(bins []trace.Bin) figure.Table {
	return figure.Table{
		Columns: []figure.Column{
			{Name: "start_s", Label: "start", Kind: figure.KindClock},
			{Name: "duration_s", Label: "duration", Kind: figure.KindDuration},
			{Name: "frames", Label: "frames", Kind: figure.KindCount},
			{Name: "bytes", Label: "size", Kind: figure.KindBytes},
			{Name: "bps", Label: "bitrate", Kind: figure.KindRate},
		},
		Len: len(bins),
		Row: func(i int) []figure.Cell {
			b := bins[i]
			return []figure.Cell{
				figure.Number(b.Start), figure.Number(b.Duration), figure.Number(b.Frames), figure.Bytes(b.Size), figure.Number(b.Rate()),
			}
		},
	}
}
