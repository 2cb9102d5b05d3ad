package report

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"github.com/vbrtui/vbrtui/internal/analysis/check"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/charts"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/smoothing"
)

// judge returns nil where no rate is given and none would do.
func (r *reporter) judge(ctx context.Context) (*check.Result, error) {
	request := check.Request{Link: r.planned, Stored: r.Trace.Unit == ""}
	if r.Check != nil {
		request = *r.Check
	}
	if request.OwnLimits {
		verdict, err := check.Run(ctx, r.Trace, request)
		if request.AutoStart || !errors.Is(err, check.ErrNoLimits) {
			return verdict, err
		}
		request.OwnLimits = false // a start was asked for, and holds on the usual link too
	}
	request.Buffer = cmp.Or(request.Buffer, r.planned.Buffer)
	if request.Rate == 0 {
		counted, link, err := check.Resolve(r.Trace, request)
		if err == nil {
			link, err = link.Solve(ctx, counted, smoothing.Rate)
		}
		if _, hopeless := errors.AsType[*smoothing.NoSolutionError](err); hopeless {
			return nil, nil
		} else if err != nil {
			return nil, err
		}
		request.Rate = link.Rate
	}
	return check.Run(ctx, r.Trace, request)
}

// playback shows the verdict on a link, and the buffer's fill over it.
func (r *reporter) playback() {
	v := r.verdict
	if v == nil {
		return
	}
	r.table("check", tables.Late(v.Trace, v.Late),
		strings.Join(append([]string{"the late frames, as from vbrtui check"}, tables.CheckFlags(v.Request)...), " "))
	r.table("stalls", tables.Stalls(v), "those late frames in runs less than a second apart")
	shown := tables.Check(v, r.margins)
	r.heading(3, "Playback")
	r.paragraph(shown.Title)
	if shown.Len > 0 {
		r.show(shown)
	}
	r.paragraph(shown.Remarks...)
	if r.Check == nil {
		r.paragraph("By default vbrtui check starts playback as an encoder does, and may differ. For its verdict here, add --check.")
	}
	// This chart's start need not be the model's delay.
	caption := r.caption
	r.caption = strings.Replace(caption, "delay "+notation.SpellSpan(r.Delay), "starts after "+notation.DurationUp(v.Link.Wait(v.Trace)), 1)
	r.chart("fill", charts.Fill(v.Trace, v.Link, v.Playback))
	r.caption = caption
}
