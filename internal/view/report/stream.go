package report

import (
	"context"

	"github.com/vbrtui/vbrtui/internal/analysis/explore"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/charts"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// stream describes the video as it is, before any delivery.
func (r *reporter) stream(context.Context) error {
	const classes = 80
	t := r.Trace
	r.heading(2, "The stream")
	r.show(tables.InReadingOrder(tables.Analysis([][]figure.Cell{tables.AnalysisCells(baseName(r.Name), t, r.uncached)})))
	if varying := tables.VaryingRate(t); varying != "" {
		r.paragraph("The " + varying + ".")
	}
	r.table("frames", tables.Frames(t, r.uncached), "each frame with its slope and buffer, as from vbrtui frames")
	r.table("bitrate", tables.Bitrate(r.seconds), "the bitrate by second, as from vbrtui bitrate")
	bitrate := charts.Bitrate("second", charts.Stream{Name: "bitrate", Bins: r.seconds})
	if passage := explore.Blame(t, r.uncached); passage.Size > 0 {
		bitrate.Stretches = []figure.Stretch{{Label: "the passage to blame", From: float64(passage.Start), To: float64(passage.Start + passage.Duration)}}
	}
	r.chart("bitrate", bitrate)
	r.passages()

	r.heading(3, "Frames")
	types, histogram := tables.ByType(explore.ByType(t, 0, t.Len())), explore.Sizes(t, 0, t.Len(), classes)
	r.show(types)
	r.table("types", types, "statistics for each frame type")
	r.table("histogram", tables.Histogram(histogram), "how many frames have each size")
	r.chart("frames", charts.FrameSizes(t))
	r.chart("histogram", charts.Histogram(histogram))
	r.gops()
	return nil
}

func (r *reporter) passages() {
	const most = 10
	t, length := r.Trace, unit.Seconds(10)
	if t.Duration() < 120 {
		length = 1
	}
	passages := tables.Passages(explore.Busiest(t, 0, t.Len(), length, most))
	r.table("passages", passages, "the busiest passages of "+notation.Duration(length))
	if passages.Len > 0 {
		r.heading(3, "The busiest passages")
		r.show(passages)
	}
}

func (r *reporter) gops() {
	const commonest = 8
	r.heading(3, "Groups of pictures")
	gops, err := r.Trace.GOPs()
	if err != nil {
		r.paragraph("There are none to show: " + err.Error() + ".")
		return
	}
	lengths := tables.GOPLengths(explore.GOPLengths(r.Trace, 0, r.Trace.Len()))
	r.table("gop-lengths", lengths, "how many GOPs have each length, in frames")
	r.table("bitrate-gop", tables.Bitrate(gops), "the bitrate by GOP, as from vbrtui bitrate --by gop")
	lengths.Len = min(lengths.Len, commonest)
	r.paragraph("The commonest lengths, in frames:")
	r.show(lengths)
	r.chart("bitrate-gop", charts.Bitrate("GOP", charts.Stream{Name: "bitrate", Bins: gops}))
}

// playlist gives the figures that HLS and DASH must declare.
func (r *reporter) playlist(ctx context.Context) error {
	m, err := smoothing.NewManifest(ctx, r.Trace, r.Segment, r.MinBuffer)
	if err != nil {
		return err
	}
	table := tables.Manifest(m)
	r.table("manifest", table, "a playlist's figures, as from vbrtui manifest")
	r.heading(2, "Playlist figures")
	cut := "at key frames."
	if m.CutAnywhere {
		cut = "at any frame, since no key frames are known."
	}
	counts := "The figures count video bytes only: add audio and the container's overhead."
	if r.Trace.Sound {
		counts = "The figures count video and sound: add the container's overhead."
	}
	r.paragraph("Segments aim at", notation.SpellSpan(r.Segment), "and start", cut, counts)
	r.code(table.Remarks...)
	return nil
}
