package screen

import (
	"context"
	"fmt"

	"github.com/vbrtui/vbrtui/internal/analysis/explore"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/internal/view/charts"
	"github.com/vbrtui/vbrtui/internal/view/plot"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/trace/unit"
	"github.com/vbrtui/vbrtui/tui/internal/export"
	"github.com/vbrtui/vbrtui/tui/internal/keymap"
	"github.com/vbrtui/vbrtui/tui/internal/state/setting"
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

func (*sizesScreen) Settings(Context) []setting.Setting { return nil }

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
		wholeTraceKey(view),
	}
}

func (s *sizesScreen) survey(c Context) task.Result[survey] {
	t := c.Trace
	const passages = 20
	key := surveyKey{c.inView(), passageLengths[s.length], c.width()/2 - plot.Gutter - 2}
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

	gops := area.Bottom(2 + widget.Clamp(len(found.gops), area.H/8+1))
	if len(found.gops) == 0 {
		gops.Row(1).Text(0, 0, "No frame is known to be an I frame, so there are no GOPs to count.", canvas.Faint)
	} else {
		widget.Rule(gops.Top(1), "GOPs: "+notation.Plural(len(found.gops), "length")+", the commonest first")
		widget.PlainTable(tables.GOPLengths(found.gops)).Draw(c, gops)
	}
	types := area.Bottom(2 + len(found.types))
	widget.Rule(types.Top(1), "frame types")
	widget.PlainTable(tables.ByType(found.types)).Draw(c, types)

	bars := plot.New(charts.Histogram(found.histogram), typePen)
	for i := range bars.Layers {
		bars.Layers[i].Name = explore.TypeName(found.histogram.Types[i])
	}
	first, _ := bars.Layers[0].At(0)
	last, _ := bars.Layers[0].At(bars.Layers[0].Len - 1)
	bars.FromZero, bars.X.Label, bars.Range = true, "size", plot.Range{From: first, To: last, Open: true}
	bars.Draw(area.Left(area.W / 2))
	area.Left(2)
	widget.Rule(area.Top(1), "busiest "+notation.Duration(passageLengths[s.length]))
	table := widget.Only(tables.Passages(found.passages), []string{"start_s", "bps", "over_mean"}, "first_frame", "frames", "bytes")
	widget.Table{Table: table, Selected: s.passage, Choose: func(row int) { s.passage = row }}.Draw(c, area)
}

func (s *sizesScreen) verdict(c Context, found survey) string {
	t := c.Trace
	opening := "The"
	if view := c.View; view.Zoomed() {
		opening = fmt.Sprintf("From %s to %s, the", clock(t, t.Time(view.From)), clock(t, t.Time(view.To)))
	}
	if len(found.passages) == 0 || found.passages[0].Size == 0 {
		return opening + " frames are all empty."
	}
	p := found.passages[0]
	return fmt.Sprintf("%s busiest %s starts at %s: %.1f times the mean rate.", opening, notation.Duration(p.Duration), clock(t, p.Start), p.OverMean)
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
