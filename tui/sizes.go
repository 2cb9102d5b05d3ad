package tui

import (
	"context"
	"fmt"

	"github.com/vbrtui/vbrtui/internal/analysis/explore"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/charts"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/trace/unit"
	"github.com/vbrtui/vbrtui/tui/internal/canvas"
	"github.com/vbrtui/vbrtui/tui/internal/plot"
	"github.com/vbrtui/vbrtui/tui/internal/task"
)

// sizesScreen describes the frames in view: their sizes and types, the lengths
// of their GOPs, and their busiest passages.
type sizesScreen struct {
	*viewer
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

func (*sizesScreen) name() string { return "Sizes" }

func (*sizesScreen) timeless() {}

func (*sizesScreen) dials() []dial { return nil }

func (s *sizesScreen) keys(f *film) []binding {
	passages, w := s.survey(f).Value.passages, s.window()
	return []binding{
		upDown("choose a busy passage", func(by int) { s.passage = clamp(s.passage+by, len(passages)) }).hinted("passage"),
		ends("the busiest, or the last", func(by int) { s.passage = clamp(by*len(passages), len(passages)) }),
		press("enter", "Enter", "look at it on the Trace screen", func() {
			if len(passages) > 0 {
				p := passages[clamp(s.passage, len(passages))]
				w.cursor, s.active = p.First, 0
				w.place(p.First-p.Frames, 3*p.Frames)
			}
		}).hinted("show it"),
		press("v", "v", "look for passages of 1, 10 or 60 seconds", func() { s.length = wrapAround(s.length+1, len(passageLengths)) }).hinted("1/10/60 s"),
		either("- _", "+ =", "+ -", "zoom in or out: the figures are of the frames in view", w.zoom),
		leftRight("pan by half the view", w.pan),
		wholeFilmKey(w),
	}
}

func (s *sizesScreen) survey(f *film) task.Result[survey] {
	const passages = 20
	key := surveyKey{s.inView(f), passageLengths[s.length], s.width/2 - plot.Gutter - 2}
	return s.surveys.Get(s.pool, "counting", key, func(context.Context, task.Report[survey]) (survey, error) {
		return survey{
			histogram: explore.Sizes(f.Trace, key.from, key.to, key.classes),
			types:     explore.ByType(f.Trace, key.from, key.to),
			gops:      explore.GOPLengths(f.Trace, key.from, key.to),
			passages:  explore.Busiest(f.Trace, key.from, key.to, key.length, passages),
		}, nil
	})
}

func (s *sizesScreen) draw(f *film, area canvas.Area) {
	r := s.survey(f)
	if !r.OK() {
		drawTrouble(area, r.Err)
		return
	}
	found := r.Value
	s.passage = clamp(s.passage, len(found.passages))
	headline(&area, s.verdict(f, found))

	gops := area.Bottom(2 + clamp(len(found.gops), area.H/8+1))
	if len(found.gops) == 0 {
		gops.Row(1).Text(0, 0, "No frame is known to be an I frame, so there are no GOPs to count.", canvas.Faint)
	} else {
		rule(gops.Top(1), "GOPs: "+notation.Plural(len(found.gops), "length")+", the commonest first")
		s.drawGrid(gops, plainGrid(tables.GOPLengths(found.gops)))
	}
	types := area.Bottom(2 + len(found.types))
	rule(types.Top(1), "frame types")
	s.drawGrid(types, plainGrid(tables.ByType(found.types)))

	bars := plot.New(charts.Histogram(found.histogram), typePen)
	for i := range bars.Layers {
		bars.Layers[i].Name = explore.TypeName(found.histogram.Types[i])
	}
	first, _ := bars.Layers[0].At(0)
	last, _ := bars.Layers[0].At(bars.Layers[0].Len - 1)
	bars.FromZero, bars.X.Label, bars.Range = true, "size", plot.Range{From: first, To: last, Open: true}
	bars.Draw(area.Left(area.W / 2))
	area.Left(2)
	rule(area.Top(1), "busiest "+notation.Duration(passageLengths[s.length]))
	table := only(tables.Passages(found.passages), []string{"start_s", "bps", "over_mean"}, "first_frame", "frames", "bytes")
	s.drawGrid(area, grid{Table: table, selected: s.passage, choose: func(row int) { s.passage = row }})
}

func (s *sizesScreen) verdict(f *film, found survey) string {
	opening := "The"
	if w := s.window(); w.zoomed() {
		opening = fmt.Sprintf("From %s to %s, the", clock(f, f.Time(w.from)), clock(f, f.Time(w.to)))
	}
	if len(found.passages) == 0 || found.passages[0].Size == 0 {
		return opening + " frames are all empty."
	}
	p := found.passages[0]
	return fmt.Sprintf("%s busiest %s starts at %s: %.1f times the mean rate.", opening, notation.Duration(p.Duration), clock(f, p.Start), p.OverMean)
}

func (s *sizesScreen) sheet(f *film) (sheet, error) {
	r := s.survey(f)
	if err := ready(r); err != nil {
		return sheet{}, err
	}
	return newSheet("types", tables.ByType(r.Value.types)).
		table("histogram", tables.Histogram(r.Value.histogram)).
		table("gop-lengths", tables.GOPLengths(r.Value.gops)).
		table("busiest", tables.Passages(r.Value.passages)).
		chart("histogram", charts.Histogram(r.Value.histogram)), nil
}
