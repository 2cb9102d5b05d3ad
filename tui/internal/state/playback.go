package state

import (
	"cmp"
	"context"
	"errors"

	"github.com/vbrtui/vbrtui/internal/analysis/check"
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

// Request is what Plan asks to have played. A rate or buffer of zero is left open.
func (c Current) Request() check.Request {
	r := check.Request{Link: c.Link(), Stored: true}
	if how := c.Check; how.On {
		r.StartFill, r.Stored, r.MaybeBits = how.Fill, how.Stored, r.Buffer > 0 && r.Buffer == how.BareBuffer
		r.AutoStart, r.OwnLimits = how.Fill == 0 && !how.ByDelay, r.Rate == 0 && r.Buffer == 0
	}
	return r
}

// Played is the playback over the link. What was left open is solved or, as
// check plays it, taken from the stream.
func (c Current) Played() task.Result[Played] {
	if f := c.File(); c.lacksPayloads(f) || c.Check.On && f.lastKey.inspected != f.inspected {
		return task.Result[Played]{Err: f.Trouble, Done: f.Trouble != nil}
	}
	key := playKey{c.Trace, c.Request(), c.Check.On}
	return c.playbacks.Get(c.Pool, "planning", key, func(ctx context.Context, _ task.Report[Played]) (_ Played, err error) {
		request := key.request
		if key.asCheck {
			request, err = WithOwnLimit(key.trace, request)
		} else {
			request.Link, err = complete(ctx, key.trace, request.Link)
		}
		if err != nil {
			return Played{}, err
		}
		return play(ctx, key, request)
	})
}

// WithOwnLimit takes from the stream the one limit that is not given.
func WithOwnLimit(t *Trace, r check.Request) (check.Request, error) {
	if r.OwnLimits || r.Rate > 0 && r.Buffer > 0 {
		return r, nil
	}
	own := r
	own.OwnLimits, own.Rate, own.Buffer = true, 0, 0
	_, link, err := check.Resolve(t.Trace, own)
	r.Rate, r.Buffer = cmp.Or(r.Rate, link.Rate), cmp.Or(r.Buffer, link.Buffer)
	return r, err
}

// Played is a trace's playback over a link.
type Played struct {
	*check.Result
	Schedule smoothing.Schedule // none as check plays it, or if some frame does not fit the buffer

	Sending                 figure.Chart
	SendingPlot, LowestPlot plot.Plot // with no pens chosen
}

type playKey struct {
	trace   *Trace
	request check.Request
	asCheck bool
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

func play(ctx context.Context, key playKey, request check.Request) (p Played, err error) {
	if p.Result, err = check.Run(ctx, key.trace.Trace, request); err != nil {
		return p, err
	}
	bins, err := SecondBins(p.Trace)
	if err != nil {
		return p, err
	}
	stream := charts.Stream{Name: "stream", Bins: bins}
	p.Sending = charts.Bitrate("second", stream)
	if !key.asCheck {
		// Without a schedule there are stalls, and they say all that its error would.
		if schedule, err := smoothing.Smooth(p.Trace, p.Link.Model, p.Held, p.Link.Buffer); err == nil {
			p.Schedule, p.Sending = schedule, charts.Schedule(stream, schedule)
		}
	}
	noPen := func(int, string) plot.Pen { return plot.Pen{} }
	p.SendingPlot, p.LowestPlot = plot.New(p.Sending, noPen), plot.New(charts.LowestFill(p.Trace, p.Link, p.Playback), noPen)
	return p, nil
}
