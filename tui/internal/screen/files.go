package screen

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/vbrtui/vbrtui/internal/analysis/explore"
	"github.com/vbrtui/vbrtui/internal/notation"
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

// A filesView is what the Files screen charts.
type filesView string

const (
	declared filesView = "declared" // a package's segments against its manifest
	bitrates filesView = "bitrates"
	ratios   filesView = "ratios" // each file against the chosen one
)

// filesScreen shows the open files against one another, over a table of them.
type filesScreen struct {
	view       filesView // "" for the first of those that apply
	sortBy     int       // among sortedColumns; -1 for the order of opening
	descending bool
	packages   packageView
}

var sortedColumns = []string{"file", "duration_s", "mean_bps", "cbr_bps", "buffer_bytes"}

func (*filesScreen) lead(c Context) *plot.Curve { return c.Overview(c.File()).Value.Bitrate }

// views returns those that apply, from the one on show.
func (s *filesScreen) views(c Context) []filesView {
	views := []filesView{bitrates}
	switch n := len(c.Files); {
	case n == 2:
		views = []filesView{ratios, bitrates}
	case n > 2:
		views = append(views, ratios)
	}
	if c.File().Package() != nil {
		views = slices.Insert(views, 0, declared)
	}
	i := max(slices.Index(views, s.view), 0)
	return slices.Concat(views[i:], views[:i])
}

func (s *filesScreen) Keys(c Context) []keymap.Binding {
	views := s.views(c)
	move := func(by int) { c.ChooseFile(c.Legend.Neighbour(s.order(c, s.overviews(c)), by)) }
	if views[0] == declared {
		move = func(by int) { s.packages.move(c, by) }
	}
	view := keymap.Press("v", "v", "view the bitrates, each against the chosen file, or what a package declares", func() { s.view = views[1%len(views)] })
	if len(views) > 1 {
		view = view.Hinted(string(views[1]))
	}
	keys := []keymap.Binding{keymap.UpDown("choose a file", move).Hinted("choose"), view}
	if c.File().Package() != nil {
		keys = append(keys, keymap.Press("!", "!", "list all the package's findings", func() { c.await(listFindings) }).Hinted("findings"))
	}
	keys = append(keys,
		keymap.Ends("the first or the last file", func(by int) { move(by << 20) }),
		keymap.Press("enter", "Enter", "look at it on the Trace screen", c.ShowTrace))
	if views[0] == declared {
		keys[len(keys)-1].Hint = "its frames"
		return keys
	}
	return slices.Concat(keys, []keymap.Binding{
		c.hint(setting.Delay),
		keymap.Press("s", "s", "sort by the next column", func() { s.sortBy = widget.WrapAround(s.sortBy+2, len(sortedColumns)+1) - 1 }).Hinted("sort"),
		keymap.Press("S", "S", "reverse the order", func() { s.descending = !s.descending }),
	}, c.Legend.Switches(), []keymap.Binding{c.pictureHint()})
}

func (*filesScreen) overviews(c Context) []task.Result[state.Overview] {
	all := make([]task.Result[state.Overview], len(c.Files))
	for i, f := range c.Files {
		all[i] = c.Overview(f)
	}
	return all
}

// others returns the files that are shown beside the chosen one.
func others(c Context) []int {
	shown := c.Legend.ChosenLast()
	return shown[:len(shown)-1]
}

