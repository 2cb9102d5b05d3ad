package tui

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/charts"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/tui/internal/canvas"
	"github.com/vbrtui/vbrtui/tui/internal/plot"
	"github.com/vbrtui/vbrtui/tui/internal/task"
)

// planScreen shows the least rate against the buffer and, for one link, the
// optimal schedule and the buffer's fill.
type planScreen struct {
	*viewer
	curves task.Slot[linkKey, []smoothing.Link]
	plays  task.Slot[linkKey, played]
}

type linkKey struct {
	film *film
	link smoothing.Link
}

func (*planScreen) name() string { return "Plan" }

func (s *planScreen) dials() []dial {
	return []dial{s.rateDial(), s.bufferDial(), s.delayDial(), s.cacheDial()}
}

func (s *planScreen) keys(f *film) []binding {
	keys := []binding{upDown("move along the trade-off: more rate, or more buffer", func(by int) { s.moveAlong(f, by) }).hinted("rate/buffer")}
	if p := s.played(f); p.OK() && len(p.Value.playback.Late) > 0 {
		keys = append(keys, press("n", "n", "go to the next stall", func() { s.goToStall(f, +1) }).hinted("next stall"))
	}
	return keys
}

func (s *planScreen) unsolved(f *film) smoothing.Link {
	return smoothing.Link{Model: s.model, Cache: s.plannedBudget().Of(f.whole.Total)}
}

// link is the settings' own, with zero for what is left to be solved.
func (s *planScreen) link(f *film) smoothing.Link {
	link := s.unsolved(f)
	link.Rate, link.Buffer = s.rate, s.buffer
	return link
}

func (s *planScreen) tradeOff(f *film) task.Result[[]smoothing.Link] {
	const points = 25
	link := s.unsolved(f)
	return s.curves.Get(s.pool, "planning", linkKey{f, link}, func(ctx context.Context, _ task.Report[[]smoothing.Link]) ([]smoothing.Link, error) {
		return link.TradeOff(ctx, f.Trace, points)
	})
}

func (s *planScreen) played(f *film) task.Result[played] {
	link := s.link(f)
	return s.plays.Get(s.pool, "planning", linkKey{f, link}, func(ctx context.Context, _ task.Report[played]) (played, error) {
		link, err := complete(ctx, f, link)
		if err != nil {
			return played{}, err
		}
		return play(f, link)
	})
}

// moveAlong goes to the next point of the trade-off with more (+1) or less buffer.
func (s *planScreen) moveAlong(f *film, by int) {
	s.await(func() bool {
		curve := s.tradeOff(f)
		if !curve.OK() {
			return curve.Done
		}
		now := smoothing.Link{Buffer: s.buffer}
		if s.buffer == 0 {
			p := s.played(f)
			if !p.OK() {
				return p.Done
			}
			now = p.Value.link
		}
		now.Buffer = min(max(now.Buffer, curve.Value[0].Buffer), curve.Value[len(curve.Value)-1].Buffer)
		s.rate, s.buffer = 0, stepAlong(curve.Value, now, by, func(l smoothing.Link) float64 { return float64(l.Buffer) }).Buffer
		return true
	})
}

func (s *planScreen) goToStall(f *film, by int) {
	s.await(func() bool {
		p := s.played(f)
		switch {
		case p.Err != nil:
			s.say("%s", explain(p.Err))
		case p.OK() && len(p.Value.playback.Late) == 0:
			s.say("Nothing stalls at %s. Try less with r or b.", describeLink(p.Value.link))
		case p.OK():
			late := p.Value.playback.Late
			i, found := findLate(late, s.window().cursor)
			if found || by < 0 {
				i += by
			}
			i = wrapAround(i, len(late))
			s.window().moveTo(late[i].Frame)
			s.say("Stall %s of %s: this frame is %s short.", notation.Count(i+1), notation.Count(len(late)), notation.Size(late[i].Short))
		}
		return p.Done
	})
}

func findLate(late []smoothing.Late, frame int) (int, bool) {
	return slices.BinarySearchFunc(late, frame, func(l smoothing.Late, frame int) int { return cmp.Compare(l.Frame, frame) })
}

