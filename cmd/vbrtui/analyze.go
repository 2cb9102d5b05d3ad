package main

import (
	"context"

	"github.com/spf13/pflag"

	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/trace"
)

func init() {
	register(command{
		name: "analyze", rank: 10, operands: "FILE...",
		summary: "statistics, and the constant rate and buffer a video needs",
		about: `The CBR rate is that of the slowest steady link that keeps up, and t_peak the
end of the passage that forces it. The client buffer is the most that the
client holds at that rate (at t_max); the paced buffer is enough if the sender
may pause.`,
		examples: []string{
			"vbrtui analyze film.mp4",
			"vbrtui analyze trace.txt --unit bits --fps 24 --delay 2s",
			"vbrtui analyze encodes/*.mkv -o summary.csv",
		},
		setup: setupAnalyze,
	})
}

func setupAnalyze(fs *pflag.FlagSet) action {
	m, in, out := modelFlags(fs), inputFlags(fs), outputFlags(fs)
	return func(ctx context.Context, con *console, paths []string) error {
		if err := out.protect(paths...); err != nil {
			return err
		}
		records, fault := eachFile(ctx, con, in, paths, func(i int, t *trace.Trace) (figure.Table, error) {
			return tables.AnalysisRecord(paths[i], t, m.value())
		})
		if len(records) == 0 {
			return fault
		}
		table := records[0]
		if len(paths) > 1 {
			rows := make([][]figure.Cell, len(records))
			for i, r := range records {
				rows[i] = r.Row(0)
			}
			table = tables.Analysis(rows)
		}
		if err := out.print(ctx, con, table); err != nil {
			return err
		}
		return fault
	}
}
