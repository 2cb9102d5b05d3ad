package tui

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/vbrtui/vbrtui/internal/view/charts"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/tui/internal/canvas"
	"github.com/vbrtui/vbrtui/tui/internal/plot"
	"github.com/vbrtui/vbrtui/tui/internal/task"
)

// filesScreen shows the open files' bitrates over one another, and a table of them.
type filesScreen struct {
	*viewer
	sortBy     int // among sortedColumns; -1 for the order of opening
	descending bool
}

var sortedColumns = []string{"file", "duration_s", "mean_bps", "cbr_bps", "buffer_bytes"}

// An overview is what this screen needs of one file.
type overview struct {
	row     []figure.Cell // of tables.Analysis
	rate    float64
	stream  charts.Stream
	bitrate *plot.Curve
}

func (*filesScreen) name() string { return "Files" }

func (s *filesScreen) dials() []dial { return []dial{s.delayDial(), s.prefixDial()} }

func (s *filesScreen) lead(f *film) *plot.Curve { return f.sizes }

func (s *filesScreen) keys(*film) []binding {
	move := func(by int) { s.chooseFile(s.files.neighbour(s.order(s.overviews()), by)) }
	return slices.Concat([]binding{
		upDown("choose a file", move).hinted("file"),
		ends("the first or the last file", func(by int) { move(by * len(s.documents)) }),
		press("enter", "Enter", "look at it on the Trace screen", func() { s.active = 0 }),
		press("s", "s", "sort by the next column", func() { s.sortBy = wrapAround(s.sortBy+2, len(sortedColumns)+1) - 1 }).hinted("sort"),
		press("S", "S", "reverse the order", func() { s.descending = !s.descending }),
	}, s.files.switches())
}

func (s *filesScreen) overview(d *document) task.Result[overview] {
	amended := s.filmOf(d)
	if !amended.OK() {
		return lacking[overview](amended)
	}
	f, model, from := amended.Value, s.model, d.source
	return d.overview.Get(s.pool, "analysing", filmModel{f, model}, func(context.Context, task.Report[overview]) (overview, error) {
		a, err := smoothing.Analyze(f.Trace, model, nil)
		if err != nil {
			return overview{}, err
		}
		bins, err := secondBins(f.Trace)
		if err != nil {
			return overview{}, err
		}
		stream := charts.Stream{Name: from.name(), Bins: bins}
		return overview{
			row: tables.AnalysisRow(from.label(), f.Trace, a.Needs), rate: float64(a.Rate),
			stream: stream, bitrate: plot.NewCurve(charts.Bitrate("second", stream).Series[0]),
		}, nil
	})
}

func (s *filesScreen) overviews() []task.Result[overview] {
	all := make([]task.Result[overview], len(s.documents))
	for i, d := range s.documents {
		all[i] = s.overview(d)
	}
	return all
}

// shortName has the file's folders only if another file is called the same.
func (s *filesScreen) shortName(i int) string {
	name := s.files.names[i]
	if slices.Contains(s.files.names[slices.Index(s.files.names, name)+1:], name) {
		return s.documents[i].label()
	}
	return name
}

// order returns the documents as the table lists them.
func (s *filesScreen) order(all []task.Result[overview]) []int {
	order, keys := s.files.all(), make([]figure.Cell, len(all))
	column := tables.Analysis(nil).Index(sortedColumns[max(s.sortBy, 0)])
	for i, o := range all {
		switch {
		case s.sortBy == 0:
			keys[i] = figure.Text(s.files.names[i])
		case s.sortBy > 0 && o.OK():
			keys[i] = o.Value.row[column]
		}
	}
	slices.SortStableFunc(order, func(i, j int) int {
		return cmp.Or(cmp.Compare(keys[i].Value, keys[j].Value), cmp.Compare(keys[i].Text, keys[j].Text))
	})
	if s.descending {
		slices.Reverse(order)
	}
	return order
}

// table has only the name of a file that is yet to be analysed.
func (s *filesScreen) table(all []task.Result[overview]) figure.Table {
	t := tables.Analysis(nil)
	t.Len, t.Row = len(all), func(i int) []figure.Cell {
		row := make([]figure.Cell, len(t.Columns))
		copy(row, all[i].Value.row)
		row[0] = figure.Text(s.shortName(i))
		return row
	}
	return t
}

func (s *filesScreen) draw(f *film, area canvas.Area) {
	all := s.overviews()
	order := s.order(all)
	headline(&area, s.verdict(all))
	for _, err := range s.faults[:min(len(s.faults), 2)] {
		area.Bottom(1).Text(0, 0, "not read: "+err.Error(), canvas.Red)
	}
	table := only(s.table(all), sortedColumns, "t_peak_s", "peak_bps", "paced_buffer_bytes", "frames", "total_bytes")
	table.Columns[len(sortedColumns)-1].Label = "buffer"
	if s.sortBy >= 0 && s.descending {
		table.Columns[s.sortBy].Label += "▼"
	} else if s.sortBy >= 0 {
		table.Columns[s.sortBy].Label += "▲"
	}
	s.drawGrid(area.Bottom(1+min(len(order), area.H/3)), s.files.grid(table, order, s.chooseFile))
	s.drawReadout(f, area.Bottom(1))

	empty := charts.Bitrate("second")
	curves := plot.Plot{X: empty.X, Y: empty.Y, Range: s.timeRange(f), FromZero: true, NoLegend: true}
	curves.Y.Label += " by second"
	for _, i := range s.files.chosenLast() {
		if curve := all[i].Value.bitrate; curve != nil {
			curves.Layers = append(curves.Layers, plot.Layer{Curve: curve, Pen: s.files.pens[i]})
			if end, _ := curve.At(curve.Len - 1); !s.window().zoomed() {
				curves.Range.To = max(curves.Range.To, end)
			}
		}
	}
	drawn := curves.Draw(area)
	s.track(f, drawn, drawn.Field)
}

func (s *filesScreen) verdict(all []task.Result[overview]) string {
	if err := all[s.files.chosen].Err; err != nil {
		return explain(err)
	}
	if len(all) == 1 {
		return "One file is open: press o to open another beside it."
	}
	most := 0
	for i, o := range all {
		if !o.Done {
			return fmt.Sprintf("Reading %d files…", len(all))
		}
		if o.Value.rate > all[most].Value.rate {
			most = i
		}
	}
	return fmt.Sprintf("Of %d files, the fastest link (%s) is needed by %s.", len(all), figure.KindRate.Format(all[most].Value.rate), s.documents[most].name())
}

func (s *filesScreen) sheet(*film) (sheet, error) {
	all := s.overviews()
	var rows [][]figure.Cell
	var streams []charts.Stream
	for _, i := range s.order(all) {
		if err := ready(all[i]); err != nil {
			return sheet{}, err
		}
		if rows = append(rows, all[i].Value.row); slices.Contains(s.files.shown(), i) {
			streams = append(streams, all[i].Value.stream)
		}
	}
	files := newSheet("files", tables.Analysis(rows)).chart("files-bitrate", charts.Bitrate("second", streams...))
	files.stem = "vbrtui"
	return files, nil
}
