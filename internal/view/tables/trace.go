// Package tables turns the library's results into tables. The command
// line, the TUI and reports all go through it, so their numbers and column names
// cannot drift apart.
package tables

import (
	"math"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// Heading says what a trace is and which model is applied to it. The title in
// it is not yet safe to print.
func Heading(t *trace.Trace, m smoothing.Model) string {
	heading := "delay " + notation.SpellSpan(m.Delay)
	if m.Prefix > 0 {
		heading += ", first " + notation.Plural(m.Prefix, "frame") + " cached"
	}
	if t.IsPart() {
		heading = stretch(t.Time(0), t.Time(t.Len())) + "; " + heading
	}
	if t.Sound {
		heading = "with sound; " + heading
	}
	if t.Title != "" {
		return t.Title + "; " + heading
	}
	return t.Format + "; " + heading
}

// stretch writes two times, finely enough to tell them apart.
func stretch(from, to unit.Seconds) string {
	decimals := 0
	if to-from < 2 {
		decimals = 2
	}
	return notation.Clock(from, decimals) + " to " + notation.Clock(to, decimals)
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
			{Name: "key", Label: "key", Kind: figure.KindIndex, Minor: true},
			{Name: "duration_s", Label: "duration", Kind: figure.KindDuration, Minor: true},
		},
		Len: t.Len(),
		Row: func(k int) []figure.Cell {
			return []figure.Cell{
				figure.Number(t.Number(k)), figure.Number(t.Time(k)), figure.Text(t.Types[k].String()), figure.Bytes(t.Sizes[k]),
				figure.Bytes(a.Sent(k)), figure.Number(a.Slope(k)), figure.Bytes(a.Fill(k)), keyCell(t, k), figure.Number(lasts(t, k)),
			}
		},
	}
}

// keyCell is empty where the input does not say.
func keyCell(t *trace.Trace, k int) figure.Cell {
	switch {
	case t.IsKey(k):
		return figure.Number(1)
	case t.Types[k] == trace.TypeUnknown:
		return figure.Cell{}
	}
	return figure.Number(0)
}

// lasts works in ticks, since a difference of seconds has noise in its digits.
func lasts(t *trace.Trace, k int) float64 {
	const noise = 1e-6
	perSecond := float64(t.TicksPerSecond)
	if k+1 < t.Len() {
		return float64(t.Times[k+1]-t.Times[k]) / perSecond
	}
	ticks := float64(t.Duration())*perSecond - float64(t.Times[k])
	if whole := math.Round(ticks); math.Abs(ticks-whole) < noise {
		ticks = whole
	}
	return ticks / perSecond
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
