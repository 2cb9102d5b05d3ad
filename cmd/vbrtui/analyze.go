package main

import (
	"cmp"
	"context"

	"github.com/spf13/pflag"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/trace"
)

func init() {
	register(command{
		name: "analyze", rank: 10, operands: "FILE...",
		summary: "statistics, and the constant rate and buffer a video needs",
		about: `The CBR rate is that of the slowest steady link that keeps up, and t_peak the
end of the passage that forces it. The peak rate is that of the busiest second.
The client buffer is the most that the client holds at the CBR rate (at t_max);
the paced buffer is enough if the sender may pause.`,
		examples: []string{
			"vbrtui analyze film.mp4",
			"vbrtui analyze trace.txt --unit bits --fps 24 --delay 2s",
			"vbrtui analyze encodes/ -o summary.csv",
			"vbrtui analyze film.mp4 --from 1:30 --to 2:00",
		},
		setup: setupAnalyze,
	})
}

func setupAnalyze(fs *pflag.FlagSet) action {
	m, in, out := modelFlags(fs), inputFlags(fs), outputFlags(fs)
	in.typesUnused = true
	type analysis struct {
		record  figure.Table
		varying string
	}
	return func(ctx context.Context, con *console, operands []string) error {
		list, err := in.list(ctx, con, operands, out.destination)
		if err != nil {
			return err
		}
		all, fault := eachInput(ctx, con, in, list, func(i int, t *trace.Trace) (analysis, error) {
			record, err := tables.AnalysisRecord(list[i].Name, t, m.value())
			a := analysis{record: record}
			if varying := tables.VaryingRate(t); varying != "" {
				a.varying = notation.InputName(list[i].Name) + ": the " + varying
			}
			return a, err
		})
		if len(all) == 0 {
			return fault
		}
		table, forPeople := all[0].record, out.format() == figure.ForPeople
		rows := make([][]figure.Cell, len(all))
		for i, a := range all {
			rows[i] = a.record.Row(0)
			if a.varying != "" && (len(list) > 1 || !forPeople) { // a lone record says it itself
				con.note("%s", a.varying)
			}
		}
		if len(list) > 1 {
			table = tables.Analysis(rows)
		}
		if forPeople {
			table = tables.InReadingOrder(table)
		}
		return cmp.Or(out.print(ctx, con, table), fault)
	}
}
