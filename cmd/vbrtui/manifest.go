package main

import (
	"context"

	"github.com/spf13/pflag"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace"
)

func init() {
	register(command{
		name: "manifest", rank: 90, operands: "FILE",
		summary: "the bandwidth figures that an HLS or DASH playlist must declare",
		about: `Segments start at the first key frame at or after each multiple of --segment;
a video is cut by display time, as ffmpeg's HLS muxer cuts it. The HLS peak
follows RFC 8216, section 4.1. The DASH bandwidth holds when playback starts at
any segment. Both count sound only with --audio, and never the container.`,
		examples: []string{"vbrtui manifest film.mp4 --audio", "vbrtui manifest film.mp4 --segment 4s --min-buffer 8s --format json"},
		setup:    setupManifest,
	})
}

func setupManifest(fs *pflag.FlagSet) action {
	segment := option(fs, "segment", "TIME", "6s", "the segment length to aim for", notation.ParseSpan)
	minBuffer := option(fs, "min-buffer", "TIME", "2s", "DASH's minBufferTime", notation.ParseSpan)
	acceptModelFlags(fs)
	return tableAction(fs, nil, func(ctx context.Context, j job) (figure.Table, error) {
		m, err := smoothing.NewManifest(ctx, j.trace, segment.value, minBuffer.value)
		if err != nil {
			return figure.Table{}, err
		}
		if m.CutAnywhere {
			j.con.note("%s: no key frames are known, so segments are assumed to start at any frame", notation.InputName(j.path))
		}
		table := tables.Manifest(m)
		if caveat := manifestCaveat(j.trace); j.forPeople {
			table.Remarks = append(table.Remarks, caveat)
		} else {
			j.con.note("%s", caveat)
		}
		return table, nil
	})
}

func manifestCaveat(t *trace.Trace) string {
	switch {
	case t.Sound:
		return "These count video and sound: add the container's overhead."
	case t.Unit == "":
		return "These count video bytes only: add sound (--audio) and the container's overhead."
	}
	return "These count video bytes only: add audio and the container's overhead."
}
