package tables

import (
	"fmt"
	"math"
	"time"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/report"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// Amount writes how much of one resource a link has, never understating it.
func Amount(t *trace.Trace, l smoothing.Link, r smoothing.Resource) string {
	switch r {
	case smoothing.Rate:
		return notation.RateUp(l.Rate)
	case smoothing.Buffer:
		return notation.SizeUp(l.Buffer)
	case smoothing.Delay:
		return notation.DurationUp(l.Delay.Seconds(t.FrameRate))
	default:
		return notation.SizeUp(l.Cache)
	}
}

// Plan returns a row for each solved link.
func Plan(t *trace.Trace, links ...smoothing.Link) report.Table {
	rows := make([][]report.Cell, len(links))
	for i, l := range links {
		rows[i] = []report.Cell{
			report.Number(l.Rate), report.Bytes(l.Buffer), report.Number(safeDelay(t, l.Delay)), report.Bytes(l.Cache),
		}
		for j, r := range smoothing.Resources() {
			rows[i][j] = rows[i][j].Shown(Amount(t, l, r))
		}
	}
	table := report.NewTable([]report.Column{
		{Name: "rate_bps", Label: "rate", Kind: report.KindRate},
		{Name: "buffer_bytes", Label: "buffer", Kind: report.KindBytes},
		{Name: "delay_s", Label: "delay", Kind: report.KindDuration},
		{Name: "cache_bytes", Label: "cache", Kind: report.KindBytes},
	}, rows)
	table.Record = true
	return table
}

// safeDelay rounds a delay in frames up to a microsecond, since a decimal may not hold it.
func safeDelay(t *trace.Trace, delay unit.Span) float64 {
	if delay.Frames == 0 {
		return float64(delay.Time) / float64(time.Second)
	}
	const perSecond, noise = 1e6, 1e-6
	return math.Ceil(float64(delay.Seconds(t.FrameRate))*perSecond-noise) / perSecond
}

// Late returns a row for each late frame.
func Late(t *trace.Trace, late []smoothing.Late) report.Table {
	return report.Table{
		Columns: []report.Column{
			{Name: "frame", Label: "late frame", Kind: report.KindIndex},
			{Name: "time_s", Label: "time", Kind: report.KindClock},
			{Name: "short_bytes", Label: "short by", Kind: report.KindBytes},
		},
		Len: len(late),
		Row: func(i int) []report.Cell {
			l := late[i]
			return []report.Cell{report.Number(l.Frame), report.Number(t.Time(l.Frame)), report.Bytes(l.Short)}
		},
	}
}

// Schedule returns a row for each run of the optimal schedule of t.
func Schedule(t *trace.Trace, s smoothing.Schedule) report.Table {
	summary := func(name string, s smoothing.Schedule) string {
		return fmt.Sprintf("%-11s peak %s, deviation %s, %s",
			name, notation.Rate(s.Peak()), notation.Rate(s.StdDev()), notation.Plural(s.Changes(), "rate change"))
	}
	return report.Table{
		Remarks: []string{summary("Smoothed:", s), summary("Unsmoothed:", smoothing.Unsmoothed(t))},
		Columns: []report.Column{
			{Name: "start_s", Label: "start", Kind: report.KindClock},
			{Name: "end_s", Label: "end", Kind: report.KindClock},
			{Name: "bps", Label: "rate", Kind: report.KindRate},
		},
		Len: len(s),
		Row: func(i int) []report.Cell {
			return []report.Cell{report.Number(s[i].Start), report.Number(s[i].End), report.Number(s[i].Rate)}
		},
	}
}

// Manifest returns the one row of a playlist's figures.
func Manifest(m smoothing.Manifest) report.Table {
	t := report.NewTable([]report.Column{
		{Name: "hls_peak_bps", Label: "HLS peak", Kind: report.KindRate},
		{Name: "hls_average_bps", Label: "HLS average", Kind: report.KindRate},
		{Name: "dash_bandwidth_bps", Label: "DASH bandwidth", Kind: report.KindRate},
		{Name: "dash_min_buffer_s", Label: "DASH minimum buffer", Kind: report.KindDuration},
		{Name: "hls_target_duration_s", Label: "HLS target duration", Kind: report.KindDuration},
		{Name: "segments", Label: "segments", Kind: report.KindCount},
	}, [][]report.Cell{{
		report.Number(m.HLSPeak), report.Number(m.HLSAverage), report.Number(m.DASHBandwidth), report.Number(m.MinBuffer),
		report.Number(m.TargetDuration), report.Number(m.Segments),
	}})
	t.Record = true
	t.Remarks = []string{
		fmt.Sprintf("HLS:   BANDWIDTH=%.0f,AVERAGE-BANDWIDTH=%.0f", math.Ceil(float64(m.HLSPeak)), math.Ceil(float64(m.HLSAverage))),
		fmt.Sprintf(`DASH:  bandwidth="%.0f" minBufferTime="PT%gS"`, math.Ceil(float64(m.DASHBandwidth)), math.Ceil(float64(m.MinBuffer)*1000)/1000),
	}
	return t
}
