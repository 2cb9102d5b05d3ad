package state

import (
	"context"
	"errors"

	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/internal/view/charts"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/plot"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace/unit"
	"github.com/vbrtui/vbrtui/tui/internal/task"
)

type linkKey struct {
	trace *Trace
	link  smoothing.Link
}

func (c Current) unsolved() smoothing.Link {
	return smoothing.Link{Model: c.Model, Cache: c.PlannedBudget().Of(c.Trace.Whole.Total)}
}

// Link is the settings' own, with zero for what is left to be solved.
func (c Current) Link() smoothing.Link {
	link := c.unsolved()
	link.Rate, link.Buffer = c.Rate, c.Buffer
	return link
}

// TradeOff is the least rate for each of a range of buffers.
func (c Current) TradeOff() task.Result[[]smoothing.Link] {
	t := c.Trace
	const points = 25
	link := c.unsolved()
	return c.tradeOffs.Get(c.Pool, "planning", linkKey{t, link}, func(ctx context.Context, _ task.Report[[]smoothing.Link]) ([]smoothing.Link, error) {
		return link.TradeOff(ctx, t.Trace, points)
	})
}

// Played is the playback over the link, with what was left open solved.
func (c Current) Played() task.Result[Played] {
	t := c.Trace
	link := c.Link()
	return c.playbacks.Get(c.Pool, "planning", linkKey{t, link}, func(ctx context.Context, _ task.Report[Played]) (Played, error) {
		link, err := complete(ctx, t, link)
		if err != nil {
			return Played{}, err
		}
		return play(t, link)
	})
}

// Played is a trace's playback over a link.
type Played struct {
	Link     smoothing.Link
	Playback *smoothing.Playback
	Schedule smoothing.Schedule // none if some frame does not fit the buffer

	Sending, Fill         figure.Chart
	SendingPlot, FillPlot plot.Plot
}

// complete fills in whichever of a link's rate and buffer is not given with the
// least that works. Where none does it takes plenty, so that the stalls which
// remain can be seen.
func complete(ctx context.Context, t *Trace, link smoothing.Link) (smoothing.Link, error) {
	wanted, plenty := smoothing.Rate, link
	switch {
	case link.Rate > 0 && link.Buffer > 0:
		return link, nil
	case link.Rate > 0:
		wanted, plenty.Buffer = smoothing.Buffer, smoothing.Unlimited
	case link.Buffer > 0:
		plenty.Rate = t.Whole.PeakRate
	default:
		return usualLink(ctx, t, link)
	}
	solved, err := link.Solve(ctx, t.Trace, wanted)
	if IsHopeless(err) {
		return plenty, nil
	}
	return solved, err
}

// usualLink is the point of the trade-off with ten seconds of buffer at the
// mean rate, or with less if that is more than helps.
func usualLink(ctx context.Context, t *Trace, link smoothing.Link) (smoothing.Link, error) {
	const seconds = 10
	link.Buffer = max(unit.Bits(seconds*t.Whole.MeanRate)/unit.Byte*unit.Byte, t.Whole.Max)
	solved, err := link.Solve(ctx, t.Trace, smoothing.Rate)
	if IsHopeless(err) {
		link.Buffer = smoothing.Unlimited
		solved, err = link.Solve(ctx, t.Trace, smoothing.Rate)
	}
	if err != nil {
		return solved, err
	}
	return solved.Solve(ctx, t.Trace, smoothing.Buffer)
}

// IsHopeless reports whether err says that no link would do.
func IsHopeless(err error) bool {
	_, hopeless := errors.AsType[*smoothing.NoSolutionError](err)
	return hopeless
}

func play(t *Trace, link smoothing.Link) (p Played, err error) {
	p.Link = link
	if p.Playback, err = link.Play(t.Trace); err != nil {
		return p, err
	}
	bins, err := SecondBins(t.Trace)
	if err != nil {
		return p, err
	}
	stream := charts.Stream{Name: "stream", Bins: bins}
	p.Sending = charts.Bitrate("second", stream)
	// Without a schedule there are stalls, and they say all that its error would.
	if schedule, err := smoothing.Smooth(t.Trace, link.Model, p.Playback.Held, link.Buffer); err == nil {
		p.Schedule, p.Sending = schedule, charts.Schedule(stream, schedule)
	}
	p.Fill = charts.Fill(t.Trace, link, p.Playback)
	pens := func(pens ...plot.Pen) func(int, string) plot.Pen {
		return func(i int, _ string) plot.Pen { return pens[i] }
	}
	p.SendingPlot = plot.New(p.Sending, pens(plot.Pen{Colour: canvas.Cyan, Stroke: plot.LightBar}, plot.Pen{Colour: canvas.Magenta | canvas.Bold}))
	p.FillPlot = plot.New(p.Fill, pens(plot.Pen{Colour: canvas.Green, Stroke: plot.Lows}, plot.Pen{Colour: canvas.Red, Stroke: plot.Crosses}))
	p.SendingPlot.FromZero, p.SendingPlot.Marks, p.FillPlot.FromZero = true, nil, true
	return p, nil
}
