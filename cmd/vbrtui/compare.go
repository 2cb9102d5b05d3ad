package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/spf13/pflag"

	"github.com/vbrtui/vbrtui/caching"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/charts"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/trace"
)

func init() {
	register(command{
		name: "compare", rank: 40, operands: "FILE",
		summary: "the rate and buffer that each caching algorithm reaches",
		about: `A budget counts all cached bytes, and is raised to the size of --prefix. With
scb, --rate or --buffer, each row also has its smallest margin on a paced link.

` + algorithmHelp(),
		examples: []string{
			"vbrtui compare film.mp4 --cache 1%,5%",
			"vbrtui compare trace.txt --delay 1f --prefix 5 -o curves.csv",
			"vbrtui compare film.mp4 --algo prefix,scb --rate 2M --buffer 8MB --cache 20MB",
		},
		several: func(names []string) string {
			return fmt.Sprintf("it compares ways to cache it. To compare encodes, press 8 for the Files screen in: vbrtui %s %s", operand(names[0]), operand(names[1]))
		},
		setup: func(fs *pflag.FlagSet) action {
			c := comparisonFlags(fs)
			return resultAction(fs, nil, plotFlag(fs, "the buffer and the rate"), func(ctx context.Context, j job) (result, error) {
				return c.run(ctx, j.con, j.trace)
			})
		},
	})
}

// A comparison is the flags that say which algorithms to run, and how.
type comparison struct {
	algorithms *setting[[]caching.Algorithm]
	budgets    *setting[[]notation.Budget]
	model      model
	link       pacedLink
}

func comparisonFlags(fs *pflag.FlagSet) comparison {
	c := comparison{
		algorithms: option(fs, "algo", "LIST", "", "algorithms (default prefix,scq,normalized,latest,bound)", listOf(parseAlgorithm(caching.Algorithms()...))).repeatable().among(namesOf(caching.Algorithms())...),
		budgets:    option(fs, "cache", "LIST", "", "cache budgets: 2.7%,4MB (default 0% to 10% by 0.5%)", listOf(notation.ParseBudget)).repeatable().doubting(bareBudget),
		model:      modelFlags(fs),
		link:       pacedLinkFlags(fs),
	}
	c.algorithms.value, c.budgets.value = tables.DefaultAlgorithms(), tables.DefaultBudgets()
	return c
}

func (c comparison) options() caching.Options {
	options := c.link.options(c.model)
	options.Margins = c.link.given() || slices.Contains(c.algorithms.value, caching.SCB)
	return options
}

func (c comparison) run(ctx context.Context, con *console, t *trace.Trace) (result, error) {
	options := c.options()
	planner, err := caching.NewPlanner(t, options)
	if err != nil {
		return result{}, err
	}
	update, done := con.progress("selecting")
	defer done()
	results, err := planner.Sweep(ctx, c.algorithms.value, tables.Sizes(c.budgets.value, t.Total()), caching.Watcher{Progress: update})
	if err != nil {
		return result{}, err
	}
	table := tables.Compare(results, t.Total(), options.Margins)
	table.Title = tables.Heading(t, options.Model)
	if options.Margins {
		table.Remarks = append(table.Remarks, tables.MarginRemarks(planner)...)
	}
	curves := charts.Comparison{Algorithms: c.algorithms.value, Results: results, Total: t.Total()}
	return result{table, []figure.Chart{curves.Buffer(), curves.Rate()}}, nil
}
