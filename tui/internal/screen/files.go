package screen

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/internal/view/charts"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/plot"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/tui/internal/export"
	"github.com/vbrtui/vbrtui/tui/internal/keymap"
	"github.com/vbrtui/vbrtui/tui/internal/state"
	"github.com/vbrtui/vbrtui/tui/internal/state/setting"
	"github.com/vbrtui/vbrtui/tui/internal/task"
	"github.com/vbrtui/vbrtui/tui/internal/widget"
)

// filesScreen shows the open files' bitrates over one another, and a table of them.
type filesScreen struct {
	sortBy     int // among sortedColumns; -1 for the order of opening
	descending bool
}

var sortedColumns = []string{"file", "duration_s", "mean_bps", "cbr_bps", "buffer_bytes"}

func (*filesScreen) Settings(c Context) []setting.Setting {
	return []setting.Setting{setting.Delay(c.State), setting.Prefix(c.State)}
}

func (s *filesScreen) lead(c Context) *plot.Curve { return c.Trace.Curve }

func (s *filesScreen) Keys(c Context) []keymap.Binding {
	move := func(by int) { c.ChooseFile(c.Legend.Neighbour(s.order(c, s.overviews(c)), by)) }
	return slices.Concat([]keymap.Binding{
		keymap.UpDown("choose a file", move).Hinted("file"),
		keymap.Ends("the first or the last file", func(by int) { move(by * len(c.Files)) }),
		keymap.Press("enter", "Enter", "look at it on the Trace screen", c.ShowTrace),
		keymap.Press("s", "s", "sort by the next column", func() { s.sortBy = widget.WrapAround(s.sortBy+2, len(sortedColumns)+1) - 1 }).Hinted("sort"),
		keymap.Press("S", "S", "reverse the order", func() { s.descending = !s.descending }),
	}, c.Legend.Switches())
}

func (s *filesScreen) overviews(c Context) []task.Result[state.Overview] {
	all := make([]task.Result[state.Overview], len(c.Files))
	for i, d := range c.Files {
		all[i] = c.Overview(d)
	}
	return all
}

// shortName has the file's folders only if another file is called the same.
func (s *filesScreen) shortName(c Context, i int) string {
	name := c.Legend.Names[i]
	if slices.Contains(c.Legend.Names[slices.Index(c.Legend.Names, name)+1:], name) {
		return c.Files[i].Label()
	}
	return name
}

// order returns the files as the table lists them.
func (s *filesScreen) order(c Context, all []task.Result[state.Overview]) []int {
	order, keys := c.Legend.All(), make([]figure.Cell, len(all))
	column := tables.Analysis(nil).Index(sortedColumns[max(s.sortBy, 0)])
	for i, o := range all {
		switch {
		case s.sortBy == 0:
			keys[i] = figure.Text(c.Legend.Names[i])
		case s.sortBy > 0 && o.OK():
			keys[i] = o.Value.Row[column]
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
func (s *filesScreen) table(c Context, all []task.Result[state.Overview]) figure.Table {
	table := tables.Analysis(nil)
	table.Len, table.Row = len(all), func(i int) []figure.Cell {
		row := make([]figure.Cell, len(table.Columns))
		copy(row, all[i].Value.Row)
		row[0] = figure.Text(s.shortName(c, i))
		return row
	}
	return table
}

func (s *filesScreen) Draw(c Context, area canvas.Area) {
	all := s.overviews(c)
	order := s.order(c, all)
	widget.Headline(&area, s.verdict(c, all))
	for _, err := range c.Faults[:min(len(c.Faults), 2)] {
		area.Bottom(1).Text(0, 0, "not read: "+err.Error(), canvas.Red)
	}
	table := widget.Only(s.table(c, all), sortedColumns, "t_peak_s", "peak_bps", "paced_buffer_bytes", "frames", "total_bytes")
	table.Columns[len(sortedColumns)-1].Label = "buffer"
	if s.sortBy >= 0 && s.descending {
		table.Columns[s.sortBy].Label += "▼"
	} else if s.sortBy >= 0 {
		table.Columns[s.sortBy].Label += "▲"
	}
	c.Legend.Table(table, order, c.ChooseFile).Draw(c, area.Bottom(1+min(len(order), area.H/3)))
	c.drawReadout(area.Bottom(1))

	empty := charts.Bitrate("second")
	curves := plot.Plot{X: empty.X, Y: empty.Y, Range: c.timeRange(), FromZero: true, NoLegend: true}
	curves.Y.Label += " by second"
	for _, i := range c.Legend.ChosenLast() {
		if curve := all[i].Value.Bitrate; curve != nil {
			curves.Layers = append(curves.Layers, plot.Layer{Curve: curve, Pen: c.Legend.Pens[i]})
			if end, _ := curve.At(curve.Len - 1); !c.View.Zoomed() {
				curves.Range.To = max(curves.Range.To, end)
			}
		}
	}
	drawn := curves.Draw(area)
	c.track(c.Trace.Curve, drawn, drawn.Field)
}

func (s *filesScreen) verdict(c Context, all []task.Result[state.Overview]) string {
	if err := all[c.Legend.Chosen].Err; err != nil {
		return Explain(err)
	}
	if len(all) == 1 {
		return "One file is open: press o to open another beside it."
	}
	most := 0
	for i, o := range all {
		if !o.Done {
			return fmt.Sprintf("Reading %d files…", len(all))
		}
		if o.Value.Rate > all[most].Value.Rate {
			most = i
		}
	}
	return fmt.Sprintf("Of %d files, the fastest link (%s) is needed by %s.", len(all), figure.KindRate.Format(all[most].Value.Rate), c.Files[most].Name())
}

func (s *filesScreen) Figures(c Context) (export.Figures, error) {
	all := s.overviews(c)
	var rows [][]figure.Cell
	var streams []charts.Stream
	for _, i := range s.order(c, all) {
		if err := export.Ready(all[i]); err != nil {
			return export.Figures{}, err
		}
		if rows = append(rows, all[i].Value.Row); slices.Contains(c.Legend.Shown(), i) {
			streams = append(streams, all[i].Value.Stream)
		}
	}
	files := export.New("files", tables.Analysis(rows)).Chart("files-bitrate", charts.Bitrate("second", streams...))
	files.Stem = "vbrtui"
	return files, nil
}
