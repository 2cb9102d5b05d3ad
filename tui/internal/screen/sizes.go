package screen

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/vbrtui/vbrtui/internal/analysis/explore"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/internal/view/charts"
	"github.com/vbrtui/vbrtui/internal/view/plot"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/trace/unit"
	"github.com/vbrtui/vbrtui/tui/internal/export"
	"github.com/vbrtui/vbrtui/tui/internal/keymap"
	"github.com/vbrtui/vbrtui/tui/internal/task"
	"github.com/vbrtui/vbrtui/tui/internal/widget"
)

// sizesScreen describes the frames in view: their sizes and types, the lengths
// of their GOPs, and their busiest passages.
type sizesScreen struct {
	passage int // the one selected
	length  int // of a passage, among passageLengths

	surveys task.Slot[surveyKey, survey]
}

var passageLengths = []unit.Seconds{1, 10, 60}

type surveyKey struct {
	stretch
	length  unit.Seconds
	classes int
}

type survey struct {
	histogram explore.Histogram
	types     []explore.TypeStats
	gops      []explore.GOPLength
	passages  []explore.Passage
}

func (s *sizesScreen) Keys(c Context) []keymap.Binding {
	passages, view := s.survey(c).Value.passages, c.View
	return []keymap.Binding{
		keymap.UpDown("choose a busy passage", func(by int) { s.passage = widget.Clamp(s.passage+by, len(passages)) }).Hinted("passage"),
		keymap.Ends("the busiest, or the last", func(by int) { s.passage = widget.Clamp(by*len(passages), len(passages)) }),
		keymap.Press("enter", "Enter", "look at it on the Trace screen", func() {
			if len(passages) > 0 {
				p := passages[widget.Clamp(s.passage, len(passages))]
				c.ShowTrace()
				view.Cursor = p.First
				view.Place(p.First-p.Frames, 3*p.Frames)
			}
		}).Hinted("show it"),
		keymap.Press("v", "v", "look for passages of 1, 10 or 60 seconds", func() { s.length = widget.WrapAround(s.length+1, len(passageLengths)) }).Hinted("1/10/60 s"),
		keymap.Either("- _", "+ =", "+ -", "zoom in or out: the figures are of the frames in view", view.Zoom),
		keymap.LeftRight("pan by half the view", view.Pan),
		unzoomKey(view),
	}
}

func (s *sizesScreen) survey(c Context) task.Result[survey] {
	t := c.Trace
	const passages = 20
	width, _ := c.Size()
	// Few frames in many classes would chart as noise.
	classes := min(max(int(math.Sqrt(float64(c.View.Span()))/2), 12), width/2-plot.Gutter)
	key := surveyKey{c.inView(), passageLengths[s.length], classes}
	return s.surveys.Get(c.Pool, "counting", key, func(context.Context, task.Report[survey]) (survey, error) {
		return survey{
			histogram: explore.Sizes(t.Trace, key.from, key.to, key.classes),
			types:     explore.ByType(t.Trace, key.from, key.to),
			gops:      explore.GOPLengths(t.Trace, key.from, key.to),
			passages:  explore.Busiest(t.Trace, key.from, key.to, key.length, passages),
		}, nil
	})
}

func (s *sizesScreen) Draw(c Context, area canvas.Area) {
	r := s.survey(c)
	if !r.OK() {
		DrawTrouble(area, r.Err)
		return
	}
	found := r.Value
	s.passage = widget.Clamp(s.passage, len(found.passages))
	widget.Headline(&area, s.verdict(c, found))

	s.drawGOPs(c, &area, found.gops)
	widget.PlainTable(tables.ByType(found.types)).Draw(c, area.Bottom(1+len(found.types)))
	if area.H >= widget.RoomyHeight/2 {
		area.Bottom(1)
	}
	drawHistogram(area.Left(area.W-min(max(area.W*2/5, 28), 60)), found.histogram)
	area.Left(2)
	widget.Rule(area.Top(1), "busiest "+notation.Duration(passageLengths[s.length]))
	table := widget.Only(tables.Passages(found.passages), []string{"start_s", "bps", "over_mean"}, "first_frame", "frames", "bytes")
	widget.Table{Table: table, Selected: s.passage, Choose: func(row int) { s.passage = row }}.Draw(c, area)
}

// drawHistogram has a chart for each type, each to its own height: I frames are
// few. Where lines are too few for that, all the types make one.
func drawHistogram(area canvas.Area, h explore.Histogram) {
	const axis, least = 2, 3 // lines, of the x axis and of a chart
	chart := charts.Histogram(h)
	if area.H < axis+least*len(chart.Series) {
		chart = charts.Histogram(h.Pooled())
		chart.Series[0].Name = "frames"
	}
	all := plot.New(chart, func(i int, name string) plot.Pen {
		return plot.Pen{Colour: typePen(i, name).Colour, Stroke: plot.FullBar}
	})
	all.X.Label = ""
	for _, counts := range h.Counts { // so that their x axes agree
		all.Gutter = max(all.Gutter, len(strconv.Itoa(slices.Max(counts)))+1)
	}
	for i, layer := range all.Layers {
		p, left := all, len(all.Layers)-i
		p.Layers, p.Y.Label, p.NoAxis = all.Layers[i:i+1], layer.Name+" by size", left > 1
		if p.NoAxis {
			p.Draw(area.Top((area.H - axis) / left))
		} else {
			p.Draw(area)
		}
	}
}

// drawGOPs takes a line from the bottom of area, or a table where there is room.
func (*sizesScreen) drawGOPs(c Context, area *canvas.Area, gops []explore.GOPLength) {
	table := tables.GOPLengths(gops)
	switch {
	case len(gops) == 0:
		area.Bottom(1).Text(0, 0, "No frame is known to be a key frame, so there are no GOPs to count.", canvas.Faint)
	case area.H >= widget.RoomyHeight:
		below := area.Bottom(2 + min(len(gops), area.H/8))
		widget.Rule(below.Top(1), "GOPs: "+notation.Plural(len(gops), "length")+", the commonest first")
		widget.PlainTable(table).Draw(c, below)
	default:
		fields := []widget.Entry{field("GOPs", "")}
		for _, g := range gops[:min(len(gops), 8)] {
			fields = append(fields, field("", fmt.Sprintf("%s of %s", notation.Count(g.Count), notation.Plural(g.Frames, "frame"))))
		}
		widget.DrawFields(area.Bottom(1), fields)
	}
}

func (s *sizesScreen) verdict(c Context, found survey) string {
	t := c.Trace
	opening := "The"
	if view := c.View; view.Zoomed() {
		opening = fmt.Sprintf("From %s to %s, the", Clock(t, t.Time(view.From)), Clock(t, t.Time(view.To)))
	}
	if len(found.passages) == 0 || found.passages[0].Size == 0 {
		return opening + " frames are all empty."
	}
	p := found.passages[0]
	return fmt.Sprintf("%s busiest %s starts at %s: %.1f times the mean rate.", opening, notation.Duration(p.Duration), Clock(t, p.Start), p.OverMean)
}

func (s *sizesScreen) Figures(c Context) (export.Figures, error) {
	r := s.survey(c)
	if err := export.Ready(r); err != nil {
		return export.Figures{}, err
	}
	return export.New("types", tables.ByType(r.Value.types)).
		Table("histogram", tables.Histogram(r.Value.histogram)).
		Table("gop-lengths", tables.GOPLengths(r.Value.gops)).
		Table("busiest", tables.Passages(r.Value.passages)).
		Chart("histogram", charts.Histogram(r.Value.histogram)), nil
}
