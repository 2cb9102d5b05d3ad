package tui

import (
	"context"
	"errors"

	"github.com/vbrtui/vbrtui/internal/view/charts"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace/unit"
	"github.com/vbrtui/vbrtui/tui/internal/canvas"
	"github.com/vbrtui/vbrtui/tui/internal/plot"
)

// played is a film's playback over a link.
type played struct {
	link     smoothing.Link
	playback *smoothing.Playback
	schedule smoothing.Schedule // none if some frame does not fit the buffer

	sending, fill         figure.Chart
	sendingPlot, fillPlot plot.Plot
}

// complete fills in whichever of a link's rate and buffer is not given with the
// least that works. Where none does it takes plenty, so that the stalls which
// remain can be seen.
func complete(ctx context.Context, f *film, link smoothing.Link) (smoothing.Link, error) {
	wanted, plenty := smoothing.Rate, link
	switch {
	case link.Rate > 0 && link.Buffer > 0:
		return link, nil
	case link.Rate > 0:
		wanted, plenty.Buffer = smoothing.Buffer, smoothing.Unlimited
	case link.Buffer > 0:
		plenty.Rate = f.whole.PeakRate
	default:
		return usualLink(ctx, f, link)
	}
	solved, err := link.Solve(ctx, f.Trace, wanted)
	if isHopeless(err) {
		return plenty, nil
	}
	return solved, err
}

// usualLink is the point of the trade-off with ten seconds of buffer at the
// mean rate, or with less if that is more than helps.
func usualLink(ctx context.Context, f *film, link smoothing.Link) (smoothing.Link, error) {
	const seconds = 10
	link.Buffer = max(unit.Bits(seconds*f.whole.MeanRate)/unit.Byte*unit.Byte, f.whole.Max)
	solved, err := link.Solve(ctx, f.Trace, smoothing.Rate)
	if isHopeless(err) {
		link.Buffer = smoothing.Unlimited
		solved, err = link.Solve(ctx, f.Trace, smoothing.Rate)
	}
	if err != nil {
		return solved, err
	}
	return solved.Solve(ctx, f.Trace, smoothing.Buffer)
}

func isHopeless(err error) bool {
	_, hopeless := errors.AsType[*smoothing.NoSolutionError](err)
	return hopeless
}

func play(f *film, link smoothing.Link) (p played, err error) {
	p.link = link
	if p.playback, err = link.Play(f.Trace); err != nil {
		return p, err
	}
	bins, err := secondBins(f.Trace)
	if err != nil {
		return p, err
	}
	stream := charts.Stream{Name: "stream", Bins: bins}
	p.sending = charts.Bitrate("second", stream)
	// Without a schedule there are stalls, and they say all that its error would.
	if schedule, err := smoothing.Smooth(f.Trace, link.Model, p.playback.Held, link.Buffer); err == nil {
		p.schedule, p.sending = schedule, charts.Schedule(stream, schedule)
	}
	p.fill = charts.Fill(f.Trace, link, p.playback)
	pens := func(pens ...plot.Pen) func(int, string) plot.Pen {
		return func(i int, _ string) plot.Pen { return pens[i] }
	}
	p.sendingPlot = plot.New(p.sending, pens(plot.Pen{Colour: canvas.Cyan, Stroke: plot.LightBar}, plot.Pen{Colour: canvas.Magenta | canvas.Bold}))
	p.fillPlot = plot.New(p.fill, pens(plot.Pen{Colour: canvas.Green, Stroke: plot.Tank}, plot.Pen{Colour: canvas.Red, Stroke: plot.Crosses}))
	p.sendingPlot.FromZero, p.sendingPlot.Marks, p.fillPlot.FromZero = true, nil, true
	return p, nil
}