// order returns the files as the table lists them.
func (s *filesScreen) order(c Context, all []task.Result[state.Overview]) []int {
	order, keys := c.Legend.All(), make([]figure.Cell, len(all))
	column := tables.Analysis(nil).Index(sortedColumns[max(s.sortBy, 0)])
	for i, o := range all {
		switch {
		case s.sortBy == 0:
			keys[i] = figure.Text(c.Files[i].Base())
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
func (s *filesScreen) table(all []task.Result[state.Overview], names []string) figure.Table {
	table := tables.Analysis(nil)
	width := len(table.Columns)
	table.Len, table.Row = len(all), func(i int) []figure.Cell {
		row := make([]figure.Cell, width)
		copy(row, all[i].Value.Row)
		row[0] = figure.Text(names[i])
		return row
	}
	table = widget.Only(table, sortedColumns, "total_bytes", "peak_second_bps", "t_peak_s", "paced_buffer_bytes", "frames")
	table.Columns[len(sortedColumns)-1].Label = "buffer"
	if s.sortBy >= 0 && s.descending {
		table.Columns[s.sortBy].Label += "▼"
	} else if s.sortBy >= 0 {
		table.Columns[s.sortBy].Label += "▲"
	}
	return table
}

func (s *filesScreen) Draw(c Context, area canvas.Area) {
	for _, err := range c.Faults[:min(len(c.Faults), 2)] {
		area.Bottom(1).Text(0, 0, "not read: "+err.Error(), canvas.Red)
	}
	view := s.views(c)[0]
	if view == declared {
		s.packages.draw(c, area)
		return
	}
	all, names := s.overviews(c), c.ShortNames()
	if view == ratios {
		widget.Headline(&area, ratioVerdict(c, names))
	} else {
		widget.Headline(&area, linkVerdict(c, all, names))
	}
	order := s.order(c, all)
	c.Legend.Table(s.table(all, names), order, c.ChooseFile).Draw(c, area.Bottom(1+min(len(order), area.H/3)))
	c.drawReadout(area.Bottom(1), field("of", names[c.Legend.Chosen]))
	c.drawPicture(&area)

	overlay := bitratesPlot(c, all, names)
	if view == ratios {
		relative := ratiosPlot(c, names)
		if overlay.Range = relative.Range; area.H >= 22 {
			overlay.NoAxis = area.H < widget.RoomyHeight
			plot.Align(area, &overlay, &relative)
			c.drawInTime(s.lead(c), area.Top((area.H-2)/2), overlay)
		}
		overlay = relative
	}
	c.drawInTime(s.lead(c), area, overlay)
}

// bitratesPlot takes in the longest file, unless the view is zoomed.
func bitratesPlot(c Context, all []task.Result[state.Overview], names []string) plot.Plot {
	empty := charts.Bitrate("second")
	p := plot.Plot{X: empty.X, Y: empty.Y, Range: c.timeRange(), FromZero: true}
	p.Y.Label += " by second"
	for _, i := range c.Legend.ChosenLast() {
		if curve := all[i].Value.Bitrate; curve != nil {
			pen := c.Legend.Pens[i]
			pen.Stroke = plot.Highs
			p.Layers = append(p.Layers, plot.Layer{Curve: named(curve, names[i]), Pen: pen})
			if end, _ := curve.At(curve.Len - 1); !c.View.Zoomed() {
				p.Range.To = max(p.Range.To, end)
			}
		}
	}
	return p
}

func ratiosPlot(c Context, names []string) plot.Plot {
	empty := charts.Ratio(names[c.Legend.Chosen])
	p := plot.Plot{X: empty.X, Y: empty.Y, Marks: []plot.Mark{{Mark: empty.Marks[0], Colour: c.Legend.Pens[c.Legend.Chosen].Colour}}}
	shared := 0.0 // up to when
	for _, i := range others(c) {
		if r := c.Ratio(c.Files[i]); r.OK() && len(r.Value.Stretches) > 0 {
			shared = max(shared, float64(r.Value.Whole.Start+r.Value.Whole.Duration))
			p.Layers = append(p.Layers, plot.Layer{Curve: named(r.Value.Curve, names[i]), Pen: c.Legend.Pens[i]})
			p.Note = "by " + notation.Duration(r.Value.Stretches[0].Duration)
		}
	}
	if len(p.Layers) == 1 { // which its end does not name
		p.Y.Label = p.Layers[0].Name + " as a " + p.Y.Label
	}
	// A much shorter file would be a sliver of the chosen one's axis.
	if p.Range = c.timeRange(); !c.View.Zoomed() && shared > c.cursorTime() && 2*shared < p.Range.From+p.Range.To {
		p.Range.To = shared
	}
	if i, r := furthest(c); i >= 0 && r.Furthest.Size != r.Furthest.Base {
		far := r.Furthest
		place := figure.Mark{X: float64(far.Start + far.Duration/2), Y: far.Ratio()}
		p.Marks = append(p.Marks, plot.Mark{Mark: place, Colour: c.Legend.Pens[i].Colour})
	}
	return p
}

// furthest returns the file that differs most from the chosen one; -1 for none.
func furthest(c Context) (file int, ratio explore.Ratio) {
	file = -1
	for _, i := range others(c) {
		if r := c.Ratio(c.Files[i]); r.OK() && (file < 0 || r.Value.Furthest.Factor() > ratio.Furthest.Factor()) {
			file, ratio = i, r.Value.Ratio
		}
	}
	return file, ratio
}

func ratioVerdict(c Context, names []string) string {
	for _, i := range others(c) {
		if !c.Ratio(c.Files[i]).Done {
			return fmt.Sprintf("Reading %d files…", len(c.Files))
		}
	}
	i, ratio := furthest(c)
	if i < 0 {
		return "No other file shows here: Space switches one on."
	}
	return tables.RatioVerdict(names[i], names[c.Legend.Chosen], ratio)
}

func linkVerdict(c Context, all []task.Result[state.Overview], names []string) string {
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
	return fmt.Sprintf("Of %d files, %s needs the fastest link: %s.", len(all), names[most], notation.RateUp(all[most].Value.Rate))
}

func (s *filesScreen) Figures(c Context) (export.Figures, error) {
	view := s.views(c)[0]
	if view == declared {
		return s.packages.figures(c)
	}
	all, names := s.overviews(c), c.ShortNames()
	var rows [][]figure.Cell
	var streams []charts.Stream
	for _, i := range s.order(c, all) {
		if _, outside := errors.AsType[state.OutOfRangeError](all[i].Err); outside {
			continue
		}
		if err := export.Ready(all[i]); err != nil {
			return export.Figures{}, err
		}
		if rows = append(rows, all[i].Value.Row); slices.Contains(c.Legend.Shown(), i) {
			streams = append(streams, charts.Stream{Name: names[i], Bins: all[i].Value.Stream.Bins})
		}
	}
	files := export.New("files", tables.Analysis(rows)).Chart("files-bitrate", charts.Bitrate("second", streams...))
	if files.Stem = "vbrtui"; view != ratios {
		return files, nil
	}
	var relatives []charts.Relative
	var labels []string
	var shares []explore.Ratio
	for _, i := range others(c) {
		r := c.Ratio(c.Files[i])
		if !r.Done {
			return files, export.ErrPending
		}
		relatives = append(relatives, charts.Relative{Name: names[i], Ratio: r.Value.Ratio})
		labels, shares = append(labels, c.Files[i].Label()), append(shares, r.Value.Ratio)
	}
	return files.Table("files-ratio", tables.Ratios(c.File().Label(), labels, shares)).Chart("files-ratio", charts.Ratio(names[c.Legend.Chosen], relatives...)), nil
}
