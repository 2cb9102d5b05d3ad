package report

import (
	"context"
	"errors"
	"fmt"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/charts"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// planning shows the trade between rate and buffer, and one link in detail.
func (r *reporter) planning(ctx context.Context) error {
	const points = 40
	t, link := r.Trace, r.Link
	link.Model = r.Model
	curve, err := link.TradeOff(ctx, t, points)
	if err != nil {
		return err
	}
	r.heading(2, "A link with a limited buffer")
	r.paragraph("Here the sender pauses whenever the client's buffer is full. A larger buffer lets the link be slower, up to a point.")
	r.table("trade-off", tables.Plan(t, curve...), "the least rate for each buffer")
	if link.Buffer == 0 || link.Buffer == smoothing.Unlimited {
		link.Buffer = r.usualBuffer(curve)
	}
	least, err := link.Solve(ctx, t, smoothing.Rate)
	_, hopeless := errors.AsType[*smoothing.NoSolutionError](err)
	switch {
	case hopeless:
		r.chart("trade-off", charts.TradeOff(curve))
		r.paragraph(fmt.Sprintf("No rate works with a buffer of %s: it takes %s or more.", notation.Size(link.Buffer), notation.SizeUp(curve[0].Buffer)))
	case err != nil:
		return err
	default:
		r.chart("trade-off", charts.TradeOff(curve, least))
		if err := r.schedule(least); err != nil {
			return err
		}
	}
	if link.Rate == 0 {
		if hopeless {
			return nil
		}
		link.Rate = least.Rate
	}
	return r.playback(link)
}

// usualBuffer is ten seconds at the mean rate, kept to where the curve has a
// choice, and rounded up to two digits.
func (r *reporter) usualBuffer(curve []smoothing.Link) unit.Bits {
	const seconds = 10
	wanted := unit.Bits(seconds * r.Trace.Stats(0, r.Trace.Len()).MeanRate)
	wanted = max(min(wanted, curve[len(curve)-1].Buffer), curve[0].Buffer, unit.Byte)
	step := unit.Byte
	for wanted > 100*step {
		step *= 10
	}
	return (wanted + step - 1) / step * step
}

// schedule shows the least rate for a buffer, and the steadiest way to send.
func (r *reporter) schedule(least smoothing.Link) error {
	played, err := least.Play(r.Trace)
	if err != nil {
		return err
	}
	schedule, err := smoothing.Smooth(r.Trace, r.Model, played.Held, least.Buffer)
	if err != nil {
		return err
	}
	buffer := " --buffer " + notation.SpellSize(least.Buffer)
	plan, runs := tables.Plan(r.Trace, least), tables.Schedule(r.Trace, schedule)
	r.table("plan", plan, "the least rate, as from vbrtui plan --solve rate"+buffer+cacheFlag(r.Link))
	if r.Link.Cache > 0 {
		r.table("smooth", runs, "the optimal schedule for what the proxy does not hold")
	} else {
		r.table("smooth", runs, "the optimal schedule, as from vbrtui smooth"+buffer)
	}
	r.show(plan)
	r.code(runs.Remarks...)
	chart := charts.Schedule(charts.Stream{Name: "bitrate by second", Bins: r.seconds}, schedule)
	chart.Title += " into a buffer of " + notation.Size(least.Buffer)
	r.chart("smooth", chart)
	return nil
}

func cacheFlag(l smoothing.Link) string {
	if l.Cache == 0 {
		return ""
	}
	return " --cache " + notation.SpellSize(l.Cache)
}

// playback shows the buffer's fill over a link, and any stalls.
func (r *reporter) playback(link smoothing.Link) error {
	played, err := link.Play(r.Trace)
	if err != nil {
		return err
	}
	r.table("check", tables.Late(r.Trace, played.Late), fmt.Sprintf("the late frames, as from vbrtui check --rate %s --buffer %s --delay %s%s",
		notation.SpellRate(link.Rate), notation.SpellSize(link.Buffer), notation.SpellSpan(link.Delay), cacheFlag(link)))
	verdict := "no frame is late"
	if n := len(played.Late); n > 0 {
		verdict = fmt.Sprintf("playback stalls: %s, the first at %s", notation.Plural(n, "late frame"), notation.Clock(r.Trace.Time(played.Late[0].Frame), 2))
	}
	given := "a delay of " + notation.Duration(link.Wait(r.Trace))
	if link.Cache > 0 {
		given += " and a cache of " + notation.Size(link.Cache)
	}
	r.paragraph(fmt.Sprintf("At %s with a buffer of %s, %s. That is with %s.", notation.RateUp(link.Rate), notation.Size(link.Buffer), verdict, given))
	r.chart("fill", charts.Fill(r.Trace, link, played))
	return nil
}
