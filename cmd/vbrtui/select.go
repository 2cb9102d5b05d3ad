package main

import (
	"context"

	"github.com/spf13/pflag"

	"github.com/vbrtui/vbrtui/caching"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/tables"
)

func init() {
	register(command{
		name: "select", rank: 50, operands: "FILE",
		summary: "the frames that one algorithm caches, in order",
		about: `Each row has the rate and buffer once that frame is cached. The --prefix frames
come first, and are cached as one.

` + algorithmHelp(),
		examples: []string{
			"vbrtui select film.mp4 --algo latest --cache 5% -o cached.csv",
			"vbrtui select trace.txt --algo scq --cache 200kB --delay 1f --prefix 5",
		},
		setup: setupSelect,
	})
}

func setupSelect(fs *pflag.FlagSet) action {
	algorithm := choice(fs, "algo", "NAME", string(caching.Normalized), "the algorithm", "algorithm", caching.Algorithms())
	budget := option(fs, "cache", "SIZE", "5%", "the cache budget: 2.7%, 4MB", notation.ParseBudget).doubting(bareBudget)
	m, link := modelFlags(fs), pacedLinkFlags(fs)
	return tableAction(fs, nil, func(ctx context.Context, j job) (figure.Table, error) {
		planner, err := caching.NewPlanner(j.trace, link.options(m))
		if err != nil {
			return figure.Table{}, err
		}
		update, done := j.con.progress("selecting")
		defer done()
		s, err := planner.Select(ctx, algorithm.value, budget.value.Of(j.trace.Total()), func(f float64) { update(f / 2) })
		if err != nil {
			return figure.Table{}, err
		}
		steps, err := s.Steps(ctx, func(f float64) { update((1 + f) / 2) })
		if err != nil {
			return figure.Table{}, err
		}
		table := tables.Select(j.trace, steps)
		table.Title = tables.Heading(j.trace, m.value())
		table.Remarks = tables.SelectionRemarks(s)
		return table, nil
	})
}
