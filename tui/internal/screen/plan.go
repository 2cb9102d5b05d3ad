package screen

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/internal/analysis/check"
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

// planScreen plays the trace over one link. It shows the buffer's lowest fill
// and what is sent, beside the least rate for each buffer. As check plays it, the
// stalls take the trade-off's place.
type planScreen struct {
	least task.Slot[*check.Result, check.Least]
}

func (*planScreen) Keys(c Context) []keymap.Binding {
	// The headline has their values.
	rate, buffer := c.hint(setting.Rate), c.hint(setting.Buffer)
	rate.Value, buffer.Value = "", ""
	keys := []keymap.Binding{rate, buffer}
	if p := c.Played(); p.OK() && !p.Value.Passes() {
		keys = append(keys, keymap.Press("n", "n", "go to the next stall", func() { c.goToStall(+1) }).Hinted("next stall"))
	}
	way := keymap.Press("v", "v", "plan a link, or give check's verdict at the stream's own limits", func() { c.Check.On = !c.Check.On })
	if c.Check.On {
		keys = append(keys, c.hint(setting.Fill), way.Hinted("plan"), keymap.UpDown("more or less rate", func(by int) { setting.Rate(c.State).Step(-by) }))
	} else {
		along := keymap.UpDown("move along the trade-off: more rate, or more buffer", c.moveAlong)
		keys = append(keys, way.Hinted("check"), c.hint(setting.Delay), along.Hinted("trade-off"))
	}
	return append(keys, c.hint(setting.Cache), c.pictureHint())
}

