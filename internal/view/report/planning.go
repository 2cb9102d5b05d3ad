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

// plan works out the trade between rate and buffer, and the verdict on one link.
func (r *reporter) plan(ctx context.Context) (err error) {
	const points = 40
	link := r.Link
	link.Model = r.Model
	if r.curve, err = link.TradeOff(ctx, r.Trace, points); err != nil {
		return err
	}
	if link.Buffer == 0 || link.Buffer == smoothing.Unlimited {
		link.Buffer = r.usualBuffer(r.curve)
	}
	r.planned = link
	least, err := link.Solve(ctx, r.Trace, smoothing.Rate)
	if err == nil {
		r.least = &least
	} else if _, hopeless := errors.AsType[*smoothing.NoSolutionError](err); !hopeless {
		return err
	}
	if r.verdict, err = r.judge(ctx); r.verdict != nil {
		r.margins, err = r.verdict.Least(ctx)
	}
	return err
}

// planning shows the trade between rate and buffer, and one link in detail.
func (r *reporter) planning(context.Context) error {
	r.heading(2, "A link with a limited buffer")
	r.paragraph("Here the sender pauses whenever the client's buffer is full. A larger buffer lets the link be slower, up to a point.")
	r.table("trade-off", tables.Plan(r.Trace, r.curve...), "the least rate for each buffer")
	if r.least == nil {
		r.chart("trade-off", charts.TradeOff(r.curve))
		r.paragraph(fmt.Sprintf("No rate works with a buffer of %s: it takes %s or more.",
			notation.SizeUp(r.planned.Buffer), notation.SizeUp(r.curve[0].Buffer)))
	} else {
		r.chart("trade-off", charts.TradeOff(r.curve, *r.least))
		if err := r.schedule(*r.least); err != nil {
			return err
		}
	}
	r.playback()
	return nil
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
	chart.Title += " into a buffer of " + notation.SizeUp(least.Buffer)
	r.chart("smooth", chart)
	return nil
}

func cacheFlag(l smoothing.Link) string {
	if l.Cache == 0 {
		return ""
	}
	return " --cache " + notation.SpellSize(l.Cache)
}
