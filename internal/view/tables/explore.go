package tables

import (
	"strings"

	"github.com/vbrtui/vbrtui/caching"
	"github.com/vbrtui/vbrtui/internal/analysis/explore"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// rowsOf returns a table with a row for each item.
func rowsOf[T any](items []T, columns []figure.Column, row func(i int, item T) []figure.Cell) figure.Table {
	return figure.Table{Columns: columns, Len: len(items), Row: func(i int) []figure.Cell { return row(i, items[i]) }}
}

// ByType returns a row for each frame type.
func ByType(stats []explore.TypeStats) figure.Table {
	return rowsOf(stats, []figure.Column{
		{Name: "type", Label: "type"},
		{Name: "frames", Label: "frames", Kind: figure.KindCount},
		{Name: "frame_share", Label: "of frames", Kind: figure.KindFraction, Minor: true},
		{Name: "total_bytes", Label: "total", Kind: figure.KindBytes, Minor: true},
		{Name: "size_share", Label: "of data", Kind: figure.KindFraction},
		{Name: "min_bytes", Label: "smallest", Kind: figure.KindBytes},
		{Name: "mean_bytes", Label: "mean", Kind: figure.KindBytes},
		{Name: "max_bytes", Label: "largest", Kind: figure.KindBytes},
		{Name: "stddev_bytes", Label: "deviation", Kind: figure.KindBytes},
	}, func(_ int, s explore.TypeStats) []figure.Cell {
		return []figure.Cell{
			figure.Text(explore.TypeName(s.Type)), figure.Number(s.Frames), figure.Number(s.FrameShare),
			figure.Bytes(s.Total), figure.Number(s.SizeShare),
			figure.Bytes(s.Min), figure.Bytes(s.Mean), figure.Bytes(s.Max), figure.Bytes(s.StdDev),
		}
	})
}

// Histogram returns a row for each class of size, with a count for each type
// that occurs.
func Histogram(h explore.Histogram) figure.Table {
	columns := []figure.Column{
		{Name: "from_bytes", Label: "from", Kind: figure.KindBytes},
		{Name: "below_bytes", Label: "below", Kind: figure.KindBytes},
		{Name: "frames", Label: "frames", Kind: figure.KindCount},
	}
	for _, kind := range h.Types {
		name := explore.TypeName(kind)
		columns = append(columns, figure.Column{Name: strings.ToLower(name) + "_frames", Label: name, Kind: figure.KindCount})
	}
	return figure.Table{Columns: columns, Len: h.Classes, Row: func(i int) []figure.Cell {
		from := unit.Bits(i) * h.Width
		row := []figure.Cell{figure.Bytes(from), figure.Bytes(from + h.Width), figure.Number(h.Total(i))}
		for _, counts := range h.Counts {
			row = append(row, figure.Number(counts[i]))
		}
		return row
	}}
}

// GOPLengths returns a row for each length of GOP.
func GOPLengths(lengths []explore.GOPLength) figure.Table {
	return rowsOf(lengths, []figure.Column{
		{Name: "gop_frames", Label: "GOP length", Kind: figure.KindCount},
		{Name: "gops", Label: "GOPs", Kind: figure.KindCount},
		{Name: "gop_share", Label: "share", Kind: figure.KindFraction},
		{Name: "mean_duration_s", Label: "duration", Kind: figure.KindDuration},
		{Name: "mean_bytes", Label: "mean size", Kind: figure.KindBytes},
	}, func(_ int, l explore.GOPLength) []figure.Cell {
		return []figure.Cell{
			figure.Number(l.Frames), figure.Number(l.Count), figure.Number(l.Share), figure.Number(l.MeanDuration), figure.Bytes(l.MeanSize),
		}
	})
}

// Passages returns a row for each of the busiest passages.
func Passages(passages []explore.Passage) figure.Table {
	return rowsOf(passages, []figure.Column{
		{Name: "rank", Label: "rank", Kind: figure.KindIndex},
		{Name: "start_s", Label: "start", Kind: figure.KindClock},
		{Name: "end_s", Label: "end", Kind: figure.KindClock},
		{Name: "first_frame", Label: "first frame", Kind: figure.KindIndex},
		{Name: "frames", Label: "frames", Kind: figure.KindCount, Minor: true},
		{Name: "bytes", Label: "size", Kind: figure.KindBytes, Minor: true},
		{Name: "bps", Label: "bitrate", Kind: figure.KindRate},
		{Name: "over_mean", Label: "x mean", Kind: figure.KindNumber},
	}, func(i int, p explore.Passage) []figure.Cell {
		return []figure.Cell{
			figure.Number(i + 1), figure.Number(p.Start), figure.Number(p.Start + p.Duration), figure.Number(p.Number),
			figure.Number(p.Frames), figure.Bytes(p.Size), figure.Number(p.Rate()), figure.Number(p.OverMean),
		}
	})
}

// Coverage returns a row for each of n slices of the frames from from up to
// to, for each selection in turn.
func Coverage(t *trace.Trace, selections []*caching.Selection, from, to, n int) figure.Table {
	var all []explore.Slice
	for _, s := range selections {
		all = append(all, explore.Coverage(t, s.Picks, from, to, n)...)
	}
	return rowsOf(all, []figure.Column{
		{Name: "algorithm", Label: "algorithm"},
		{Name: "start_s", Label: "start", Kind: figure.KindClock},
		{Name: "end_s", Label: "end", Kind: figure.KindClock},
		{Name: "bytes", Label: "size", Kind: figure.KindBytes},
		{Name: "held_bytes", Label: "held", Kind: figure.KindBytes},
	}, func(i int, s explore.Slice) []figure.Cell {
		return []figure.Cell{
			figure.Text(string(selections[i/n].Algorithm)), figure.Number(s.Start), figure.Number(s.Start + s.Duration),
			figure.Bytes(s.Size), figure.Bytes(s.Held),
		}
	})
}