func describeLink(l smoothing.Link) string {
	if l.Buffer == smoothing.Unlimited {
		return notation.RateUp(l.Rate) + " with any buffer"
	}
	return notation.RateUp(l.Rate) + " with a buffer of " + notation.SizeUp(l.Buffer)
}

func (s *planScreen) verdict(f *film, p played) string {
	if late := p.playback.Late; len(late) > 0 {
		stalls := notation.Plural(len(late), "stall")
		if p.link.Cache > 0 {
			stalls += " despite the cache"
		}
		return fmt.Sprintf("%s at %s, from %s.", stalls, describeLink(p.link), when(f, late[0].Frame))
	}
	if p.link.Rate == 0 {
		return "The link has nothing to carry."
	}
	if p.link.Cache == 0 {
		return fmt.Sprintf("Plays at %s and no cache.", describeLink(p.link))
	}
	return fmt.Sprintf("Plays at %s and %s of cache.", describeLink(p.link), notation.SizeUp(p.link.Cache))
}

func (s *planScreen) draw(f *film, area canvas.Area) {
	r, curve := s.played(f), s.tradeOff(f)
	if r.Err != nil {
		drawTrouble(area, r.Err)
		return
	}
	p, verdict := r.Value, ""
	if r.OK() {
		verdict = s.verdict(f, p)
	}
	headline(&area, verdict)
	readout := area.Bottom(1)
	if left := area.Left(max(area.W/3, 28)); curve.OK() {
		s.drawTradeOff(left, curve.Value, r)
	} else {
		drawTrouble(left, curve.Err)
	}
	area.Left(2)
	if !r.OK() {
		drawTrouble(area, r.Err)
		return
	}
	p.sendingPlot.NoAxis = area.H < roomyHeight
	p.sendingPlot.Y.Label, p.fillPlot.Y.Label = "rate", "buffer fill"
	s.drawInTime(f, area.Top((area.H-1)/2), p.sendingPlot)
	s.drawInTime(f, area, p.fillPlot)

	k := s.window().cursor
	more := []entry{{"fill", notation.Size(p.playback.Fill[k])}}
	if i, late := findLate(p.playback.Late, k); late {
		more = append(more, entry{"short by", notation.Size(p.playback.Late[i].Short)})
	}
	if i, _ := slices.BinarySearchFunc(p.schedule, k, func(run smoothing.Run, k int) int { return cmp.Compare(run.End, f.Time(k)) }); i < len(p.schedule) {
		more = append(more, entry{"schedule", notation.Rate(p.schedule[i].Rate)})
	}
	s.drawReadout(f, readout, more...)
}

func (s *planScreen) drawTradeOff(area canvas.Area, curve []smoothing.Link, chosen task.Result[played]) {
	tradeOff := plot.New(charts.TradeOff(curve), func(int, string) plot.Pen { return plot.Pen{Colour: canvas.Cyan} })
	tradeOff.X.Label, tradeOff.Y.Label, tradeOff.Range.Log, tradeOff.LogY = "buffer", "rate", true, true
	drawn := tradeOff.Draw(area)
	if link := chosen.Value.link; chosen.OK() {
		drawn.Cursor(link.Buffer.Bytes())
		drawn.Point(link.Buffer.Bytes(), float64(link.Rate))
	}
	s.zones = append(s.zones, zone{area: drawn.Field, click: func(x, _ int) {
		places := make([]float64, len(curve))
		for i, l := range curve {
			places[i] = l.Buffer.Bytes()
		}
		s.rate, s.buffer = 0, curve[nearest(drawn.X, places, x)].Buffer
	}})
}

func (s *planScreen) sheet(f *film) (sheet, error) {
	r := s.played(f)
	if err := cmp.Or(ready(r), ready(s.tradeOff(f))); err != nil {
		return sheet{}, err
	}
	p, curve := r.Value, s.tradeOff(f).Value
	tradeOff := charts.TradeOff(curve)
	if p.link.Buffer != smoothing.Unlimited {
		tradeOff = charts.TradeOff(curve, p.link)
	}
	return newSheet("trade-off", tables.Plan(f.Trace, curve...)).
		table("smooth", tables.Schedule(f.Trace, p.schedule)).table("check", tables.Late(f.Trace, p.playback.Late)).
		chart("trade-off", tradeOff).chart("smooth", p.sending).chart("fill", p.fill), nil
}
