package main

import (
	"context"

	"github.com/spf13/pflag"

	"github.com/vbrtui/vbrtui/internal/view/charts"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/smoothing"
)

func init() {
	register(command{
		name: "frames", rank: 20, operands: "FILE",
		summary: "each frame's time, type and size, with the slope and buffer",
		about: `Frames are numbered from 0 in decode order. The slope is the rate that would get
a frame there just in time, and the buffer is what the client holds just before
decoding it, at the CBR rate. The CSV and JSON can be opened again as a trace.`,
		examples: []string{"vbrtui frames film.mp4 -o frames.csv", "vbrtui frames trace.txt --delay 2s | less"},
		setup: func(fs *pflag.FlagSet) action {
			m := modelFlags(fs)
			return resultAction(fs, nil, plotFlag(fs, "the frames' sizes"), func(_ context.Context, j job) (result, error) {
				a, err := smoothing.Analyze(j.trace, m.value(), nil)
				if err != nil {
					return result{}, err
				}
				return result{tables.Frames(j.trace, a), []figure.Chart{charts.FrameSizes(j.trace)}}, nil
			})
		},
	})
}
