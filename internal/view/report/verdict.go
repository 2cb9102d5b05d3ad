package report

import (
	"context"
	"strings"

	"github.com/vbrtui/vbrtui/internal/analysis/check"
	"github.com/vbrtui/vbrtui/internal/view/charts"
	"github.com/vbrtui/vbrtui/internal/view/tables"
)

// judge returns nil where no rate is given and none would do.
func (r *reporter) judge(ctx context.Context) (*check.Result, error) {
	if r.Check != nil {
		return check.Run(ctx, r.Trace, *r.Check)
	}
	link := r.planned
	if link.Rate == 0 {
		if r.least == nil {
			return nil, nil
		}
		link.Rate = r.least.Rate
	}
	return check.Run(ctx, r.Trace, check.Request{Link: link, Stored: r.Trace.Unit == ""})
}

// playback shows the verdict on a link, and the buffer's fill over it.
func (r *reporter) playback(ctx context.Context) error {
	v := r.verdict
	if v == nil {
		return nil
	}
	least, err := v.Least(ctx)
	if err != nil {
		return err
	}
	r.table("check", tables.Late(v.Trace, v.Late),
		strings.Join(append([]string{"the late frames, as from vbrtui check"}, tables.CheckFlags(v.Request)...), " "))
	r.table("stalls", tables.Stalls(v), "those late frames in runs less than a second apart")
	shown := tables.Check(v, least)
	r.heading(3, "Playback")
	r.paragraph(shown.Title)
	if shown.Len > 0 {
		r.show(shown)
	}
	r.paragraph(shown.Remarks...)
	r.chart("fill", charts.Fill(v.Trace, v.Link, v.Playback))
	return nil
}
