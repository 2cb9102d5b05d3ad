package tables

import (
	"strings"

	"github.com/vbrtui/vbrtui/caching"
	"github.com/vbrtui/vbrtui/internal/explore"
	"github.com/vbrtui/vbrtui/internal/report"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// rowsOf returns a table with a row for each item.
func rowsOf[T any](items []T, columns []report.Column, row func(i int, item T) []report.Cell) report.Table {
	return report.Table{Columns: columns, Len: len(items), Row: func(i int) []report.Cell { return row(i, items[i]) }}
}

// ByType returns a row for each frame type.
func ByType(stats []explore.TypeStats) report.Table {
	return rowsOf(stats, []report.Column{
		{Name: "type", Label: "type"},
		{Name: "frames", Label: "frames", Kind: report.KindCount},
		{Name: "frame_share", Label: "of frames", Kind: report.KindFraction, Minor: true},
		{Name: "total_bytes", Label: "total", Kind: report.KindBytes, Minor: true},
		{Name: "size_share", Label: "of data", Kind: report.KindFraction},
		{Name: "min_bytes", Label: "smallest", Kind: report.KindBytes},
		{Name: "mean_bytes", Label: "mean", Kind: report.KindBytes},
		{Name: "max_bytes", Label: "largest", Kind: report.KindBytes},
		{Name: "stddev_bytes", Label: "deviation", Kind: report.KindBytes},
	}, func(_ int, s explore.TypeStats) []report.Cell {
		return []report.Cell{
			report.Text(explore.TypeName(s.Type)), report.Number(s.Frames), report.Number(s.FrameShare),
			report.Bytes(s.Total), report.Number(s.SizeShare),
			report.Bytes(s.Min), report.Bytes(s.Mean), report.Bytes(s.Max), report.Bytes(s.StdDev),
		}
	})
}

// Histogram returns a row for each class of size, with a count for each type
// that occurs.
func Histogram(h explore.Histogram) report.Table {
	columns := []report.Column{
		{Name: "from_bytes", Label: "from", Kind: report.KindBytes},
		{Name: "below_bytes", Label: "below", Kind: report.KindBytes},
		{Name: "frames", Label: "frames", Kind: report.KindCount},
	}
	for _, kind := range h.Types {
		name := explore.TypeName(kind)
		columns = append(columns, report.Column{Name: strings.ToLower(name) + "_frames", Label: name, Kind: report.KindCount})
	}
	return report.Table{Columns: columns, Len: h.Classes, Row: func(i int) []report.Cell {
		from := unit.Bits(i) * h.Width
		row := []report.Cell{report.Bytes(from), report.Bytes(from + h.Width), report.Number(h.Total(i))}
		for _, counts := range h.Counts {
			row = append(row, report.Number(counts[i]))
		}
		return row
	}}
}

// GOPLengths returns a row for each length of GOP.
func GOPLengths(lengths []explore.GOPLength) report.Table {
	return rowsOf(lengths, []report.Column{
		{Name: "gop_frames", Label: "GOP length", Kind: report.KindCount},
		{Name: "gops", Label: "GOPs", Kind: report.KindCount},
		{Name: "gop_share", Label: "share", Kind: report.KindFraction},
		{Name: "mean_duration_s", Label: "duration", Kind: report.KindDuration},
		{Name: "mean_bytes", Label: "mean size", Kind: report.KindBytes},
	}, func(_ int, l explore.GOPLength) []report.Cell {
		return []report.Cell{
			report.Number(l.Frames), report.Number(l.Count), report.Number(l.Share), report.Number(l.MeanDuration), report.Bytes(l.MeanSize),
		}
	})
}

// Passages returns a row for each of the busiest passages.
func Passages(passages []explore.Passage) report.Table {
	return rowsOf(passages, []report.Column{
		{Name: "rank", Label: "rank", Kind: report.KindIndex},
		{Name: "start_s", Label: "start", Kind: report.KindClock},
		{Name: "end_s", Label: "end", Kind: report.KindClock},
		{Name: "first_frame", Label: "first frame", Kind: report.KindIndex},
		{Name: "frames", Label: "frames", Kind: report.KindCount, Minor: true},
		{Name: "bytes", Label: "size", Kind: report.KindBytes, Minor: true},
		{Name: "bps", Label: "bitrate", Kind: report.KindRate},
		{Name: "over_mean", Label: "x mean", Kind: report.KindNumber},
	}, func(i int, p explore.Passage) []report.Cell {
		return []report.Cell{
			report.Number(i + 1), report.Number(p.Start), report.Number(p.Start + p.Duration), report.Number(p.First),
			report.Number(p.Frames), report.Bytes(p.Size), report.Number(p.Rate()), report.Number(p.OverMean),
		}
	})
}

// Coverage returns a row for each of n slices of the frames from from up to
// to, for each selection in turn.
func Coverage(t *trace.Trace, selections []*caching.Selection, from, to, n int) report.Table {
	var all []explore.Slice
	for _, s := range selections {
		all = append(all, explore.Coverage(t, s.Picks, from, to, n)...)
	}
	return rowsOf(all, []report.Column{
		{Name: "algorithm", Label: "algorithm"},
		{Name: "start_s", Label: "start", Kind: report.KindClock},
		{Name: "end_s", Label: "end", Kind: report.KindClock},
		{Name: "bytes", Label: "size", Kind: report.KindBytes},
		{Name: "held_bytes", Label: "held", Kind: report.KindBytes},
	}, func(i int, s explore.Slice) []report.Cell {
		return []report.Cell{
			report.Text(string(selections[i/n].Algorithm)), report.Number(s.Start), report.Number(s.Start + s.Duration),
			report.Bytes(s.Size), report.Bytes(s.Held),
		}
	})
}