// moveAlong goes to the next point of the trade-off with more (+1) or less buffer.
func (c Context) moveAlong(by int) {
	c.await(func(c Context) bool {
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
	c.await(func(c Context) bool {
		p := c.Played()
		switch {
		case p.Err != nil:
			c.Say("%s", Explain(p.Err))
		case p.OK() && p.Value.Passes():
			c.Say("Nothing stalls at %s. Try less with r or b.", describeLink(p.Value.Link))
		case p.OK():
			stalls := p.Value.Stalls
			i, found := slices.BinarySearchFunc(stalls, c.View.Cursor, func(s check.Stall, k int) int { return s.First - k })
			if found || by < 0 {
				i += by
			}
			i = widget.WrapAround(i, len(stalls))
			c.View.MoveTo(stalls[i].First)
			c.Say("Stall %s of %s: %s from %s.", notation.Count(i+1), notation.Count(len(stalls)),
				notation.Plural(stalls[i].Late, "late frame"), Between(c.Trace, stalls[i].First, stalls[i].Last+1))
		}
		return p.Done
	})
}

func describeLink(l smoothing.Link) string {
	if l.Buffer == smoothing.Unlimited {
		return notation.RateUp(l.Rate) + " with any buffer"
	}
	return notation.RateUp(l.Rate) + " with a buffer of " + notation.SizeUp(l.Buffer)
}

func (*planScreen) verdict(c Context, p state.Played) string {
	switch {
	case c.Check.On:
		return tables.CheckHeadline(p.Result)
	case !p.Passes():
		stalls := notation.Plural(len(p.Late), "late frame") + " in " + notation.Plural(len(p.Stalls), "stall")
		if p.Link.Cache > 0 {
			stalls += " despite the cache"
		}
		return fmt.Sprintf("%s at %s.", stalls, describeLink(p.Link))
	case p.Link.Rate == 0:
		return "The link has nothing to carry."
	case p.Link.Cache == 0:
		return fmt.Sprintf("Plays at %s and no cache.", describeLink(p.Link))
	}
	return fmt.Sprintf("Plays at %s and %s of cache.", describeLink(p.Link), notation.SizeUp(p.Link.Cache))
}

func (s *planScreen) Draw(c Context, area canvas.Area) {
	r := c.Played()
	var curve task.Result[[]smoothing.Link]
	if !c.Check.On {
		curve = c.TradeOff()
	}
	if !r.OK() {
		DrawTrouble(area, r.Err)
		return
	}
	p, colour := r.Value, canvas.Red
	if p.Passes() {
		colour = canvas.Green
	}
	// A verdict too long for its line leaves the link to the next, unless it ends in a warning.
	verdict, link := s.verdict(c, p), ""
	rate := notation.RateUp(p.Link.Rate)
	if outcome, rest, found := strings.Cut(verdict, " at "+rate); found && c.Check.On && p.LateAsBits == 0 && area.Width(verdict) > area.W {
		verdict, link = outcome+".", "At "+rate+rest
	}
	widget.Sentence(&area, verdict, colour|canvas.Bold)
	s.drawBasis(c, &area, p, link)
	s.drawReadout(c, area.Bottom(1), p)
	if c.Check.On && !p.Passes() && area.H >= widget.RoomyHeight {
		s.drawStalls(c, area.Bottom(1+min(len(p.Stalls), area.H/6)), p)
	}
	if !c.drawPicture(&area) && !c.Check.On {
		s.drawTradeOff(c, area.Right(min(max(area.W*3/10, 28), area.W*2/5)), curve, p.Link)
		area.Right(2)
	}
	sending, lowest := sendingPlot(p, area.Look()), lowestPlot(p)
	sending.NoAxis = area.H < widget.RoomyHeight
	if area.H >= 16 {
		plot.Align(area, &sending, &lowest)
		c.drawInTime(nil, area.Top(area.H*4/9), sending)
	}
	c.drawInTime(nil, area, lowest)
}

// drawBasis says how playback starts and, of a verdict, what it rests on and what would pass.
func (s *planScreen) drawBasis(c Context, area *canvas.Area, p state.Played, opening string) {
	sentences := []string{opening, tables.CheckStart(p.Result)}
	if c.Check.On {
		sentences = append(sentences, tables.CheckBasis(p.Result)...)
	}
	lines := area.Wrap(strings.TrimSpace(strings.Join(sentences, " ")))
	basis := area.Top(len(lines))
	widget.DrawOver(basis, lines, canvas.Faint)
	basis.Text(0, 0, area.Wrap(opening)[0], canvas.Plain)
	if c.Check.On {
		least := s.least.Get(c.Pool, "planning", p.Result, func(ctx context.Context, _ task.Report[check.Least]) (check.Least, error) {
			return p.Least(ctx)
		})
		if line := area.Top(1); least.OK() {
			widget.DrawFields(line, leastFields(least.Value))
		}
	}
	if area.H >= widget.RoomyHeight {
		area.Top(1)
	}
}

func leastFields(least check.Least) []widget.Entry {
	rate, buffer := "none", "none"
	if least.HasRate {
		rate = notation.RateUp(least.Rate)
	}
	if least.HasBuffer {
		buffer = notation.SizeUp(least.Buffer)
	}
	return []widget.Entry{field("least rate for this buffer", rate), field("least buffer for this rate", buffer)}
}

// sendingPlot has the bitrate in grey, behind the schedule or, where none would play, the link's rate.
func sendingPlot(p state.Played, look canvas.Look) plot.Plot {
	// Without colour a line is lost in an area. With it, names need not take the margin.
	name, stroke := "video", plot.Highs
	if look.Colour && look.Braille() {
		name, stroke = "", plot.Filled
	}
	sending := p.SendingPlot
	sending.FromZero, sending.Marks, sending.Y.Label = true, nil, "highest bitrate"
	sending.Layers = []plot.Layer{{Curve: named(sending.Layers[0].Curve, name), Pen: plot.Pen{Colour: canvas.Faint, Stroke: stroke}}}
	if p.Schedule != nil && p.Passes() {
		schedule := named(p.SendingPlot.Layers[1].Curve, "schedule")
		sending.Layers = append(sending.Layers, plot.Layer{Curve: schedule, Pen: plot.Pen{Colour: canvas.Yellow, Stroke: plot.Highs}})
	} else {
		sending.Marks = []plot.Mark{level("link "+notation.RateUp(p.Link.Rate), float64(p.Link.Rate), canvas.Yellow)}
	}
	return sending
}

func lowestPlot(p state.Played) plot.Plot {
	lowest := p.LowestPlot
	lowest.FromZero, lowest.Layers, lowest.Marks = true, slices.Clone(lowest.Layers), nil
	lowest.Layers[0].Pen = plot.Pen{Colour: canvas.Green, Stroke: plot.Lows}
	if buffer := p.Link.Buffer; buffer != smoothing.Unlimited {
		lowest.Marks = []plot.Mark{level("full", buffer.Bytes(), canvas.Faint)}
	}
	if len(lowest.Layers) > 1 {
		lowest.Layers[0].Curve = named(lowest.Layers[0].Curve, "")
		lowest.Layers[1] = plot.Layer{Curve: named(lowest.Layers[1].Curve, "late frames"), Pen: plot.Pen{Colour: canvas.Red, Stroke: plot.Crosses}}
	}
	return lowest
}

func (*planScreen) drawReadout(c Context, line canvas.Area, p state.Played) {
	k := c.View.Cursor
	more := []widget.Entry{field("fill", notation.Size(p.Fill[k]))}
	if i, late := slices.BinarySearchFunc(p.Late, k, func(l smoothing.Late, k int) int { return l.Frame - k }); late {
		more = append(more, field("short by", notation.Size(p.Late[i].Short)))
	}
	if i, _ := slices.BinarySearchFunc(p.Schedule, k, func(run smoothing.Run, k int) int { return cmp.Compare(run.End, c.Trace.Time(k)) }); i < len(p.Schedule) && p.Passes() {
		more = append(more, field("schedule", notation.RateUp(p.Schedule[i].Rate)))
	}
	c.drawReadout(line, more...)
}

func (*planScreen) drawStalls(c Context, area canvas.Area, p state.Played) {
	selected := slices.IndexFunc(p.Stalls, func(s check.Stall) bool { return s.First <= c.View.Cursor && c.View.Cursor <= s.Last })
	widget.Table{Table: tables.Stalls(p.Result), Selected: selected, Choose: func(row int) { c.View.MoveTo(p.Stalls[row].First) }}.Draw(c, area)
}

func (*planScreen) drawTradeOff(c Context, area canvas.Area, r task.Result[[]smoothing.Link], chosen smoothing.Link) {
	if !r.OK() {
		DrawTrouble(area, r.Err)
		return
	}
	curve := r.Value
	tradeOff := plot.New(charts.TradeOff(curve), func(int, string) plot.Pen { return plot.Pen{Colour: canvas.Magenta} })
	tradeOff.X.Label, tradeOff.Y.Label, tradeOff.Range.Log, tradeOff.LogY = "buffer", "rate", true, area.W > 32 // where the heading can say so
	drawn := tradeOff.Draw(area)
	drawn.Cursor(chosen.Buffer.Bytes())
	drawn.Point(chosen.Buffer.Bytes(), float64(chosen.Rate))
	c.Listen(widget.Zone{Area: drawn.Field, Click: func(x, _ int) {
		places := make([]float64, len(curve))
		for i, l := range curve {
			places[i] = l.Buffer.Bytes()
		}
		c.Rate, c.Buffer = 0, curve[widget.Nearest(drawn.X, places, x)].Buffer
	}})
}

func (*planScreen) Figures(c Context) (export.Figures, error) {
	r := c.Played()
	if err := export.Ready(r); err != nil {
		return export.Figures{}, err
	}
	p := r.Value
	late, fill := tables.Late(p.Trace, p.Late), charts.Fill(p.Trace, p.Link, p.Playback)
	if c.Check.On {
		return export.New("check", late).Table("stalls", tables.Stalls(p.Result)).Chart("fill", fill), nil
	}
	curve := c.TradeOff()
	if err := export.Ready(curve); err != nil {
		return export.Figures{}, err
	}
	tradeOff := charts.TradeOff(curve.Value)
	if p.Link.Buffer != smoothing.Unlimited {
		tradeOff = charts.TradeOff(curve.Value, p.Link)
	}
	return export.New("trade-off", tables.Plan(p.Trace, curve.Value...)).Table("smooth", tables.Schedule(p.Trace, p.Schedule)).Table("check", late).
		Chart("trade-off", tradeOff).Chart("smooth", p.Sending).Chart("fill", fill), nil
}
