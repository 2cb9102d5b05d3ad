package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/pflag"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/charts"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/trace"
)

func init() {
	register(command{
		name: "bitrate", rank: 30, operands: "FILE",
		summary: "the bitrate by second, by any other interval, or by GOP",
		about: `A frame counts in the bin that holds its decode time, so the bins add up to the
whole. A partial last bin is divided by its own length.`,
		examples: []string{"vbrtui bitrate film.mp4", "vbrtui bitrate film.mp4 --by gop -o gops.csv", "vbrtui bitrate film.ts --by 10s --plot"},
		setup: func(fs *pflag.FlagSet) action {
			by := option(fs, "by", "TIME", "1s", "the length of a bin (1s, 500ms, 50f), or gop", parseBinning)
			acceptModelFlags(fs)
			return resultAction(fs, nil, plotFlag(fs, "the bitrate"), func(_ context.Context, j job) (result, error) {
				bins, err := by.value(j.trace)
				if errors.Is(err, trace.ErrNoKeyFrames) {
					return result{}, fmt.Errorf("%w, so there are no GOPs: use --by 1s, or a trace with frame types", err)
				} else if err != nil {
					return result{}, fmt.Errorf("--by %s: %w", by, err)
				}
				return result{tables.Bitrate(bins), []figure.Chart{bitrateChart(by.text, bins)}}, nil
			})
		},
	})
}

// bitrateChart takes by as --by does.
func bitrateChart(by string, bins []trace.Bin) figure.Chart {
	by = cmp.Or(map[string]string{"1s": "second", "gop": "GOP"}[strings.ToLower(by)], by)
	return charts.Bitrate(by, charts.Stream{Name: "bitrate", Bins: bins})
}

type binning func(*trace.Trace) ([]trace.Bin, error)

func parseBinning(text string) (binning, error) {
	if strings.EqualFold(text, "gop") {
		return (*trace.Trace).GOPs, nil
	}
	width, err := notation.ParseSpan(text)
	if err != nil {
		return nil, fmt.Errorf("%w, or as gop", err)
	}
	return func(t *trace.Trace) ([]trace.Bin, error) { return t.Bins(width) }, nil
}
