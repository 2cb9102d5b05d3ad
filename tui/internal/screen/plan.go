package screen

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/internal/view/charts"
	"github.com/vbrtui/vbrtui/internal/view/plot"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/tui/internal/export"
	"github.com/vbrtui/vbrtui/tui/internal/keymap"
	"github.com/vbrtui/vbrtui/tui/internal/state"
	"github.com/vbrtui/vbrtui/tui/internal/state/setting"
	"github.com/vbrtui/vbrtui/tui/internal/task"
	"github.com/vbrtui/vbrtui/tui/internal/widget"
)

// planScreen shows the least rate against the buffer and, for one link, the
// optimal schedule and the buffer's fill.
type planScreen struct{}

func (*planScreen) Settings(c Context) []setting.Setting {
	return []setting.Setting{setting.Rate(c.State), setting.Buffer(c.State), setting.Delay(c.State), setting.Cache(c.State)}
}

func (s *planScreen) Keys(c Context) []keymap.Binding {
	keys := []keymap.Binding{keymap.UpDown("move along the trade-off: more rate, or more buffer", func(by int) { s.moveAlong(c, by) }).Hinted("rate/buffer")}
	if p := c.Played(); p.OK() && len(p.Value.Playback.Late) > 0 {
		keys = append(keys, keymap.Press("n", "n", "go to the next stall", func() { c.goToStall(+1) }).Hinted("next stall"))
	}
	return keys
}

// moveAlong goes to the next point of the trade-off with more (+1) or less buffer.
func (s *planScreen) moveAlong(c Context, by int) {
	c.Await(func() bool {
		curve := c.TradeOff()
		if !curve.OK() {
			return curve.Done
		}
		now := smoothing.Link{Buffer: c.Buffer}
		if c.Buffer == 0 {
			p := c.Played()
			if !p.OK() {
				return p.Done
			}
			now = p.Value.Link
		}
		now.Buffer = min(max(now.Buffer, curve.Value[0].Buffer), curve.Value[len(curve.Value)-1].Buffer)
		c.Rate, c.Buffer = 0, state.StepAlong(curve.Value, now, by, func(l smoothing.Link) float64 { return float64(l.Buffer) }).Buffer
		return true
	})
}

func (c Context) goToStall(by int) {
	c.Await(func() bool {
		p := c.Played()
		switch {
		case p.Err != nil:
			c.Say("%s", Explain(p.Err))
		case p.OK() && len(p.Value.Playback.Late) == 0:
			c.Say("Nothing stalls at %s. Try less with r or b.", describeLink(p.Value.Link))
		case p.OK():
			late := p.Value.Playback.Late
			i, found := findLate(late, c.View.Cursor)
			if found || by < 0 {
				i += by
			}
			i = widget.WrapAround(i, len(late))
			c.View.MoveTo(late[i].Frame)
			c.Say("Stall %s of %s: this frame is %s short.", notation.Count(i+1), notation.Count(len(late)), notation.Size(late[i].Short))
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

func (s *planScreen) verdict(c Context, p state.Played) string {
	if late := p.Playback.Late; len(late) > 0 {
		stalls := notation.Plural(len(late), "stall")
		if p.Link.Cache > 0 {
			stalls += " despite the cache"
		}
		return fmt.Sprintf("%s at %s, from %s.", stalls, describeLink(p.Link), when(c.Trace, late[0].Frame))
	}
	if p.Link.Rate == 0 {
		return "The link has nothing to carry."
	}
	if p.Link.Cache == 0 {
		return fmt.Sprintf("Plays at %s and no cache.", describeLink(p.Link))
	}
	return fmt.Sprintf("Plays at %s and %s of cache.", describeLink(p.Link), notation.SizeUp(p.Link.Cache))
}

func (s *planScreen) Draw(c Context, area canvas.Area) {
	r, curve := c.Played(), c.TradeOff()
	if r.Err != nil {
		DrawTrouble(area, r.Err)
		return
	}
	p, verdict := r.Value, ""
	if r.OK() {
		verdict = s.verdict(c, p)
	}
	widget.Headline(&area, verdict)
	readout := area.Bottom(1)
	if left := area.Left(max(area.W/3, 28)); curve.OK() {
		s.drawTradeOff(c, left, curve.Value, r)
	} else {
		DrawTrouble(left, curve.Err)
	}
	area.Left(2)
	if !r.OK() {
		DrawTrouble(area, r.Err)
		return
	}
	p.SendingPlot.NoAxis = area.H < widget.RoomyHeight
	p.SendingPlot.Y.Label, p.FillPlot.Y.Label = "rate", "buffer fill"
	c.drawInTime(nil, area.Top((area.H-1)/2), p.SendingPlot)
	c.drawInTime(nil, area, p.FillPlot)

	k := c.View.Cursor
	more := []widget.Entry{{Term: "fill", Text: notation.Size(p.Playback.Fill[k])}}
	if i, late := findLate(p.Playback.Late, k); late {
		more = append(more, widget.Entry{Term: "short by", Text: notation.Size(p.Playback.Late[i].Short)})
	}
	if i, _ := slices.BinarySearchFunc(p.Schedule, k, func(run smoothing.Run, k int) int { return cmp.Compare(run.End, c.Trace.Time(k)) }); i < len(p.Schedule) {
		more = append(more, widget.Entry{Term: "schedule", Text: notation.Rate(p.Schedule[i].Rate)})
	}
	c.drawReadout(readout, more...)
}

func (s *planScreen) drawTradeOff(c Context, area canvas.Area, curve []smoothing.Link, chosen task.Result[state.Played]) {
	tradeOff := plot.New(charts.TradeOff(curve), func(int, string) plot.Pen { return plot.Pen{Colour: canvas.Cyan} })
	tradeOff.X.Label, tradeOff.Y.Label, tradeOff.Range.Log, tradeOff.LogY = "buffer", "rate", true, true
	drawn := tradeOff.Draw(area)
	if link := chosen.Value.Link; chosen.OK() {
		drawn.Cursor(link.Buffer.Bytes())
		drawn.Point(link.Buffer.Bytes(), float64(link.Rate))
	}
	c.Listen(widget.Zone{Area: drawn.Field, Click: func(x, _ int) {
		places := make([]float64, len(curve))
		for i, l := range curve {
			places[i] = l.Buffer.Bytes()
		}
		c.Rate, c.Buffer = 0, curve[widget.Nearest(drawn.X, places, x)].Buffer
	}})
}

func (s *planScreen) Figures(c Context) (export.Figures, error) {
	t := c.Trace
	r := c.Played()
	if err := cmp.Or(export.Ready(r), export.Ready(c.TradeOff())); err != nil {
		return export.Figures{}, err
	}
	p, curve := r.Value, c.TradeOff().Value
	tradeOff := charts.TradeOff(curve)
	if p.Link.Buffer != smoothing.Unlimited {
		tradeOff = charts.TradeOff(curve, p.Link)
	}
	return export.New("trade-off", tables.Plan(t.Trace, curve...)).
		Table("smooth", tables.Schedule(t.Trace, p.Schedule)).Table("check", tables.Late(t.Trace, p.Playback.Late)).
		Chart("trade-off", tradeOff).Chart("smooth", p.Sending).Chart("fill", p.Fill), nil
}
