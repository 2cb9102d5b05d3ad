package tables

import (
	"fmt"
	"math"
	"time"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/figure"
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
func Plan(t *trace.Trace, links ...smoothing.Link) figure.Table {
	rows := make([][]figure.Cell, len(links))
	for i, l := range links {
		rows[i] = []figure.Cell{
			figure.Number(l.Rate), figure.Bytes(l.Buffer), figure.Number(safeDelay(t, l.Delay)), figure.Bytes(l.Cache),
		}
		for j, r := range smoothing.Resources() {
			rows[i][j] = rows[i][j].Shown(Amount(t, l, r))
		}
	}
	table := figure.NewTable([]figure.Column{
		{Name: "rate_bps", Label: "rate", Kind: figure.KindRate},
		{Name: "buffer_bytes", Label: "buffer", Kind: figure.KindBytes},
		{Name: "delay_s", Label: "delay", Kind: figure.KindDuration},
		{Name: "cache_bytes", Label: "cache", Kind: figure.KindBytes},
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
func Late(t *trace.Trace, late []smoothing.Late) figure.Table {
	return figure.Table{
		Columns: []figure.Column{
			{Name: "frame", Label: "late frame", Kind: figure.KindIndex},
			{Name: "time_s", Label: "time", Kind: figure.KindClock},
			{Name: "short_bytes", Label: "short by", Kind: figure.KindBytes},
		},
		Len: len(late),
		Row: func(i int) []figure.Cell {
			l := late[i]
			return []figure.Cell{figure.Number(t.Number(l.Frame)), figure.Number(t.Time(l.Frame)), figure.Bytes(l.Short)}
		},
	}
}

// Schedule returns a row for each run of the optimal schedule of t.
func Schedule(t *trace.Trace, s smoothing.Schedule) figure.Table {
	summary := func(name, peak string, s smoothing.Schedule) string {
		return fmt.Sprintf("%-11s peak %s, deviation %s, %s",
			name, peak, notation.Rate(s.StdDev()), notation.Plural(s.Changes(), "rate change"))
	}
	// The one peak is a need, and the other a measure, which analyze shows too.
	plain := smoothing.Unsmoothed(t)
	return figure.Table{
		Remarks: []string{summary("Smoothed:", notation.RateUp(s.Peak()), s), summary("Unsmoothed:", notation.Rate(plain.Peak()), plain)},
		Columns: []figure.Column{
			{Name: "start_s", Label: "start", Kind: figure.KindClock},
			{Name: "end_s", Label: "end", Kind: figure.KindClock},
			{Name: "bps", Label: "rate", Kind: figure.KindRate},
		},
		Len: len(s),
		Row: func(i int) []figure.Cell {
			return []figure.Cell{figure.Number(s[i].Start), figure.Number(s[i].End), neededRate(s[i].Rate)}
		},
	}
}

// Manifest returns the one row of a playlist's figures.
func Manifest(m smoothing.Manifest) figure.Table {
	t := figure.NewTable([]figure.Column{
		{Name: "hls_peak_bps", Label: "HLS peak", Kind: figure.KindRate},
		{Name: "hls_average_bps", Label: "HLS average", Kind: figure.KindRate},
		{Name: "dash_bandwidth_bps", Label: "DASH bandwidth", Kind: figure.KindRate},
		{Name: "dash_min_buffer_s", Label: "DASH minimum buffer", Kind: figure.KindDuration},
		{Name: "hls_target_duration_s", Label: "HLS target duration", Kind: figure.KindDuration},
		{Name: "segments", Label: "segments", Kind: figure.KindCount},
	}, [][]figure.Cell{{
		neededRate(m.HLSPeak), figure.Number(m.HLSAverage), neededRate(m.DASHBandwidth), figure.Number(m.MinBuffer),
		figure.Number(m.TargetDuration), figure.Number(m.Segments),
	}})
	t.Record = true
	t.Remarks = []string{
		fmt.Sprintf("HLS:   BANDWIDTH=%.0f,AVERAGE-BANDWIDTH=%.0f", math.Ceil(float64(m.HLSPeak)), math.Ceil(float64(m.HLSAverage))),
		fmt.Sprintf(`DASH:  bandwidth="%.0f" minBufferTime="PT%gS"`, math.Ceil(float64(m.DASHBandwidth)), math.Ceil(float64(m.MinBuffer)*1000)/1000),
	}
	return t
}
