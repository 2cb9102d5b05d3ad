package main

import (
	"context"

	"github.com/spf13/pflag"

	"github.com/vbrtui/vbrtui/internal/report"
	"github.com/vbrtui/vbrtui/internal/tables"
	"github.com/vbrtui/vbrtui/smoothing"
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
		records, fault := eachFile(ctx, con, in, paths, func(i int, t *trace.Trace) (report.Table, error) {
			return analysisRecord(paths[i], t, m.value())
		})
		if len(records) == 0 {
			return fault
		}
		table := records[0]
		if len(paths) > 1 {
			rows := make([][]report.Cell, len(records))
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

// analysisRecord returns the analysis of one file, with its verdict.
func analysisRecord(path string, t *trace.Trace, m smoothing.Model) (report.Table, error) {
	a, err := smoothing.Analyze(t, m, nil)
	if err != nil {
		return report.Table{}, err
	}
	table := tables.Analysis([][]report.Cell{tables.AnalysisRow(path, t, a.Needs)})
	table.Title, table.Remarks = tables.Heading(t, m), tables.Verdict(t, a.Needs)
	return table, nil
}
